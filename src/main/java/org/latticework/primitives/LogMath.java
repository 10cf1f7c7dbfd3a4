package org.latticework.primitives;

/** Arithmetic on probabilities that are held as natural logarithms. */
public final class LogMath {
  public static final double LOG_ZERO = Double.NEGATIVE_INFINITY;

  private LogMath() {}

  /** Returns log(exp(a) + exp(b)). */
  public static double add(double a, double b) {
    double high = Math.max(a, b);
    double low = Math.min(a, b);
    return low == LOG_ZERO ? high : high + Math.log(1 + Math.exp(low - high));
  }
}
