package org.latticework.scorespace.margin;

import java.io.Serializable;
import java.util.List;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.features.FeatureVector;
import org.latticework.transform.Matrices;

/**
 * A weighted sum of feature vectors, in the space that a kernel maps them to. Not thread-safe.
 *
 * @param <D> the implementing class
 */
public interface Direction<D extends Direction<D>> extends Serializable {
  /** The name tells one example's segment from all others. */
  void add(String example, int segment, FeatureVector features, double factor);

  /** Adds in place. */
  void add(D other, double factor);

  /** The inner product with each. */
  double[] dots(List<D> others);

  /** The inner product with any segment's features. */
  Correction correction();

  /** Where the kernel is the plain product, the sum itself. */
  record Linear(double[] sum) implements Direction<Linear> {
    @Override
    public void add(String example, int segment, FeatureVector features, double factor) {
      features.addTo(sum, factor);
    }

    @Override
    public void add(Linear other, double factor) {
      Matrices.addTo(sum, other.sum, factor);
    }

    @Override
    public double[] dots(List<Linear> others) {
      return others.stream().mapToDouble(other -> Matrices.dot(sum, other.sum)).toArray();
    }

    @Override
    public Correction correction() {
      return new Correction.Linear(sum);
    }
  }
}
