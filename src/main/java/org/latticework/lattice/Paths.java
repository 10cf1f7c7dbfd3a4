package org.latticework.lattice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.latticework.primitives.IntList;
import org.latticework.primitives.Interner;
import org.latticework.primitives.LogMath;

/** Questions about single paths of a lattice. */
public final class Paths {
  private Paths() {}

  /** The arcs of the path with the highest score; none if there is no path. */
  public static int[] best(Lattice lattice, double[] arcScores) {
    double[] best = new double[lattice.nodeCount()];
    Arrays.fill(best, 1, best.length, LogMath.LOG_ZERO);
    int[] arcInto = new int[best.length];
    for (int arc = 0; arc < arcScores.length; arc++) {
      int target = lattice.target()[arc];
      double score = best[lattice.source()[arc]] + arcScores[arc];
      if (score > best[target]) {
        best[target] = score;
        arcInto[target] = arc;
      }
    }
    if (best[lattice.endNode()] == LogMath.LOG_ZERO) return new int[0];
    IntList backwards = new IntList();
    for (int node = lattice.endNode(); node != 0; node = lattice.source()[arcInto[node]]) {
      backwards.add(arcInto[node]);
    }
    int[] arcs = new int[backwards.size()];
    Arrays.setAll(arcs, i -> backwards.get(arcs.length - 1 - i));
    return arcs;
  }

  /** Whether some path has the alignment's phones and words, at whatever times. */
  public static boolean contains(Lattice lattice, Alignment path) {
    Interner reached = new Interner(); // of (node, phones matched)
    reached.intern(Interner.pair(0, 0));
    for (int i = 0; i < reached.size(); i++) {
      int node = reached.high(i);
      int matched = reached.low(i);
      if (matched == path.size()) continue;
      for (int arc = firstArcFrom(lattice, node); leaves(lattice, arc, node); arc++) {
        if (lattice.phone(arc) == path.phone(matched)
            && lattice.word()[arc] == path.word()[matched]) {
          reached.intern(Interner.pair(lattice.target()[arc], matched + 1));
        }
      }
    }
    return reached.find(Interner.pair(lattice.endNode(), path.size())) != Interner.ABSENT;
  }

  /** A lattice of the paths that do not have these words. It shares the segments. */
  public static Lattice without(Lattice lattice, int[] words) {
    int strayed =
        words.length + 1; // in place of the number of words matched, once one has differed
    TreeSet<Long> reached = new TreeSet<>(Set.of(Interner.pair(0, 0))); // of (node, matched)
    List<long[]> steps = new ArrayList<>(); // from, to, arc
    long end = Interner.pair(lattice.endNode(), strayed);
    for (int arc = 0; arc < lattice.arcCount(); arc++) {
      int source = lattice.source()[arc];
      int word = lattice.word()[arc];
      for (long from :
          List.copyOf(reached.subSet(Interner.pair(source, 0), Interner.pair(source + 1, 0)))) {
        int matched = (int) from;
        if (word != Lattice.NO_WORD) {
          matched = matched < words.length && words[matched] == word ? matched + 1 : strayed;
        }
        boolean ends = lattice.target()[arc] == lattice.endNode();
        if (ends && matched == words.length) continue;
        long to = ends ? end : Interner.pair(lattice.target()[arc], matched);
        reached.add(to);
        steps.add(new long[] {from, to, arc});
      }
    }
    reached.add(end);
    Interner nodes = new Interner();
    reached.forEach(nodes::intern);
    Lattice.Builder arcs = new Lattice.Builder();
    for (long[] step : steps) {
      int arc = (int) step[2];
      arcs.add(
          nodes.find(step[0]),
          nodes.find(step[1]),
          lattice.word()[arc],
          lattice.graphScore()[arc],
          lattice.segment()[arc]);
    }
    return arcs.build(nodes.size(), lattice.segments());
  }

  private static int firstArcFrom(Lattice lattice, int node) {
    int arc = Arrays.binarySearch(lattice.source(), node);
    if (arc < 0) return lattice.arcCount();
    while (arc > 0 && leaves(lattice, arc - 1, node)) arc--;
    return arc;
  }

  private static boolean leaves(Lattice lattice, int arc, int node) {
    return arc < lattice.arcCount() && lattice.source()[arc] == node;
  }
}
