package org.latticework.scorespace.margin;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.Paths;
import org.latticework.lattice.Segments;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.features.Described;
import org.latticework.scorespace.linear.Lesson;
import org.latticework.transform.Matrices;

/**
 * A lesson for a structured SVM (van Dalen et al. 2013, section 3.1.1). A segment's loss is the
 * share of each reference phone that it covers with another, so a path's is a sum over its arcs.
 *
 * @param scale the acoustic scale
 */
public record LatticeExample(Lesson lesson, double[] losses, double scale)
    implements MarginExample {
  public static LatticeExample of(Lesson lesson, double scale) {
    Segments truth = lesson.reference().phones();
    double[] worth = new double[lesson.reference().frames()];
    for (int i = 0; i < truth.size(); i++) {
      Arrays.fill(
          worth, truth.start()[i], truth.end(i), MARGIN / (truth.end(i) - truth.start()[i]));
    }
    int[] phones = lesson.reference().framePhones();
    Segments segments = lesson.lattice().segments();
    double[] losses = new double[segments.size()];
    for (int s = 0; s < losses.length; s++) {
      for (int t = segments.start()[s], end = segments.end(s); t < end; t++) {
        if (phones[t] != segments.phone()[s]) losses[s] += worth[t];
      }
    }
    return new LatticeExample(lesson, losses, scale);
  }

  @Override
  public void addWorst(Correction correction, Cut<?> cut) {
    Lattice lattice = lesson.lattice();
    Described described = lesson.described();
    double[] scores = described.scores(correction, scale);
    Matrices.addTo(scores, losses, 1);
    int[] surplus =
        new int[scores.length]; // the right path's uses of each segment, less the rival's
    for (int segment : lesson.right()) surplus[segment]++;
    double loss = -lesson.reference().graphScore();
    for (int arc : Paths.best(lattice, lattice.arcScores(scores, 0))) {
      surplus[lattice.segment()[arc]]--;
      loss += lattice.graphScore()[arc] + losses[lattice.segment()[arc]];
    }
    for (int s = 0; s < surplus.length; s++) {
      if (surplus[s] == 0) continue;
      cut.direction().add(lesson.id(), s, described.features()[s], scale * surplus[s]);
      loss -= scale * surplus[s] * described.logLikelihoods()[s];
    }
    cut.count(loss, lesson.right().length);
  }

  @Override
  public DoubleStream squaredNorms() {
    return Arrays.stream(lesson.right())
        .mapToDouble(s -> scale * scale * lesson.described().features()[s].squaredNorm());
  }
}
