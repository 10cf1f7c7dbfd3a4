package org.latticework.sequence;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.latticework.cluster.DistributedPass;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.data.Observed;
import org.latticework.sequence.linear.BoostingSums;
import org.latticework.sequence.linear.ExponentialLoss;
import org.latticework.sequence.linear.LinearLabeller;
import org.latticework.training.Course;

/**
 * Sequence AdaBoost (Altun 2005, section 3.3). A round is a job, so it moves several features at
 * once, each by its own step. Where they overlap that may overshoot, and all steps are then halved.
 *
 * @param batch the features of a round; with 1 it is the thesis's algorithm
 */
public record BoostingTraining(
    Observing observing, ExponentialLoss loss, Rule rule, int batch, int rounds)
    implements LabellerMethod {
  private static final int ROUNDS_A_CHECKPOINT = 20;

  /** So many features are ranked by their bounds, for each that is taken. */
  private static final int SHORTLIST = 10;

  private static final int MOST_TRIALS = 8;

  /** What gives the step. */
  public enum Rule {
    LOOSE,
    TIGHT,
    /**
     * The tight bound chooses the features, and a search along their steps finds the least loss.
     */
    EXACT
  }

  /** Weights, and the log of their loss. */
  record Point(double[] weights, double logLoss) {}

  private record Move(int feature, double step, double factor) {}

  @Override
  public void train(TrainingSet data, Course<Labeller> course) {
    Observing.Seen seen = observing.apply(data);
    double smoothing = 0.1 / (double) data.extent().sequences();
    double[] none = new double[seen.layout().size()];
    Point[] current = {
      new Point(
          none, SmoothTraining.logLoss(data.pass(), seen.rows(), seen.layout().with(none), loss))
    };
    LabellerMethod.repeat(
        course,
        (rounds + ROUNDS_A_CHECKPOINT - 1) / ROUNDS_A_CHECKPOINT,
        () -> false,
        () -> {
          for (int i = 0; i < ROUNDS_A_CHECKPOINT && course.passes() < rounds; i++) {
            course.count(-current[0].logLoss());
            current[0] = round(data.pass(), seen, current[0], smoothing);
          }
          return new LinearLabeller(seen.attributes(), data.labels(), current[0].weights(), false);
        });
    data.pass()
        .progress()
        .say(
            String.format(
                Locale.ROOT,
                "%,d of %,d weights are not 0",
                Arrays.stream(current[0].weights()).filter(weight -> weight != 0).count(),
                none.length));
  }

  BoostingSums sums(DistributedPass pass, Observing.Seen seen, Point from) {
    int firstBinary = seen.attributes().firstBinary();
    double logLoss = from.logLoss();
    return pass.sum(
        "bounds",
        seen.rows(),
        seen.layout().with(from.weights()),
        (model, rows) -> {
          BoostingSums sums = new BoostingSums(model.layout(), firstBinary);
          for (Observed row : rows) {
            loss.visit(
                model.chain(row.attributes()),
                row.labels(),
                logLoss,
                (share, excess) -> sums.add(row, share, excess));
          }
          return sums;
        },
        BoostingSums::merge,
        new BoostingSums(seen.layout(), firstBinary).mostBytes());
  }

  Point round(DistributedPass pass, Observing.Seen seen, Point from, double smoothing) {
    List<Move> moves =
        sums(pass, seen, from).promising(SHORTLIST * batch).stream()
            .map(bound -> rule == Rule.LOOSE ? bound.loose() : bound)
            .map(
                bound -> {
                  double step = bound.step(smoothing);
                  return new Move(bound.feature(), step, bound.at(step));
                })
            .sorted(Comparator.comparingDouble(Move::factor))
            .limit(batch)
            .toList();
    DoubleFunction<Point> along =
        scale -> {
          double[] weights = from.weights().clone();
          moves.forEach(move -> weights[move.feature()] += scale * move.step());
          return new Point(
              weights,
              SmoothTraining.logLoss(pass, seen.rows(), seen.layout().with(weights), loss));
        };
    return rule == Rule.EXACT ? least(from, along) : lower(from, along);
  }

  private static Point lower(Point from, DoubleFunction<Point> along) {
    for (int halvings = 0; halvings < MOST_TRIALS; halvings++) {
      Point tried = along.apply(Math.scalb(1.0, -halvings));
      if (tried.logLoss() < from.logLoss()) return tried;
    }
    return from;
  }

  /**
   * The loss is convex along the line, so each trial is at the foot of a parabola through the best
   * three.
   */
  private static Point least(Point from, DoubleFunction<Point> along) {
    TreeMap<Double, Point> tried = new TreeMap<>(Map.of(0.0, from, 1.0, along.apply(1)));
    Comparator<Double> byLoss =
        Comparator.comparingDouble(scale -> requireNonNull(tried.get(scale)).logLoss());
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      double best = Collections.min(tried.keySet(), byLoss);
      Map.Entry<Double, Point> below = tried.lowerEntry(best);
      Map.Entry<Double, Point> above = tried.higherEntry(best);
      double next = above == null ? 2 * best : above.getKey() / 3;
      if (below != null && above != null) {
        double least = requireNonNull(tried.get(best)).logLoss();
        double left = (best - below.getKey()) * (above.getValue().logLoss() - least);
        double right = (above.getKey() - best) * (below.getValue().logLoss() - least);
        next =
            best
                + ((above.getKey() - best) * right - (best - below.getKey()) * left)
                    / (left + right)
                    / 2;
        if (!(Math.abs(next - best) > best / 50)) break;
      }
      tried.put(next, along.apply(next));
    }
    return requireNonNull(tried.get(Collections.min(tried.keySet(), byLoss)));
  }
}
