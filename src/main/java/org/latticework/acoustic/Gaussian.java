package org.latticework.acoustic;

import java.io.Serializable;
import java.util.Arrays;

/** A Gaussian with a diagonal covariance. The arrays are never written after construction. */
public record Gaussian(double[] mean, double[] variance) implements Serializable {
  public int dimension() {
    return mean.length;
  }

  /** Whether all its variances are positive numbers. */
  public boolean isProper() {
    for (double each : variance) {
      if (!(each > 0 && Double.isFinite(each))) return false;
    }
    return true;
  }

  /** The same, with each variance raised to its dimension's floor. */
  public Gaussian floored(double[] floor) {
    double[] raised = new double[dimension()];
    Arrays.setAll(raised, d -> Math.max(variance[d], floor[d]));
    return new Gaussian(mean, raised);
  }
}
