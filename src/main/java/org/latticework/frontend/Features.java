package org.latticework.frontend;

import java.io.Serializable;

/**
 * One feature vector a frame.
 *
 * @param values frame after frame; shared, so never written after construction
 */
public record Features(int frames, int dimension, float[] values) implements Serializable {
  public Features {
    if ((long) frames * dimension != values.length) {
      throw new IllegalArgumentException(
          values.length + " values for " + frames + " frames of dimension " + dimension);
    }
  }

  public float get(int frame, int d) {
    return values[frame * dimension + d];
  }
}
