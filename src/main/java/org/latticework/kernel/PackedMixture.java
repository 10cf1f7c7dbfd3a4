package org.latticework.kernel;

/**
 * A diagonal Gaussian mixture in the kernels' layout.
 *
 * <p>A Gaussian's weighted log density is {@code c - sum((x * a + b)^2)}, with {@code a = 1 /
 * sqrt(2 variance)} and {@code b = -mean * a}. That is two multiply-adds a dimension, as the
 * expanded square would be, without its loss of float precision far from the origin.
 *
 * <p>Gaussians come in groups of four, which keeps four chains of multiply-adds in flight. A group
 * is its four c, then for each dimension four a and four b. The last group is padded.
 */
public final class PackedMixture {
  static final int GROUP = 4;

  final int gaussians;
  final int dimension;
  final float[] parameters;

  /** Means and variances are {@code [gaussian][dimension]}. */
  public PackedMixture(double[] weights, double[][] means, double[][] variances) {
    gaussians = weights.length;
    dimension = means[0].length;
    parameters = new float[groups() * groupLength()];
    for (int g = 0; g < gaussians; g++) {
      int base = g / GROUP * groupLength() + g % GROUP;
      double constant = Math.log(Math.max(weights[g], Double.MIN_NORMAL));
      for (int d = 0; d < dimension; d++) {
        float a = (float) Math.sqrt(0.5 / variances[g][d]);
        parameters[base + GROUP * (2 * d + 1)] = a;
        parameters[base + GROUP * (2 * d + 2)] = (float) (-means[g][d] * a);
        constant -= 0.5 * Math.log(2 * Math.PI * variances[g][d]);
      }
      parameters[base] = (float) constant;
    }
  }

  /** The room that a kernel needs for this mixture's posteriors, padding included. */
  public int posteriorsLength() {
    return groups() * GROUP * Kernel.BLOCK;
  }

  int groups() {
    return (gaussians + GROUP - 1) / GROUP;
  }

  int groupLength() {
    return GROUP * (2 * dimension + 1);
  }
}
