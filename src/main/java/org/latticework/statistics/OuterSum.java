package org.latticework.statistics;

import java.io.Serializable;
import org.latticework.kernel.Kernel;
import org.latticework.kernel.Kernels;

/** A weighted sum of outer products. It takes room only once something is added. */
public final class OuterSum implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int rows;
  private final int columns;
  private double[] values = new double[0];

  public OuterSum(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** A vector in the form that {@link #add} wants on the right. */
  public static double[] padded(float[] vector) {
    double[] result = new double[Kernel.padded(vector.length)];
    for (int i = 0; i < vector.length; i++) result[i] = vector[i];
    return result;
  }

  /** Adds {@code weight * left * right'}. Zeros on the left cost nothing. */
  public void add(float[] left, double[] right, double weight) {
    if (values.length == 0) values = new double[rows * Kernel.padded(columns)];
    Kernels.best().accumulate(values, right, left, 0, weight, Kernel.NEGLIGIBLE);
  }

  /** Adds in place, and returns this. The other must not be used afterwards. */
  public OuterSum merge(OuterSum other) {
    if (rows != other.rows || columns != other.columns) {
      throw new IllegalArgumentException("sums of different shapes");
    }
    if (values.length == 0) {
      values = other.values;
    } else {
      for (int i = 0; i < other.values.length; i++) values[i] += other.values[i];
    }
    return this;
  }

  /** A copy, row by row. */
  public double[][] matrix() {
    double[][] matrix = new double[rows][columns];
    for (int row = 0; row < rows && values.length > 0; row++) {
      System.arraycopy(values, row * Kernel.padded(columns), matrix[row], 0, columns);
    }
    return matrix;
  }
}
