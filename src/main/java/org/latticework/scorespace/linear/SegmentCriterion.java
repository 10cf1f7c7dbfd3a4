package org.latticework.scorespace.linear;

import org.latticework.acoustic.HmmSet;
import org.latticework.criterion.Accuracy;
import org.latticework.criterion.ApproximateAccuracy;
import org.latticework.criterion.Unit;
import org.latticework.lattice.ForwardBackward;
import org.latticework.lattice.Lattice;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.features.Described;
import org.latticework.statistics.VectorSum;

/** What a log-linear model maximises, on the sums that train the HMMs too. */
public enum SegmentCriterion {
  /** The conditional likelihood of the right path (Ragni 2013, equation 5.25). */
  CML,
  /** The expected accuracy (5.35): MPE for phones, which is MWE for whole words. */
  MBR;

  private static final Accuracy ACCURACY = new ApproximateAccuracy(Unit.PHONE, 1, true);

  /** Adds a lesson's value, its reference's phones, and its gradient in the weights. */
  public void add(Lesson lesson, double[] weights, double scale, HmmSet hmms, VectorSum sum) {
    Described described = lesson.described();
    Accuracy.Expected found =
        evaluate(lesson, described.scores(new Correction.Linear(weights), scale), hmms);
    for (int s = 0; s < found.slopes().length; s++) {
      if (found.slopes()[s] != 0) {
        described.features()[s].addTo(sum.vector(), scale * found.slopes()[s]);
      }
    }
    sum.count(found.mean(), found.symbols());
  }

  /** The value, the reference's phones, and the derivative in each segment's scaled score. */
  public Accuracy.Expected evaluate(Lesson lesson, double[] scores, HmmSet hmms) {
    Lattice lattice = lesson.lattice();
    if (this == MBR) return ACCURACY.expect(lattice, scores, lesson.reference(), hmms);
    ForwardBackward all = ForwardBackward.of(lattice, lattice.arcScores(scores, 0));
    double[] slopes = lattice.segmentSums(all.arcPosteriors(), -1);
    for (int segment : lesson.right()) slopes[segment]++;
    return new Accuracy.Expected(
        lesson.score(scores) - all.logTotal(), lesson.right().length, slopes);
  }
}
