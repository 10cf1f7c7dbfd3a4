package org.latticework.primitives;

import java.util.stream.IntStream;

/**
 * Edit distances from a reference, a row at a time. Entry r of a row is the distance between the
 * hypothesis so far and the first r symbols of the reference.
 */
public final class Levenshtein {
  private Levenshtein() {}

  public static int distance(int[] reference, int[] hypothesis) {
    int[] row = firstRow(reference);
    for (int symbol : hypothesis) row = nextRow(row, reference, symbol);
    return row[reference.length];
  }

  public static int[] firstRow(int[] reference) {
    return IntStream.rangeClosed(0, reference.length).toArray();
  }

  public static int[] nextRow(int[] row, int[] reference, int symbol) {
    int[] next = new int[row.length];
    next[0] = row[0] + 1;
    for (int r = 1; r < row.length; r++) {
      int diagonal = row[r - 1] + (reference[r - 1] == symbol ? 0 : 1);
      next[r] = Math.min(diagonal, Math.min(row[r], next[r - 1]) + 1);
    }
    return next;
  }
}
