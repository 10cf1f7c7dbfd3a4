package org.latticework.sequence;

import java.util.List;
import java.util.Locale;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.sequence.data.Coder;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.discrete.Coded;
import org.latticework.sequence.discrete.Projections;
import org.latticework.sequence.discrete.SpectralCounts;
import org.latticework.sequence.discrete.SpectralHmm;
import org.latticework.sequence.discrete.SpectralMoments;
import org.latticework.sequence.discrete.Templates;
import org.latticework.store.Keyed;
import org.latticework.training.Course;
import org.latticework.training.Sampling;

/**
 * Estimates a refinement HMM in two passes, with a singular value decomposition between them and no
 * iteration.
 *
 * @param substates the most for each label
 */
public record SpectralTraining(int codes, int substates, Templates.Reach reach, double smoothing)
    implements LabellerMethod {
  /** What a feature's count is raised by, before it scales the feature. */
  private static final double DAMPING = 5;

  /** The sequences on which the signs of the marginals are counted. */
  private static final int CHECKED = 10;

  @Override
  public void train(TrainingSet data, Course<Labeller> course) {
    course.iterate(
        new Labeller.Blank(),
        from -> {
          Coder coder = data.coder(codes, 1);
          Rows<Coded> rows = data.coded(coder);
          SpectralHmm model =
              moments(data.pass(), rows, new Templates(coder.codes(), data.labels(), reach))
                  .model(coder, smoothing);
          double negative =
              model.negativeShare(
                  Sampling.of(
                      data.pass(),
                      rows.map(row -> new Keyed<>(row.id(), row)),
                      CHECKED,
                      data.seed()));
          data.pass()
              .progress()
              .say(
                  String.format(
                      Locale.ROOT,
                      "the chosen label's marginal is negative at %.1f%% of the positions of a sample",
                      100 * negative));
          course.count(0);
          course.count(0);
          return model;
        });
  }

  SpectralMoments moments(DistributedPass pass, Rows<Coded> rows, Templates templates) {
    SpectralCounts counts =
        pass.reduce(
            "count views",
            rows,
            templates,
            (own, input) -> {
              SpectralCounts sums = new SpectralCounts(own);
              input.forEach(row -> sums.add(row, 1));
              return sums;
            },
            SpectralCounts::merge);
    List<Projections> projections =
        pass.gather(
            "decompose",
            pass.rows(counts.matrices().stream().map(List::of).toList()),
            0,
            (none, input, output) ->
                input.forEach(matrix -> output.accept(Projections.of(matrix, substates, DAMPING))));
    return pass.reduce(
        "project views",
        rows,
        projections,
        (own, input) -> {
          SpectralMoments sums = new SpectralMoments(templates, own);
          input.forEach(row -> sums.add(row, 1));
          return sums;
        },
        SpectralMoments::merge);
  }
}
