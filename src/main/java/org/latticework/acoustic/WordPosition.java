package org.latticework.acoustic;

/** Where in its word a phone stands. Model files store the ordinals. */
public enum WordPosition {
  INSIDE,
  FIRST,
  LAST,
  ONLY;

  public static WordPosition of(boolean first, boolean last) {
    if (first) return last ? ONLY : FIRST;
    return last ? LAST : INSIDE;
  }

  public boolean isFirst() {
    return this == FIRST || this == ONLY;
  }
}
