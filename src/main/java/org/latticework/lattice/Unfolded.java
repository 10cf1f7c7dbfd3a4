package org.latticework.lattice;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.latticework.primitives.IntList;
import org.latticework.primitives.Interner;

/**
 * A lattice whose nodes have been split, so that each remembers something of the paths that lead to
 * it. It shares the segments of the lattice that it came from.
 *
 * @param memory for each arc, what its source remembers
 */
public record Unfolded(Lattice lattice, int[] memory) {
  /** In place of a memory, for an arc that is not to be taken. */
  public static final int REFUSED = -1;

  /**
   * Unfolds from a start that remembers 0. All paths still end in one node.
   *
   * @param step from a memory and an arc of the given lattice, the memory after the arc
   */
  public static Unfolded of(Lattice lattice, IntBinaryOperator step) {
    Interner states = new Interner(); // of (node, memory)
    IntList[] atNode = new IntList[lattice.nodeCount()];
    Arrays.setAll(atNode, node -> new IntList());
    atNode[0].add(states.intern(Interner.pair(0, 0)));
    atNode[lattice.endNode()].add(states.intern(Interner.pair(lattice.endNode(), 0)));
    IntList steps = new IntList(); // from, to and arc of each
    int[] firstArc = lattice.firstArcs();
    for (int node = 0; node < atNode.length; node++) {
      for (int from : atNode[node].toArray()) {
        for (int arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
          int memory = step.applyAsInt(states.low(from), arc);
          if (memory == REFUSED) continue;
          int target = lattice.target()[arc];
          int known = states.size();
          int to = states.intern(Interner.pair(target, target == lattice.endNode() ? 0 : memory));
          if (to == known) atNode[target].add(to);
          steps.add(from);
          steps.add(to);
          steps.add(arc);
        }
      }
    }
    int[] number = new int[states.size()];
    int count = 0;
    for (IntList own : atNode) {
      for (int state : own.toArray()) number[state] = count++;
    }
    Lattice.Builder arcs = new Lattice.Builder();
    int[] memory = new int[steps.size() / 3];
    for (int i = 0; i < memory.length; i++) {
      int from = steps.get(3 * i);
      int arc = steps.get(3 * i + 2);
      memory[i] = states.low(from);
      arcs.add(
          number[from],
          number[steps.get(3 * i + 1)],
          lattice.word()[arc],
          lattice.graphScore()[arc],
          lattice.segment()[arc]);
    }
    return new Unfolded(arcs.build(count, lattice.segments()), memory);
  }
}
