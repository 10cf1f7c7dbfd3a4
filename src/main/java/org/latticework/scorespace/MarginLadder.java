package org.latticework.scorespace;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.IdentityHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.VectorPass;
import org.latticework.scorespace.features.Classifier;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.margin.Cut;
import org.latticework.scorespace.margin.CuttingPlanes;
import org.latticework.scorespace.margin.Direction;
import org.latticework.scorespace.margin.MarginExample;
import org.latticework.training.Course;

/**
 * Solves one SVM at rising values of C, each from the cuts of the last. Dev chooses among them, and
 * ends the climb.
 *
 * @param <D> a direction
 */
final class MarginLadder<D extends Direction<D>> {
  /** The first C, times a typical example's kernel with itself; and the factor to the next. */
  private static final double FIRST = 0.003;

  private static final double RISE = 3;
  private static final int RUNGS = 10;
  private static final int PATIENCE = 3;
  private static final double TOLERANCE = 0.005;

  private final Course<RobustModel> course;
  private final CuttingPlanes<D> planes;
  private final int cuts;
  private final IdentityHashMap<RobustModel, Double> values = new IdentityHashMap<>();

  /** The model that dev chose, and its C. */
  record Rung(RobustModel model, double c) {}

  /**
   * Makes an empty direction in each task.
   *
   * @param <D> a direction
   */
  interface Blank<D> extends Supplier<D>, Serializable {}

  /** Each of so many cuts, for each C, is a pass over the examples. */
  MarginLadder(
      Course<RobustModel> course,
      Rows<? extends MarginExample> examples,
      Blank<D> blank,
      int cuts) {
    this.course = course;
    this.cuts = cuts;
    planes =
        new CuttingPlanes<>(
            blank, correction -> cut(course.distributed(), examples, correction, blank));
  }

  /** One pass. */
  static <D extends Direction<D>, X extends MarginExample> Cut<D> cut(
      DistributedPass pass, Rows<X> examples, Correction correction, Blank<D> blank) {
    return pass.reduce(
        "worst rivals",
        examples,
        correction,
        (own, rows) -> MarginExample.cut(rows, own, blank.get()),
        Cut::merge);
  }

  /** The mean squared norm of the right answers' features; 1 if there is none. One pass. */
  static <X extends MarginExample> double typicalNorm(DistributedPass pass, Rows<X> examples) {

    double mean =
        VectorPass.run(
                pass,
                "norms",
                examples,
                0,
                0,
                (none, row, sum) -> row.squaredNorms().forEach(norm -> sum.count(norm, 1)))
            .average();
    return mean > 0 ? mean : 1;
  }

  /** From the model that the course kept last. */
  Rung climb(RobustModel start, double typicalKernel, Function<D, Classifier> classifier) {
    values.put(start, FIRST / RISE / typicalKernel);
    course.forget();
    RobustModel best =
        course.best(
            start,
            RUNGS,
            PATIENCE,
            from -> {
              double c = RISE * requireNonNull(values.get(from));
              RobustModel next = from.with(classifier.apply(planes.solve(c, cuts, TOLERANCE)));
              // A C that needed no new cut still counts as a pass, since checkpoints are told apart
              // by those.
              int made = Math.max(course.passes() + 1, planes.cuts());
              while (course.passes() < made) course.count(-planes.meanSlack());
              values.put(next, c);
              return next;
            });
    return new Rung(best, requireNonNull(values.get(best)));
  }
}
