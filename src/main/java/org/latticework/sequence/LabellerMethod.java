package org.latticework.sequence;

import java.io.Serializable;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.latticework.sequence.data.Labeller;
import org.latticework.training.Course;

/**
 * Trains the labellers of one family. Every model that it keeps is a candidate for dev to choose.
 */
@FunctionalInterface
public interface LabellerMethod extends Serializable {
  /** Training stops once so many checkpoints in a row have been worse than the best. */
  int PATIENCE = 3;

  /** Fails if the data is too much for it. */
  default void check(Supplier<TrainingSet> data) {}

  /** The course has kept {@link Labeller.Blank} as its start. */
  void train(TrainingSet data, Course<Labeller> course);

  /** Makes up to so many checkpoints, by a step whose state is not stored, and so cannot resume. */
  static void repeat(
      Course<Labeller> course, int most, BooleanSupplier done, Supplier<Labeller> step) {
    course.forget();
    course.best(new Labeller.Blank(), most, PATIENCE, done, from -> step.get());
  }
}
