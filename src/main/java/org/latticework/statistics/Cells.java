package org.latticework.statistics;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import org.latticework.acoustic.Runs;
import org.latticework.primitives.IntList;

/** Distinct (frame, pdf) pairs, in order of pdf, each with a weight on every {@link Side}. */
@SuppressWarnings("EnumOrdinal") // the sides of a cell are neighbours in one array
final class Cells {
  static final int SIDES = Side.values().length;
  private static final int NONE = -1;

  private int[] pdfs;
  private int[] frames;
  private double[] weights;
  private int size;

  /** Weights for runs, each on one side. Runs of a pdf cancel only if they have the same key. */
  static final class Weighted {
    final Runs runs;
    private int[] keyAndSide;
    private double[] weight;

    Weighted(int capacity) {
      runs = new Runs(capacity);
      keyAndSide = new int[capacity];
      weight = new double[capacity];
    }

    void add(int side, int pdf, int key, int start, int end, double value) {
      if (value == 0 || start == end) return;
      int run = runs.size();
      if (run == weight.length) {
        keyAndSide = Arrays.copyOf(keyAndSide, 2 * run + 1);
        weight = Arrays.copyOf(weight, 2 * run + 1);
      }
      keyAndSide[run] = key << 2 | side;
      weight[run] = value;
      runs.add(pdf, start, end);
    }

    int key(int run) {
      return keyAndSide[run] >> 2;
    }

    int side(int run) {
      return keyAndSide[run] & 3;
    }
  }

  /** Sums the runs. Cancelling removes what numerator and denominator have in common. */
  Cells(Weighted all, boolean cancel) {
    int capacity =
        1
            + Math.min(
                all.runs.frames(),
                all.runs.frames() / 3 + all.runs.frameBound()); // most runs overlap
    pdfs = new int[capacity];
    frames = new int[capacity];
    weights = new double[SIDES * capacity];
    Parts parts = new Parts(all.runs.frameBound());
    int[] order = all.runs.byPdf();
    for (int i = 0; i < order.length; i++) {
      int pdf = all.runs.pdf(order[i]);
      parts.add(all, order[i]);
      if (i + 1 == order.length || all.runs.pdf(order[i + 1]) != pdf) {
        parts.moveTo(this, pdf, cancel);
      }
    }
  }

  int size() {
    return size;
  }

  int pdf(int cell) {
    return pdfs[cell];
  }

  int frame(int cell) {
    return frames[cell];
  }

  double weight(int side, int cell) {
    return weights[SIDES * cell + side];
  }

  /** The cells whose weights on some sides come to more than a bound. */
  int[] above(double bound, Set<Side> sides) {
    double[] totals = new double[size];
    for (Side side : sides) {
      for (int cell = 0, at = side.ordinal(); cell < size; cell++, at += SIDES) {
        totals[cell] += Math.abs(weights[at]);
      }
    }
    int[] found = new int[size];
    int count = 0;
    for (int cell = 0; cell < size; cell++) {
      found[count] = cell;
      count += totals[cell] > bound ? 1 : 0;
    }
    return Arrays.copyOf(found, count);
  }

  /** Those of some cells, on one side. */
  double[] weights(Side side, int[] cells) {
    double[] chosen = new double[cells.length];
    for (int i = 0; i < cells.length; i++) chosen[i] = weight(side.ordinal(), cells[i]);
    return chosen;
  }

  double get(Side side, int frame, int pdf) {
    int cell = Arrays.binarySearch(pdfs, 0, size, pdf);
    while (cell > 0 && pdfs[cell - 1] == pdf) cell--;
    for (; cell >= 0 && cell < size && pdfs[cell] == pdf; cell++) {
      if (frames[cell] == frame) return weight(side.ordinal(), cell);
    }
    return 0;
  }

  /** Removes some frames from numerator and denominator. */
  void drop(BitSet dropped) {
    for (int cell = 0; cell < size; cell++) {
      if (dropped.get(frames[cell])) Arrays.fill(weights, SIDES * cell, SIDES * cell + 2, 0);
    }
  }

  private void add(int pdf, int frame, double numerator, double denominator, double reference) {
    if (size == pdfs.length) {
      pdfs = Arrays.copyOf(pdfs, 2 * size);
      frames = Arrays.copyOf(frames, 2 * size);
      weights = Arrays.copyOf(weights, SIDES * 2 * size);
    }
    weights[SIDES * size] = numerator;
    weights[SIDES * size + 1] = denominator;
    weights[SIDES * size + 2] = reference;
    pdfs[size] = pdf;
    frames[size++] = frame;
  }

  /** The sums of one pdf: for each frame, a chain of one part for each key. */
  private static final class Parts {
    private final int[] firstOfFrame;
    private final IntList touched = new IntList();
    private int[] keys = new int[64];
    private int[] next = new int[64];
    private double[] sums = new double[SIDES * 64];
    private int count;

    Parts(int frames) {
      firstOfFrame = new int[frames];
      Arrays.fill(firstOfFrame, NONE);
    }

    void add(Weighted all, int run) {
      int key = all.key(run);
      for (int frame = all.runs.start(run), end = all.runs.end(run); frame < end; frame++) {
        int part = firstOfFrame[frame];
        while (part != NONE && keys[part] != key) part = next[part];
        if (part == NONE) part = open(frame, key);
        sums[SIDES * part + all.side(run)] += all.weight[run];
      }
    }

    private int open(int frame, int key) {
      if (count == keys.length) {
        keys = Arrays.copyOf(keys, 2 * count);
        next = Arrays.copyOf(next, 2 * count);
        sums = Arrays.copyOf(sums, SIDES * 2 * count);
      }
      if (firstOfFrame[frame] == NONE) touched.add(frame);
      keys[count] = key;
      next[count] = firstOfFrame[frame];
      firstOfFrame[frame] = count;
      return count++;
    }

    void moveTo(Cells cells, int pdf, boolean cancel) {
      for (int i = 0; i < touched.size(); i++) {
        int frame = touched.get(i);
        double numerator = 0;
        double denominator = 0;
        double reference = 0;
        for (int part = firstOfFrame[frame]; part != NONE; part = next[part]) {
          int at = SIDES * part;
          double common = cancel ? Math.min(sums[at], sums[at + 1]) : 0;
          numerator += sums[at] - common;
          denominator += sums[at + 1] - common;
          reference += sums[at + 2];
        }
        firstOfFrame[frame] = NONE;
        cells.add(pdf, frame, numerator, denominator, reference);
      }
      Arrays.fill(sums, 0, SIDES * count, 0);
      touched.truncate(0);
      count = 0;
    }
  }
}
