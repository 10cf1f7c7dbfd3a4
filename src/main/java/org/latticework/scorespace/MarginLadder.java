package org.latticework.scorespace;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.IdentityHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.scorespace.features.Classifier;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.margin.Cut;
import org.latticework.scorespace.margin.CuttingPlanes;
import org.latticework.scorespace.margin.Direction;
import org.latticework.scorespace.margin.MarginExample;
import org.latticework.training.Course;
import org.latticework.transform.Matrices;

/**
 * Solves one SVM at rising values of C, each from the cuts of the last. Dev chooses among them, and
 * ends the climb.
 *
 * @param <D> a direction
 */
final class MarginLadder<D extends Direction<D>> {
  /** The first C, times a typical example's kernel with itself; and the factor to the next. */
  private static final double FIRST = 0.03;

  private static final double RISE = 3;
  private static final int RUNGS = 8;
  private static final int PATIENCE = 2;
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

    double[] sums =
        pass.reduce(
            "norms",
            examples,
            0,
            (none, rows) -> {
              double[] own = new double[2];
              rows.forEach(
                  row ->
                      row.squaredNorms()
                          .forEach(norm -> Matrices.addTo(own, new double[] {norm, 1}, 1)));
              return own;
            },
            (a, b) -> new double[] {a[0] + b[0], a[1] + b[1]});
    return sums[0] > 0 ? sums[0] / sums[1] : 1;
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
