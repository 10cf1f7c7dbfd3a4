package org.latticework.store;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.Mixture;
import org.latticework.acoustic.Mixtures;

/** The Gaussians of a model as entries of a model file. */
final class MixtureEntries {
  private MixtureEntries() {}

  static void put(Mixtures mixtures, Entries entries) {
    List<Mixture> pdfs = IntStream.range(0, mixtures.pdfCount()).mapToObj(mixtures::get).toList();
    List<Gaussian> all = mixtures.gaussians();
    entries.put("counts", pdfs.stream().mapToInt(Mixture::size).toArray());
    entries.put("weights", join(pdfs.stream().map(Mixture::weights)));
    entries.put("means", join(all.stream().map(Gaussian::mean)));
    entries.put("variances", join(all.stream().map(Gaussian::variance)));
    entries.put("variance_floor", mixtures.varianceFloor());
  }

  static Mixtures get(Entries entries) {
    double[] floor = entries.doubles("variance_floor");
    DoubleBuffer weights = DoubleBuffer.wrap(entries.doubles("weights"));
    DoubleBuffer means = DoubleBuffer.wrap(entries.doubles("means"));
    DoubleBuffer variances = DoubleBuffer.wrap(entries.doubles("variances"));
    List<Mixture> pdfs = new ArrayList<>();
    for (int size : entries.ints("counts")) {
      List<Gaussian> gaussians = new ArrayList<>();
      for (int g = 0; g < size; g++) {
        gaussians.add(new Gaussian(take(means, floor.length), take(variances, floor.length)));
      }
      pdfs.add(new Mixture(take(weights, size), gaussians));
    }
    return new Mixtures(pdfs, floor);
  }

  static double[] join(Stream<double[]> arrays) {
    return arrays.flatMapToDouble(Arrays::stream).toArray();
  }

  static double[] take(DoubleBuffer buffer, int count) {
    double[] values = new double[count];
    buffer.get(values);
    return values;
  }
}
