package org.latticework.search;

import java.io.Serializable;

/**
 * How much of the search space is kept. Beams are in natural-log units of the graph score, to which
 * acoustic scores are scaled.
 *
 * @param beam how far below a frame's best a hypothesis may fall
 * @param maxActive about how many HMMs may be active in a frame
 * @param latticeBeam how far below the best path the paths of the lattice may be
 */
public record Pruning(double beam, int maxActive, double latticeBeam) implements Serializable {

  /** The same search for the best path alone. */
  public Pruning withoutLattice() {
    return new Pruning(beam, maxActive, 0);
  }

  /**
   * With fewer HMMs active, a wider beam costs little. A search with no upper limit has no lower.
   */
  int minActive() {
    return maxActive == Integer.MAX_VALUE ? 0 : maxActive / 8;
  }

  Pruning widened(int factor) {
    int active = (int) Math.min(Integer.MAX_VALUE, (long) maxActive * factor);
    return new Pruning(beam * factor, active, latticeBeam);
  }
}
