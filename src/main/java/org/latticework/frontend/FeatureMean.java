package org.latticework.frontend;

import java.io.Serializable;
import java.util.Arrays;

/** The mean of many frames, usually one speaker's. Not thread-safe: one per task. */
public final class FeatureMean implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] sum;
  private long frames;

  public FeatureMean(int dimension) {
    sum = new double[dimension];
  }

  public void add(Features features) {
    requireDimension(features.dimension());
    for (int t = 0; t < features.frames(); t++) {
      for (int d = 0; d < sum.length; d++) sum[d] += features.get(t, d);
    }
    frames += features.frames();
  }

  /** Adds in place. Rounding depends on order, so merge in a fixed one. */
  public FeatureMean merge(FeatureMean other) {
    requireDimension(other.sum.length);
    for (int d = 0; d < sum.length; d++) sum[d] += other.sum[d];
    frames += other.frames;
    return this;
  }

  /** The mean of no frames is zero. */
  public double[] mean() {
    return Arrays.stream(sum).map(total -> total / Math.max(frames, 1)).toArray();
  }

  /** A copy that has at least so many frames. Those that it lacked are equal to the prior. */
  FeatureMean madeUpTo(int leastFrames, double[] prior) {
    FeatureMean result = new FeatureMean(sum.length);
    result.frames = Math.max(frames, leastFrames);
    Arrays.setAll(result.sum, d -> sum[d] + (result.frames - frames) * prior[d]);
    return result;
  }

  /** The features less this mean. */
  public Features subtractFrom(Features features) {
    requireDimension(features.dimension());
    double[] mean = mean();
    float[] values = new float[features.values().length];
    for (int t = 0; t < features.frames(); t++) {
      for (int d = 0; d < mean.length; d++) {
        values[t * mean.length + d] = (float) (features.get(t, d) - mean[d]);
      }
    }
    return new Features(features.frames(), mean.length, values);
  }

  private void requireDimension(int dimension) {
    if (dimension != sum.length) {
      throw new IllegalArgumentException("dimension " + dimension + ", expected " + sum.length);
    }
  }
}
