package org.latticework.statistics;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import java.io.Serializable;
/**
 * Rows of sums, each of which takes room only once something is added to it. All large statistics
 * keep their numbers in these, so that a pass can take them apart and move them in blocks.
 */
public final class SparseRows implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] @Nullable [] rows;
  private final int[] lengths;

  /** The array of lengths is shared, so never written afterwards. */
  public SparseRows(int[] lengths) {
    this.lengths = lengths;
    rows = new double[lengths.length][];
  }

  /** Rows of the same lengths, with nothing added. */
  public SparseRows emptyCopy() {
    return new SparseRows(lengths);
  }

  /** The size of all the rows, were they all in use. */
  public long mostBytes() {
    return Double.BYTES * Arrays.stream(lengths).asLongStream().sum();
  }

  /** A row to add to. */
  double[] open(int row) {
    if (rows[row] == null) rows[row] = new double[lengths[row]];
    return rows[row];
  }

  /** A copy of part of a row. */
  double[] get(int row, int from, int length) {
    return rows[row] == null ? new double[length] : Arrays.copyOfRange(rows[row], from, from + length);
  }

  double get(int row, int index) {
    return rows[row] == null ? 0 : rows[row][index];
  }

  /** Adds in place. The other must not be used afterwards. */
  public void merge(SparseRows other) {
    if (!Arrays.equals(lengths, other.lengths)) throw new IllegalArgumentException("sums of different shapes");
    for (int row = 0; row < rows.length; row++) {
      double[] ours = rows[row];
      double[] theirs = other.rows[row];
      if (ours == null) rows[row] = theirs;
      for (int i = 0; ours != null && theirs != null && i < ours.length; i++) ours[i] += theirs[i];
    }
  }

  /** Removes rows {@code first}, {@code first + step} and so on, and returns them. */
  public SparseRows take(int first, int step) {
    SparseRows taken = emptyCopy();
    for (int row = first; row < rows.length; row += step) {
      taken.rows[row] = rows[row];
      rows[row] = null;
    }
    return taken;
  }
}
