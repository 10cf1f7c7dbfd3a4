package org.latticework.statistics;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.Cells;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Topology;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Interiors;
import org.latticework.primitives.IntList;

/**
 * How much each pdf occupies each frame of one utterance, on each {@link Side}. Sparse.
 *
 * <p>Occupancies {@linkplain #byTransition by transition} have finer cells, and so less to cancel.
 */
@SuppressWarnings("EnumOrdinal") // the sides of a cell are neighbours in one array
public final class Occupancies {
  private static final Side[] ALL_SIDES = Side.values();
  private static final int SIDES = ALL_SIDES.length;

  private final Cells cells = new Cells();
  private double[] weights = new double[SIDES * 1024];

  /** If positive, a cell's unit is not a pdf but {@code state * stride + next position}. */
  private final int stride;

  private final @Nullable TransitionCounts transitions;

  /** Receives some frames of a pdf, or of a transition. */
  @FunctionalInterface
  private interface UnitVisitor {
    void visit(int unit, int start, int end, double weight);
  }

  public Occupancies() {
    this(0, null);
  }

  /** Occupancies that also count the transitions of what is {@linkplain #on shown} to them. */
  public Occupancies(@Nullable TransitionCounts transitions) {
    this(0, transitions);
  }

  private Occupancies(int stride, @Nullable TransitionCounts transitions) {
    this.stride = stride;
    this.transitions = transitions;
  }

  /**
   * Empty occupancies with a cell for each frame and transition, to be {@linkplain #addAll added}
   * to these. As in Kaldi's graphs, the first frame of a run has the transition that ends the run,
   * and the others have the self-loop.
   */
  public Occupancies byTransition(HmmSet hmms) {
    return new Occupancies(
        1 + hmms.topologies().stream().mapToInt(Topology::size).max().orElseThrow(), transitions);
  }

  /** Empty occupancies with cells of the same kind. They count no transitions. */
  public Occupancies emptyCopy() {
    return new Occupancies(stride, null);
  }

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
    path.spread(hmms, weight, on(side, hmms));
  }

  /** What adds the weights that it is shown to one side. */
  public Interiors.Visitor on(Side side, HmmSet hmms) {
    Interiors.Visitor adder =
        inUnits(hmms, (unit, start, end, weight) -> add(side, unit, start, end, weight));
    if (transitions == null) return adder;
    Interiors.Visitor counter = transitions.on(side, hmms);
    return (state, next, start, end, weight) -> {
      adder.visit(state, next, start, end, weight);
      counter.visit(state, next, start, end, weight);
    };
  }

  private Interiors.Visitor inUnits(HmmSet hmms, UnitVisitor units) {
    if (stride == 0) {
      return (state, next, start, end, weight) -> units.visit(hmms.pdf(state), start, end, weight);
    }
    return (state, next, start, end, weight) -> {
      units.visit(state * stride + next, start, start + 1, weight);
      units.visit(state * stride + hmms.state(state).position(), start + 1, end, weight);
    };
  }

  /** Adds each side of other occupancies to the same side of these, which are by pdf. */
  public void addAll(Occupancies other, HmmSet hmms) {
    for (int cell = 0; cell < other.cells.size(); cell++) {
      for (Side side : ALL_SIDES) {
        double weight = other.get(side, cell);
        if (weight == 0) continue;
        int frame = other.cells.frame(cell);
        int unit = other.cells.pdf(cell);
        add(
            side,
            other.stride == 0 ? unit : hmms.pdf(unit / other.stride),
            frame,
            frame + 1,
            weight);
      }
    }
  }

  public double get(Side side, int frame, int pdf) {
    return get(side, cell(frame, pdf));
  }

  /** The frames on which a path's cell has no weight on one side. */
  public BitSet framesWithout(Side side, Alignment path, HmmSet hmms) {
    BitSet frames = new BitSet();
    UnitVisitor check =
        (unit, start, end, weight) -> {
          for (int frame = start; frame < end; frame++) {
            if (get(side, frame, unit) == 0) frames.set(frame);
          }
        };
    path.spread(hmms, 1, inUnits(hmms, check));
    return frames;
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
