package org.latticework.sequence.data;

import java.io.Serializable;
import java.util.Arrays;
import org.latticework.acoustic.Gaussian;
import org.latticework.frontend.Features;
import org.latticework.statistics.Moments;

/** Gives each dimension a mean of 0 and a variance of 1. */
public record Standardiser(double[] mean, double[] scale) implements Serializable {
  /** No value gets further out, or a dimension that is nearly constant would swamp the others. */
  private static final double LIMIT = 6;

  /** From the moments of some frames. A constant dimension becomes 0. */
  public static Standardiser of(Moments moments) {
    Gaussian all = moments.gaussian();
    double[] scale = new double[all.dimension()];
    Arrays.setAll(
        scale,
        d ->
            all.variance()[d] > 1e-12 * all.mean()[d] * all.mean()[d]
                ? 1 / Math.sqrt(all.variance()[d])
                : 0);
    return new Standardiser(all.mean(), scale);
  }

  /** Frame after frame. */
  public double[] apply(Features frames) {
    double[] values = new double[frames.values().length];
    for (int at = 0; at < values.length; at += mean.length) {
      for (int d = 0; d < mean.length; d++) {
        double value = (frames.values()[at + d] - mean[d]) * scale[d];
        values[at + d] = value > LIMIT ? LIMIT : value < -LIMIT ? -LIMIT : value;
      }
    }
    return values;
  }
}
