package org.latticework.statistics;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.Mixtures;

/** The {@link Moments} of every Gaussian, on some sides. A pdf takes room only once it is seen. */
public final class GaussianMoments implements Statistics<GaussianMoments> {
  private static final long serialVersionUID = 1L;

  private final int dimension;
  private final int[] sizes;
  private final EnumMap<Side, double[] @Nullable []> rows = new EnumMap<>(Side.class);

  public GaussianMoments(Mixtures mixtures, Side... sides) {
    dimension = mixtures.dimension();
    sizes = IntStream.range(0, mixtures.pdfCount()).map(pdf -> mixtures.get(pdf).size()).toArray();
    for (Side side : sides) rows.put(side, new double[sizes.length][]);
  }

  @Override
  public Set<Side> sides() {
    return rows.keySet();
  }

  @Override
  public void add(GaussianPosteriors utterance) {
    float[] values = utterance.features().values();
    double[] powers = new double[rowLength()];
    powers[0] = 1;
    for (Side side : sides()) {
      double[] @Nullable [] byPdf = rowsOf(side);
      for (int entry = 0; entry < utterance.size(); entry++) {
        double weight = utterance.occupancy(side, entry);
        if (weight == 0) continue;
        int frame = utterance.frame(entry) * dimension;
        for (int d = 0; d < dimension; d++) {
          double x = values[frame + d];
          powers[1 + d] = x;
          powers[1 + dimension + d] = x * x;
        }
        utterance.accumulate(entry, weight, powers, allocated(byPdf, utterance.pdf(entry)));
      }
    }
  }

  @Override
  public GaussianMoments merge(GaussianMoments other) {
    if (dimension != other.dimension
        || !Arrays.equals(sizes, other.sizes)
        || !sides().equals(other.sides())) {
      throw new IllegalArgumentException("moments of different models or sides");
    }
    for (Side side : sides()) {
      for (int pdf = 0; pdf < sizes.length; pdf++) {
        double[] theirs = other.rowsOf(side)[pdf];
        if (theirs == null) continue;
        double[] ours = allocated(rowsOf(side), pdf);
        for (int i = 0; i < ours.length; i++) ours[i] += theirs[i];
      }
    }
    return this;
  }

  /** A copy of one Gaussian's moments. */
  public Moments get(Side side, int pdf, int gaussian) {
    double[] all = rowsOf(side)[pdf];
    if (all == null) return new Moments(dimension);
    int start = gaussian * rowLength();
    return new Moments(dimension, Arrays.copyOfRange(all, start, start + 1 + 2 * dimension));
  }

  /** The count of each Gaussian of a pdf. */
  public double[] counts(Side side, int pdf) {
    double[] all = rowsOf(side)[pdf];
    double[] counts = new double[sizes[pdf]];
    if (all != null) Arrays.setAll(counts, g -> all[g * rowLength()]);
    return counts;
  }

  private double[] @Nullable [] rowsOf(Side side) {
    return requireNonNull(rows.get(side), side::name);
  }

  private double[] allocated(double[] @Nullable [] byPdf, int pdf) {
    if (byPdf[pdf] == null) byPdf[pdf] = new double[sizes[pdf] * rowLength()];
    return byPdf[pdf];
  }

  /** The count, sums and sums of squares, padded to whole vectors. */
  private int rowLength() {
    return (1 + 2 * dimension + 7) / 8 * 8;
  }
}
