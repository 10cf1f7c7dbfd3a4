package org.latticework.acoustic;

import java.io.Serializable;

/** A Gaussian with a diagonal covariance. The arrays are never written after construction. */
public record Gaussian(double[] mean, double[] variance) implements Serializable {
  public int dimension() {
    return mean.length;
  }
}
