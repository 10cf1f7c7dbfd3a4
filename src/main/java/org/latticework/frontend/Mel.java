package org.latticework.frontend;

/** The mel scale of pitch. */
public final class Mel {
  private Mel() {}

  public static double of(double hertz) {
    return 1127 * Math.log1p(hertz / 700);
  }

  public static double hertz(double mel) {
    return 700 * Math.expm1(mel / 1127);
  }
}
