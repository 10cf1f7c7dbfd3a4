package org.latticework.statistics;

import java.util.List;

/** A gradient, or any other vector of sums, with a few totals beside it. Not thread-safe. */
public final class VectorSum implements Divisible {
  private static final long serialVersionUID = 1L;

  private final SparseRows vector;
  private double value;
  private double count;

  public VectorSum(int size) {
    vector = new SparseRows(new int[] {size});
  }

  /** To be added to in place. */
  public double[] vector() {
    return vector.open(0);
  }

  /** Adds to an objective, and to the count of what it is summed over. */
  public void count(double moreValue, double moreCount) {
    value += moreValue;
    count += moreCount;
  }

  public double value() {
    return value;
  }

  public double count() {
    return count;
  }

  /** The value for each thing counted. */
  public double average() {
    return count > 0 ? value / count : 0;
  }

  /** Adds in place, and returns this. The other must not be used afterwards. */
  public VectorSum merge(VectorSum other) {
    vector.merge(other.vector);
    count(other.value, other.count);
    return this;
  }

  @Override
  public List<SparseRows> tables() {
    return List.of(vector);
  }
}
