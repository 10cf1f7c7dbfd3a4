package org.latticework.transform;

import java.io.Serializable;
import org.latticework.frontend.Features;

/**
 * A frame stacked with its neighbours, and then a 1 for a bias. Edge frames repeat.
 *
 * @param context frames on each side
 * @param width how many of each frame's dimensions are taken, from the first
 */
public record Splice(int context, int width) implements Serializable {

  /** With the 1. */
  public int length() {
    return (2 * context + 1) * width + 1;
  }

  public float[] at(Features features, int frame) {
    float[] stack = new float[length()];
    for (int i = 0; i <= 2 * context; i++) {
      int source = Math.max(0, Math.min(features.frames() - 1, frame - context + i));
      System.arraycopy(features.values(), source * features.dimension(), stack, i * width, width);
    }
    stack[stack.length - 1] = 1;
    return stack;
  }

  /** The rows that pick the centre frame. */
  public double[][] centre() {
    double[][] rows = new double[width][length()];
    for (int d = 0; d < width; d++) rows[d][context * width + d] = 1;
    return rows;
  }
}
