package org.latticework.kernel;

import java.util.Arrays;
import java.util.Random;

/** Parameters and frames for the kernels' tests and benchmark. */
record RandomMixture(double[] weights, double[][] means, double[][] variances) {

  static RandomMixture of(Random random, int gaussians, int dimension) {
    double[][] means = new double[gaussians][];
    double[][] variances = new double[gaussians][];
    Arrays.setAll(means, g -> random.doubles(dimension, -1, 1).toArray());
    Arrays.setAll(variances, g -> random.doubles(dimension, 0.2, 3).toArray());
    return new RandomMixture(random.doubles(gaussians, 0.01, 1).toArray(), means, variances);
  }

  static float[] block(Random random, int dimension) {
    float[] block = new float[dimension * Kernel.BLOCK];
    for (int i = 0; i < block.length; i++) block[i] = (float) random.nextGaussian();
    return block;
  }

  PackedMixture packed() {
    return new PackedMixture(weights, means, variances);
  }
}
