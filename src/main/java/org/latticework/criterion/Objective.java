package org.latticework.criterion;

import java.io.Serializable;
import java.util.BitSet;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.ForwardBackward;
import org.latticework.primitives.LogMath;

/**
 * A criterion's value on some utterances, with counts of the trouble that their lattices gave.
 *
 * @param withoutReference lattices that lack the reference's path
 * @param withoutPath lattices that have no complete path at all
 * @param droppedFrames frames left out because no competitor is in the reference's pdf there
 */
public record Objective(
    double total,
    long frames,
    long utterances,
    long withoutReference,
    long withoutPath,
    long droppedFrames)
    implements Serializable {
  public static final Objective NONE = new Objective(0, 0, 0, 0, 0, 0);

  /** Of one utterance, given the sum over its whole lattice. */
  static Objective of(
      double value, Alignment reference, boolean lacking, ForwardBackward lattice, BitSet dropped) {
    boolean pathless = lattice.logTotal() == LogMath.LOG_ZERO;
    return new Objective(
        value, reference.frames(), 1, lacking ? 1 : 0, pathless ? 1 : 0, dropped.cardinality());
  }

  public double perFrame() {
    return total / Math.max(1, frames);
  }

  public Objective plus(Objective other) {
    return new Objective(
        total + other.total,
        frames + other.frames,
        utterances + other.utterances,
        withoutReference + other.withoutReference,
        withoutPath + other.withoutPath,
        droppedFrames + other.droppedFrames);
  }
}
