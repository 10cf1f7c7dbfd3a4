package org.latticework.acoustic;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latticework.kernel.PackedMixture;

/** All the pdfs of a model. Immutable, and safe to share between threads. */
public final class Mixtures implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Mixture[] pdfs;
  private final double[] varianceFloor;
  private final int[] firstGaussian;
  private transient volatile PackedMixture @Nullable [] packed;

  /** No update takes a variance below its dimension's floor. */
  public Mixtures(List<Mixture> pdfs, double[] varianceFloor) {
    this.pdfs = pdfs.toArray(Mixture[]::new);
    this.varianceFloor = varianceFloor.clone();
    firstGaussian = new int[pdfs.size() + 1];
    for (int pdf = 0; pdf < this.pdfs.length; pdf++) {
      firstGaussian[pdf + 1] = firstGaussian[pdf] + this.pdfs[pdf].size();
    }
  }

  public int pdfCount() {
    return pdfs.length;
  }

  public int gaussianCount() {
    return firstGaussian[pdfs.length];
  }

  /** The Gaussians of one pdf, without a visit to it. */
  int size(int pdf) {
    return firstGaussian[pdf + 1] - firstGaussian[pdf];
  }

  public int dimension() {
    return varianceFloor.length;
  }

  /** Whether no Gaussian has a full covariance. */
  public boolean isDiagonal() {
    return Arrays.stream(pdfs).allMatch(Mixture::isDiagonal);
  }

  public Mixture get(int pdf) {
    return pdfs[pdf];
  }

  public double[] varianceFloor() {
    return varianceFloor.clone();
  }

  /** The Gaussian with its variances raised to the floor. */
  public Gaussian floored(Gaussian gaussian) {
    return gaussian.floored(varianceFloor);
  }

  /** All the Gaussians, pdf after pdf. */
  public List<Gaussian> gaussians() {
    return Arrays.stream(pdfs).flatMap(pdf -> pdf.gaussians().stream()).toList();
  }

  /** The mean of the Gaussians' variances: the scale of each dimension. */
  public double[] typicalVariance() {
    List<Gaussian> all = gaussians();
    double[] mean = new double[dimension()];
    for (Gaussian gaussian : all) {
      for (int d = 0; d < mean.length; d++) mean[d] += gaussian.variance()[d] / all.size();
    }
    return mean;
  }

  /**
   * The same weights with other Gaussians. The function gets each one's place in {@link
   * #gaussians}.
   */
  public Mixtures mapGaussians(BiFunction<Integer, Gaussian, Gaussian> update) {

    return mapGaussians((pdf, g, gaussian) -> update.apply(firstGaussian[pdf] + g, gaussian));
  }

  /** Gives the Gaussian that takes the place of one of a pdf's. */
  @FunctionalInterface
  public interface Replacement {
    Gaussian of(int pdf, int index, Gaussian old);
  }

  /** The same weights with other Gaussians. */
  public Mixtures mapGaussians(Replacement update) {
    return map(
        pdf -> {
          List<Gaussian> old = pdfs[pdf].gaussians();
          return new Mixture(
              pdfs[pdf].weights(),
              IntStream.range(0, old.size()).mapToObj(g -> update.of(pdf, g, old.get(g))).toList());
        });
  }

  /**
   * A model with the same floor, whose pdfs are the function's. It is called on several threads.
   */
  public Mixtures map(IntFunction<Mixture> update) {
    return new Mixtures(
        IntStream.range(0, pdfs.length).parallel().mapToObj(update).toList(), varianceFloor);
  }

  private Object writeReplace() {
    return FlatMixtures.of(this);
  }

  PackedMixture[] packed() {
    PackedMixture[] result = packed;
    if (result == null) {
      result = Arrays.stream(pdfs).map(Mixture::pack).toArray(PackedMixture[]::new);
      packed = result;
    }
    return result;
  }
}
