package org.latticework.statistics;

import java.util.Arrays;
import java.util.BitSet;
import org.latticework.acoustic.Cells;
import org.latticework.acoustic.HmmSet;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.primitives.IntList;

/** How much each pdf occupies each frame of one utterance, on each {@link Side}. Sparse. */
@SuppressWarnings("EnumOrdinal") // the sides of a cell are neighbours in one array
public final class Occupancies {
  private static final int SIDES = Side.values().length;

  private final Cells cells = new Cells();
  private double[] weights = new double[SIDES * 1024];

  /** Adds a weight to frames {@code start} to {@code end - 1}. */
  public void add(Side side, int pdf, int start, int end, double weight) {
    for (int frame = start; frame < end; ) {
      int cell = cell(frame, pdf);
      for (int stop = Cells.tileEnd(frame, end); frame < stop; frame++) {
        weights[SIDES * cell++ + side.ordinal()] += weight;
      }
    }
  }

  public void add(Side side, Alignment path, HmmSet hmms, double weight) {
    path.forEachRun((state, start, end) -> add(side, hmms.pdf(state), start, end, weight));
  }

  /** Adds each arc's weight to its frames. Arcs that share a segment are summed first. */
  public void add(Side side, Lattice lattice, HmmSet hmms, double[] arcWeights) {
    double[] sums = new double[lattice.segments().size()];
    for (int arc = 0; arc < arcWeights.length; arc++) {
      sums[lattice.segment()[arc]] += arcWeights[arc];
    }
    for (int segment = 0; segment < sums.length; segment++) {
      double weight = sums[segment];
      if (weight == 0) continue;
      lattice
          .segments()
          .forEachRun(segment, (state, from, to) -> add(side, hmms.pdf(state), from, to, weight));
    }
  }

  public double get(Side side, int frame, int pdf) {
    return get(side, cell(frame, pdf));
  }

  /**
   * Removes what numerator and denominator have in common in each cell. Their difference stays, but
   * the denominator count, which sets the size of an update's step, shrinks.
   */
  public void cancel() {
    for (int at = 0; at < SIDES * cells.size(); at += SIDES) {
      double common = Math.min(weights[at], weights[at + 1]);
      weights[at] -= common;
      weights[at + 1] -= common;
    }
  }

  /** Removes some frames from numerator and denominator. */
  public void drop(BitSet frames) {
    for (int cell = 0; cell < cells.size(); cell++) {
      if (frames.get(cells.frame(cell))) Arrays.fill(weights, SIDES * cell, SIDES * cell + 2, 0);
    }
  }

  /** The cells whose weights on some sides come to more than a bound. */
  int[] cellsAbove(double bound, Side[] sides) {
    IntList found = new IntList();
    for (int cell = 0; cell < cells.size(); cell++) {
      double weight = 0;
      for (Side side : sides) weight += Math.abs(get(side, cell));
      if (weight > bound) found.add(cell);
    }
    return found.toArray();
  }

  Cells cells() {
    return cells;
  }

  double get(Side side, int cell) {
    return weights[SIDES * cell + side.ordinal()];
  }

  private int cell(int frame, int pdf) {
    int cell = cells.of(frame, pdf);
    if (SIDES * cells.size() > weights.length) weights = Arrays.copyOf(weights, 2 * weights.length);
    return cell;
  }
}
