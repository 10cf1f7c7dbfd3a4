package org.latticework;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finite differences, and comparisons of sums. */
public final class Numerics {
  private static final double STEP = 1e-5;

  private Numerics() {}

  /** By central differences. */
  public static double[] gradient(ToDoubleFunction<double[]> function, double[] at) {
    return IntStream.range(0, at.length)
        .mapToDouble(
            i -> {
              double[] up = at.clone();
              double[] down = at.clone();
              up[i] += STEP;
              down[i] -= STEP;
              return (function.applyAsDouble(up) - function.applyAsDouble(down)) / (2 * STEP);
            })
        .toArray();
  }

  /** Fails unless the two agree to a share of the largest expected value, which must not be 0. */
  public static void assertClose(double[] actual, double[] expected, double share) {
    double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertThat(largest).isPositive();
    assertThat(actual).containsExactly(expected, within(share * largest));
  }

  public static double[] gaussian(Random random, int size, double deviation) {
    return DoubleStream.generate(() -> deviation * random.nextGaussian()).limit(size).toArray();
  }
}
