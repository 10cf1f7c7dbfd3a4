package org.latticework.transform;

import java.io.Serializable;

/**
 * A speaker's transform, and how full a one the data could support.
 *
 * @param <T> the transform
 */
public record Fit<T>(Kind kind, T transform) implements Serializable {

  /** From the most parameters to the fewest. */
  public enum Kind {
    FULL,
    DIAGONAL,
    BIAS,
    NONE
  }
}
