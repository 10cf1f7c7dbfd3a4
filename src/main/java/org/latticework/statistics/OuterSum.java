package org.latticework.statistics;

import java.io.Serializable;
import java.util.Arrays;
import org.latticework.kernel.Kernel;
import org.latticework.kernel.Kernels;

/** A weighted sum of outer products. It takes room only once something is added. */
public final class OuterSum implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int rows;
  private final int columns;
  private final SparseRows values;

  public OuterSum(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    values = new SparseRows(new int[] {Math.multiplyExact(rows, Kernel.padded(columns))});
  }

  /** Its numbers, as one row. */
  public SparseRows table() {
    return values;
  }

  /** A vector in the form that {@link #add} wants on the right. */
  public static double[] padded(float[] vector) {
    double[] result = new double[Kernel.padded(vector.length)];
    for (int i = 0; i < vector.length; i++) result[i] = vector[i];
    return result;
  }

  /** Adds {@code weight * left * right'}. Zeros on the left cost nothing. */
  public void add(float[] left, double[] right, double weight) {
    Kernels.best().accumulate(values.open(0), right, left, 0, weight, Kernel.NEGLIGIBLE);
  }

  /** Adds in place, and returns this. The other must not be used afterwards. */
  public OuterSum merge(OuterSum other) {
    if (rows != other.rows || columns != other.columns) {
      throw new IllegalArgumentException("sums of different shapes");
    }
    values.merge(other.values);
    return this;
  }

  /** A copy, row by row. */
  public double[][] matrix() {
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, row -> values.get(0, row * Kernel.padded(columns), columns));
    return matrix;
  }
}
