package org.latticework.acoustic;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latticework.kernel.PackedMixture;

/** All the pdfs of a model. Immutable, and safe to share between threads. */
public final class Mixtures implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Mixture[] pdfs;
  private final double[] varianceFloor;
  private transient volatile PackedMixture @Nullable [] packed;

  /** No update takes a variance below its dimension's floor. */
  public Mixtures(List<Mixture> pdfs, double[] varianceFloor) {
    this.pdfs = pdfs.toArray(Mixture[]::new);
    this.varianceFloor = varianceFloor.clone();
  }

  public int pdfCount() {
    return pdfs.length;
  }

  public int gaussianCount() {
    return Arrays.stream(pdfs).mapToInt(Mixture::size).sum();
  }

  public int dimension() {
    return varianceFloor.length;
  }

  public Mixture get(int pdf) {
    return pdfs[pdf];
  }

  public double[] varianceFloor() {
    return varianceFloor.clone();
  }

  /** The Gaussian with its variances raised to the floor. */
  public Gaussian floored(Gaussian gaussian) {
    double[] variance = new double[dimension()];
    Arrays.setAll(variance, d -> Math.max(gaussian.variance()[d], varianceFloor[d]));
    return new Gaussian(gaussian.mean(), variance);
  }

  /** A model with the same floor, whose pdfs are the function's. */
  public Mixtures map(IntFunction<Mixture> update) {
    return new Mixtures(IntStream.range(0, pdfs.length).mapToObj(update).toList(), varianceFloor);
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
