package org.latticework.scorespace;

import java.io.Serializable;
import org.latticework.acoustic.HmmSet;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.VectorPass;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.features.SegmentSpace;
import org.latticework.scorespace.linear.AugmentedCriterion;
import org.latticework.scorespace.linear.Lesson;
import org.latticework.scorespace.linear.Rprop;
import org.latticework.scorespace.linear.SegmentCriterion;
import org.latticework.scorespace.linear.SegmentalModel;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.VectorSum;
import org.latticework.training.CheckpointStore;
import org.latticework.training.Course;
import org.latticework.training.LatticePass;
import org.latticework.transform.TransformedModel;
import org.latticework.update.ModelUpdate;

/**
 * Trains a conditional augmented model (Ragni 2013, chapter 7): its weights by Rprop, the HMMs
 * under it by EBW, or the one, the other and the first again.
 *
 * @param classes the most classes of weights
 * @param steps the most of Rprop's in a row; 0 leaves the weights as they are
 * @param hmmIterations 0 leaves the HMMs as they are
 */
public record LogLinearTraining(
    SegmentSpace.Kind space,
    int classes,
    SegmentCriterion criterion,
    double priorVariance,
    int steps,
    int hmmIterations,
    ModelUpdate ebw)
    implements RobustMethod {

  /** Rprop's steps between two checkpoints. */
  private static final int STEPS_A_CHECKPOINT = 5;

  /** Weights are trained no further once so many checkpoints in a row are worse than the best. */
  private static final int PATIENCE = 4;

  private record Job(double[] weights, HmmSet hmms) implements Serializable {}

  @Override
  public void train(Material data, RobustModel start, CheckpointStore<RobustModel> store) {
    try (SegmentCache cache = new SegmentCache(data)) {
      Course<RobustModel> course = store.open(data.pass(), cache::score);
      RobustModel model = start.with(SegmentalModel.untrained(data.space(space, classes, start)));
      course.start(model);
      model = trainWeights(course, cache, data.scale(), model);
      for (int i = 0; i < hmmIterations; i++) {
        model = course.iterate(model, from -> trainHmms(course, data, from));
      }
      if (hmmIterations > 0) trainWeights(course, cache, data.scale(), model);
    }
  }

  /** Returns the best on dev. Rprop's steps are not stored, so it resumes from its first. */
  private RobustModel trainWeights(
      Course<RobustModel> course, SegmentCache cache, double scale, RobustModel start) {
    int checkpoints = (steps + STEPS_A_CHECKPOINT - 1) / STEPS_A_CHECKPOINT;
    if (checkpoints == 0) return start;
    Rprop rprop = new Rprop(segmental(start).space().size(), priorVariance);
    course.forget();
    return course.best(
        start,
        checkpoints,
        PATIENCE,
        from -> {
          double[] weights = segmental(from).weights();
          for (int step = 0; step < STEPS_A_CHECKPOINT; step++) {
            VectorSum sums =
                gradient(
                    course.distributed(),
                    cache.lessons(from),
                    weights,
                    from.first().model().hmms(),
                    criterion,
                    scale);
            course.count(sums.average());
            weights = rprop.step(weights, sums.vector());
          }
          return from.with(segmental(from).with(new Correction.Linear(weights)));
        });
  }

  /** One pass. */
  static VectorSum gradient(
      DistributedPass pass,
      Rows<Lesson> lessons,
      double[] weights,
      HmmSet hmms,
      SegmentCriterion criterion,
      double scale) {
    return VectorPass.run(
        pass,
        "gradient",
        lessons,
        new Job(weights, hmms),
        weights.length,
        (job, lesson, sum) -> criterion.add(lesson, job.weights(), scale, job.hmms(), sum));
  }

  private RobustModel trainHmms(Course<RobustModel> course, Material data, RobustModel from) {
    TransformedModel hmms = TransformedModel.of(from.rescoring());
    LatticePass.Sums<GaussianMoments> sums =
        new LatticePass(
                data.pass(),
                data.examples(),
                new AugmentedCriterion(segmental(from), criterion, data.scale()))
            .run("HMM statistics", hmms, ebw.statistics(hmms));
    course.count(sums.objective().average());
    return from.with(
        ebw.propose(hmms, sums.statistics()).options().get(0).change().apply(hmms).mixtures());
  }

  private static SegmentalModel segmental(RobustModel model) {
    return (SegmentalModel) model.classifier();
  }
}
