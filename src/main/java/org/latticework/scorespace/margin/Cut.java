package org.latticework.scorespace.margin;

import java.io.Serializable;

/**
 * The constraint {@code w . direction >= loss - slack}, summed over the worst rivals of some
 * examples. The loss is less the margin that the HMM gives by itself. Not thread-safe.
 *
 * @param <D> the right features less the rivals'
 */
public final class Cut<D extends Direction<D>> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final D direction;
  private double loss;
  private long symbols;

  public Cut(D empty) {
    direction = empty;
  }

  public D direction() {
    return direction;
  }

  public double loss() {
    return loss;
  }

  /** The phones or words that it was summed over. */
  public long symbols() {
    return symbols;
  }

  void count(double more, int moreSymbols) {
    loss += more;
    symbols += moreSymbols;
  }

  /** Adds in place, and returns this. */
  public Cut<D> merge(Cut<D> other) {
    direction.add(other.direction, 1);
    loss += other.loss;
    symbols += other.symbols;
    return this;
  }
}
