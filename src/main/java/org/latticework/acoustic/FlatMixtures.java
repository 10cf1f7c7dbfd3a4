package org.latticework.acoustic;

import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The form in which {@link Mixtures} travel: one array for each pdf. Java serialisation spends far
 * more on each object than on each number.
 *
 * @param pdfs for each Gaussian its weight, means and variances, then the count of its other
 *     covariances, and those
 */
record FlatMixtures(double[][] pdfs, double[] varianceFloor) implements Serializable {
  static FlatMixtures of(Mixtures mixtures) {
    return new FlatMixtures(
        IntStream.range(0, mixtures.pdfCount())
            .mapToObj(pdf -> flat(mixtures.get(pdf)))
            .toArray(double[][]::new),
        mixtures.varianceFloor());
  }

  private static double[] flat(Mixture mixture) {
    DoubleBuffer values =
        DoubleBuffer.allocate(
            mixture.gaussians().stream()
                .mapToInt(each -> 2 + 2 * each.dimension() + each.offDiagonal().length)
                .sum());
    for (int g = 0; g < mixture.size(); g++) {
      Gaussian each = mixture.gaussians().get(g);
      values
          .put(mixture.weights()[g])
          .put(each.mean())
          .put(each.variance())
          .put(each.offDiagonal().length)
          .put(each.offDiagonal());
    }
    return values.array();
  }

  private Object readResolve() {
    List<Mixture> mixtures = new ArrayList<>();
    for (int pdf = 0; pdf < pdfs.length; pdf++) {
      mixtures.add(mixture(DoubleBuffer.wrap(pdfs[pdf])));
      pdfs[pdf] = varianceFloor; // frees the flat copy at once
    }
    return new Mixtures(mixtures, varianceFloor);
  }

  private Mixture mixture(DoubleBuffer values) {
    DoubleStream.Builder weights = DoubleStream.builder();
    List<Gaussian> gaussians = new ArrayList<>();
    while (values.hasRemaining()) {
      weights.add(values.get());
      double[] mean = take(values, varianceFloor.length);
      double[] variance = take(values, varianceFloor.length);
      int others = (int) values.get();
      gaussians.add(
          others == 0
              ? new Gaussian(mean, variance)
              : new Gaussian(mean, variance, take(values, others)));
    }
    return new Mixture(weights.build().toArray(), gaussians);
  }

  private static double[] take(DoubleBuffer values, int count) {
    double[] taken = new double[count];
    values.get(taken);
    return taken;
  }
}
