package org.latticework.update;

import java.util.Arrays;
import org.latticework.primitives.LogMath;
import org.latticework.transform.Matrices;

/**
 * Maximises {@code b . losses - b' G b / 2} over the b that are not negative and have a fixed sum.
 */
public final class SimplexProgram {
  private static final int MOST_SWAPS = 20_000;

  private SimplexProgram() {}

  /** Gives an entry of G. */
  @FunctionalInterface
  public interface Gram {
    double at(int row, int column);
  }

  /**
   * Moves weight to the steepest entry from the one where that gains most, until the duality gap
   * for each unit of the sum is within a tolerance. Both arrays change in place.
   *
   * @param slopes the losses less G b
   */
  public static void solve(Gram gram, double[] b, double[] slopes, double tolerance) {
    double total = Arrays.stream(b).sum();
    for (int swap = 0; swap < MOST_SWAPS; swap++) {
      int to = LogMath.best(slopes);
      if (slopes[to] - Matrices.dot(b, slopes) / total <= tolerance) return;
      int from = to;
      double most = 0;
      double amount = 0;
      for (int m = 0; m < b.length; m++) {
        if (b[m] == 0) continue;
        double gap = slopes[to] - slopes[m];
        double curvature =
            Math.max(Double.MIN_NORMAL, gram.at(to, to) + gram.at(m, m) - 2 * gram.at(to, m));
        double own = Math.min(b[m], gap / curvature);
        double gain = own * (gap - own * curvature / 2);
        if (gain > most) {
          most = gain;
          from = m;
          amount = own;
        }
      }
      if (from == to) return;
      b[to] += amount;
      b[from] -= amount;
      for (int m = 0; m < b.length; m++) slopes[m] -= amount * (gram.at(m, to) - gram.at(m, from));
    }
  }
}
