package org.latticework.lattice;

import static java.util.Objects.requireNonNull;
import static org.latticework.primitives.LogMath.LOG_ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes lattices with fewer or more paths. */
public final class Lattices {
  private Lattices() {}

  /** The arcs of the paths that score within a beam of the best, and only their segments. */
  public static Lattice pruned(Lattice lattice, double[] arcScores, double beam) {
    return joined(List.of(within(lattice, arcScores, beam)));
  }

  /** Some arcs of a lattice, which make whole paths. */
  private record Part(Lattice lattice, BitSet arcs) {}

  private static Part within(Lattice lattice, double[] arcScores, double beam) {
    int[] source = lattice.source();
    int[] target = lattice.target();
    double[] before = new double[lattice.nodeCount()];
    Arrays.fill(before, 1, before.length, LOG_ZERO);
    for (int arc = 0; arc < source.length; arc++) {
      before[target[arc]] = Math.max(before[target[arc]], before[source[arc]] + arcScores[arc]);
    }

    // How far the best path through each node is behind. On the best of all that is exactly 0.
    double[] behind = new double[before.length];
    Arrays.fill(behind, 0, lattice.endNode(), Double.POSITIVE_INFINITY);
    BitSet kept = new BitSet();
    for (int arc = source.length - 1; arc >= 0; arc--) {
      double own =
          behind[target[arc]] + (before[target[arc]] - (before[source[arc]] + arcScores[arc]));
      if (!Double.isFinite(own) || own > beam) continue;
      kept.set(arc);
      behind[source[arc]] = Math.min(behind[source[arc]], own);
    }
    return new Part(lattice, kept);
  }

  /** The paths of one lattice, and those of another whose phones and words are not among them. */
  public static Lattice union(Lattice first, Lattice second) {
    Follower follower = new Follower(first);
    Lattice others =
        Unfolded.of(
                second,
                (set, arc) -> {
                  int next = follower.after(set, second.phone(arc), second.word()[arc]);
                  return second.target()[arc] == second.endNode() && follower.ends(next)
                      ? Unfolded.REFUSED
                      : next;
                })
            .lattice();
    return joined(
        Stream.of(first, others).map(all -> within(all, new double[all.arcCount()], 0)).toList());
  }

  /** Puts the paths of some parts between one start and one end. Equal segments become one. */
  private static Lattice joined(List<Part> parts) {
    int[][] numbers = new int[parts.size()][];
    int end = 1;
    for (int i = 0; i < numbers.length; i++) {
      Lattice lattice = parts.get(i).lattice();
      numbers[i] = new int[lattice.nodeCount()];
      for (int arc : parts.get(i).arcs().stream().toArray()) {
        int source = lattice.source()[arc];
        if (source > 0 && numbers[i][source] == 0) numbers[i][source] = end++;
      }
    }
    Lattice.Builder arcs = new Lattice.Builder();
    Segments.Builder segments = new Segments.Builder();
    Map<List<Integer>, Integer> known = new HashMap<>();
    for (int i = 0; i < numbers.length; i++) {
      Lattice lattice = parts.get(i).lattice();
      numbers[i][lattice.endNode()] = end;
      for (int arc : parts.get(i).arcs().stream().toArray()) {
        int old = lattice.segment()[arc];
        List<Integer> runs = new ArrayList<>();
        lattice
            .segments()
            .forEachRun(old, (state, from, to) -> runs.addAll(List.of(state, from, to)));
        arcs.add(
            numbers[i][lattice.source()[arc]],
            numbers[i][lattice.target()[arc]],
            lattice.word()[arc],
            lattice.graphScore()[arc],
            known.computeIfAbsent(runs, absent -> segments.copy(lattice.segments(), old)));
      }
    }
    return arcs.build(end + 1, segments.build());
  }

  /** Numbers the sets of nodes that phones and words lead to. Set 0 is the start. */
  private static final class Follower {
    private final Lattice lattice;
    private final int[] firstArc;
    private final List<BitSet> sets = new ArrayList<>();
    private final Map<BitSet, Integer> numbers = new HashMap<>();

    Follower(Lattice lattice) {
      this.lattice = lattice;
      firstArc = lattice.firstArcs();
      sets.add(BitSet.valueOf(new long[] {1}));
    }

    int after(int set, int phone, int word) {
      BitSet next = new BitSet();
      BitSet nodes = sets.get(set);
      for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
        for (int arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
          if (lattice.phone(arc) == phone && lattice.word()[arc] == word) {
            next.set(lattice.target()[arc]);
          }
        }
      }
      if (numbers.putIfAbsent(next, sets.size()) == null) sets.add(next);
      return requireNonNull(numbers.get(next));
    }

    boolean ends(int set) {
      return sets.get(set).get(lattice.endNode());
    }
  }
}
