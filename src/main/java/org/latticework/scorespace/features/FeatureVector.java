package org.latticework.scorespace.features;

import java.io.Serializable;
import org.latticework.primitives.FloatList;
import org.latticework.primitives.IntList;

/**
 * A segment's features, as the blocks of them that are not 0. Block b has the places from {@code
 * starts[b]}, and the values from {@code bounds[b]} to {@code bounds[b + 1] - 1}.
 *
 * @param origin where the weights of the segment's class start; places count from it
 */
public record FeatureVector(int origin, int[] starts, int[] bounds, float[] values)
    implements Serializable {
  /** Receives one feature. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int place, float value);
  }

  /** One block, from place 0. */
  public static FeatureVector dense(int origin, float... values) {
    return new FeatureVector(origin, new int[] {0}, new int[] {0, values.length}, values);
  }

  /** The same features in another class. */
  public FeatureVector at(int otherOrigin) {
    return new FeatureVector(otherOrigin, starts, bounds, values);
  }

  public double dot(double[] weights) {
    double sum = 0;
    for (int b = 0; b < starts.length; b++) {
      int shift = origin + starts[b] - bounds[b];
      for (int i = bounds[b]; i < bounds[b + 1]; i++) sum += values[i] * weights[shift + i];
    }
    return sum;
  }

  public void addTo(double[] sums, double factor) {
    for (int b = 0; b < starts.length; b++) {
      int shift = origin + starts[b] - bounds[b];
      for (int i = bounds[b]; i < bounds[b + 1]; i++) sums[shift + i] += factor * values[i];
    }
  }

  public void forEach(Visitor visitor) {
    for (int b = 0; b < starts.length; b++) {
      for (int i = bounds[b]; i < bounds[b + 1]; i++) {
        visitor.visit(starts[b] + i - bounds[b], values[i]);
      }
    }
  }

  public double squaredNorm() {
    double sum = 0;
    for (double value : values) sum += value * value;
    return sum;
  }

  /** The place after the last that is listed. */
  public int end() {
    int last = starts.length - 1;
    return last < 0 ? 0 : starts[last] + bounds[last + 1] - bounds[last];
  }

  /** Collects features by rising place. */
  public static final class Builder {
    private final IntList starts = new IntList();
    private final IntList bounds = new IntList();
    private final FloatList values = new FloatList();
    private int next = -1;

    public void add(int place, double value) {
      if (place != next) {
        starts.add(place);
        bounds.add(values.size());
      }
      values.add((float) value);
      next = place + 1;
    }

    public FeatureVector build(int origin) {
      bounds.add(values.size());
      return new FeatureVector(origin, starts.toArray(), bounds.toArray(), values.toArray());
    }
  }
}
