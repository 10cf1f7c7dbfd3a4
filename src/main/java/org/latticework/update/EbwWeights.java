package org.latticework.update;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The discriminative update of mixture weights (Povey 2004, section 4.4). From c = old, it repeats:
 *
 * <pre>
 * k[m] = max over i of (den[i] / old[i]) - den[m] / old[m]
 * c[m] = num[m] + k[m] c[m], normalised
 * </pre>
 *
 * @param tau a prior towards the old weights, in frames; infinity keeps them
 */
public record EbwWeights(double tau) implements Serializable {
  private static final int ITERATIONS = 100;
  private static final double FLOOR = 1e-5;

  double[] update(double[] old, double[] numerator, double[] denominator) {
    if (Double.isInfinite(tau) || !(Arrays.stream(numerator).sum() + tau > 0)) return old;
    double[] k = new double[old.length];
    Arrays.setAll(k, m -> denominator[m] / old[m]);
    double largest = Arrays.stream(k).max().orElseThrow();
    double[] c = old.clone();
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      for (int m = 0; m < c.length; m++) {
        c[m] = numerator[m] + tau * old[m] + (largest - k[m]) * c[m];
      }
      Probabilities.normalise(c);
    }
    return Probabilities.floored(c, FLOOR);
  }
}
