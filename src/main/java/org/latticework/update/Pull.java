package org.latticework.update;

import org.latticework.acoustic.Gaussian;
import org.latticework.statistics.Moments;

/**
 * What the statistics ask of one Gaussian.
 *
 * @param difference the numerator less the denominator, with any I-smoothing
 * @param phone the phone that the Gaussian's pdf belongs to
 */
public record Pull(Gaussian old, Moments difference, Moments denominator, int phone) {
  /** The same statistics, acting on a Gaussian that has moved. */
  Pull on(Gaussian moved) {
    return new Pull(moved, difference, denominator, phone);
  }

  double leastD() {
    return Damping.leastD(old, difference);
  }
}
