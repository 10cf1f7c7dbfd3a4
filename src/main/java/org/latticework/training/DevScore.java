package org.latticework.training;

import java.io.Serializable;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.Paths;
import org.latticework.lattice.ScoredLattice;
import org.latticework.search.ErrorCounts;
import org.latticework.search.Weights;
import org.latticework.search.WordErrors;

/**
 * A model's word errors on the dev lattices, at each LM weight and word penalty of a fixed grid.
 *
 * <p>The best single point of such a grid is partly luck. So each point is judged by the mean over
 * it and its neighbours, and a model by its best such mean.
 *
 * @param errors by LM weight, then by word penalty
 */
public record DevScore(long words, long[][] errors) implements Serializable {
  private static final double[] LM_WEIGHTS = {6, 7.5, 9, 10.5, 12, 14, 16, 18.5, 21, 24};
  private static final double[] WORD_PENALTIES = {-0.75, 0, 0.75, 1.5};

  private record Point(int weight, int penalty) {}

  static DevScore empty() {
    return new DevScore(0, new long[LM_WEIGHTS.length][WORD_PENALTIES.length]);
  }

  /** The errors of one lattice's best paths. */
  static DevScore of(ScoredLattice scored, int[] reference, int unknown) {
    Lattice lattice = scored.lattice();
    long[][] errors = empty().errors;
    for (int w = 0; w < LM_WEIGHTS.length; w++) {
      double[] segmentScores = scored.segmentScores(1 / LM_WEIGHTS[w]);
      for (int p = 0; p < WORD_PENALTIES.length; p++) {
        int[] path = Paths.best(lattice, lattice.arcScores(segmentScores, WORD_PENALTIES[p]));
        errors[w][p] = WordErrors.between(reference, lattice.words(path), unknown);
      }
    }
    return new DevScore(reference.length, errors);
  }

  DevScore plus(DevScore other) {
    long[][] sum = empty().errors;
    points().forEach(at -> sum[at.weight()][at.penalty()] = errorsAt(at) + other.errorsAt(at));
    return new DevScore(words + other.words, sum);
  }

  /** The weights to decode with. */
  public Weights weights() {
    Point best = best();
    return new Weights(LM_WEIGHTS[best.weight()], WORD_PENALTIES[best.penalty()]);
  }

  /** The errors at those weights. */
  public long bestErrors() {
    return errorsAt(best());
  }

  /** Those errors, in percent of the words. */
  public double wer() {
    return ErrorCounts.rate(bestErrors(), words);
  }

  /** The mean errors at and around those weights: what models are compared by. */
  public double smoothedErrors() {
    return around(best());
  }

  /** Of equally good points, the one that is nearest to the middle of the grid. */
  private Point best() {
    return points()
        .min(
            Comparator.comparingDouble(this::around)
                .thenComparingInt(at -> Math.abs(at.weight() - 4) + Math.abs(at.penalty() - 1)))
        .orElseThrow();
  }

  /** A mean with binomial weights; beyond the grid's edge its last point counts again. */
  private double around(Point centre) {
    double sum = 0;
    for (int w = -1; w <= 1; w++) {
      for (int p = -1; p <= 1; p++) {
        int weight = Math.max(0, Math.min(LM_WEIGHTS.length - 1, centre.weight() + w));
        int penalty = Math.max(0, Math.min(WORD_PENALTIES.length - 1, centre.penalty() + p));
        sum += (2.0 - Math.abs(w)) * (2 - Math.abs(p)) * errors[weight][penalty];
      }
    }
    return sum / 16;
  }

  private long errorsAt(Point at) {
    return errors[at.weight()][at.penalty()];
  }

  private static Stream<Point> points() {
    return IntStream.range(0, LM_WEIGHTS.length * WORD_PENALTIES.length)
        .mapToObj(i -> new Point(i / WORD_PENALTIES.length, i % WORD_PENALTIES.length));
  }
}
