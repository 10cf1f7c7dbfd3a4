package org.latticework.criterion;

import java.util.Arrays;
import org.latticework.lattice.Lattice;
import org.latticework.primitives.IntList;

/**
 * Forward-backward over a lattice's arcs and a {@link Sausage}'s positions (Povey 2004, 7.3.3). For
 * each position that an arc may end at and each arc before it, the best position to start from is
 * chosen once, for all the paths through the two.
 */
final class SausagePass {
  private final Symbols said;
  private final Lattice lattice;
  private final Sausage sausage;
  private final double insertion;
  private final double[] posteriors;
  private final double[] through;
  private final IntList[] arcsInto;

  /** The positions that each node may be at, both included. */
  private final int[] low;

  private final int[] high;

  /** By arc and position: the mean errors of the paths up to there, the arc's own included. */
  private final double[][] before;

  private final double[] errors;

  /**
   * Arcs with no posterior are left out. Nodes keep within a margin of the reference's position.
   */
  SausagePass(
      Symbols said,
      double[] posteriors,
      Sausage sausage,
      int[] positions,
      int margin,
      double insertion) {
    this.said = said;
    this.posteriors = posteriors;
    this.sausage = sausage;
    this.insertion = insertion;
    lattice = said.lattice();
    through = new double[lattice.nodeCount()];
    arcsInto = new IntList[through.length];
    Arrays.setAll(arcsInto, node -> new IntList());
    low = new int[through.length];
    high = new int[through.length];
    before = new double[posteriors.length][];
    errors = new double[sausage.size() + 1];
    for (int arc = 0; arc < posteriors.length; arc++) {
      if (posteriors[arc] == 0) continue;
      int node = lattice.target()[arc];
      through[node] += posteriors[arc];
      arcsInto[node].add(arc);
      int position = positions[said.end()[arc]];
      low[node] = node == lattice.endNode() ? sausage.size() : Math.max(0, position - margin);
      high[node] = Math.min(sausage.size(), position + margin);
    }
  }

  /** The accuracy is the number of slots less the errors. */
  Accuracy.Expected run() {
    for (int arc = 0; arc < posteriors.length; arc++) {
      if (posteriors[arc] > 0) forward(arc);
    }
    double mean = 0;
    for (int arc : arcsInto[lattice.endNode()].toArray()) mean += posteriors[arc] * before[arc][0];
    return new Accuracy.Expected(sausage.size() - mean, sausage.size(), slopes(mean));
  }

  private void forward(int arc) {
    int source = lattice.source()[arc];
    int target = lattice.target()[arc];
    before[arc] = new double[high[target] - low[target] + 1];
    for (int to = low[target]; to <= high[target]; to++) {
      sausage.errors(said.label()[arc], low[source], to, insertion, errors);
      double mean = source == 0 ? errors[0] : 0;
      for (int i = 0; i < arcsInto[source].size(); i++) {
        int earlier = arcsInto[source].get(i);
        int from = bestStart(earlier, to - low[source]);
        mean += posteriors[earlier] / through[source] * (before[earlier][from] + errors[from]);
      }
      before[arc][to - low[target]] = mean;
    }
  }

  /** Equation 7.22, summed over the arcs of each segment. */
  private double[] slopes(double mean) {
    // By arc and position: the posterior of ending there, and that times the errors still to come.
    double[][] mass = new double[posteriors.length][];
    double[][] after = new double[posteriors.length][];
    Arrays.setAll(mass, arc -> new double[posteriors[arc] > 0 ? before[arc].length : 0]);
    Arrays.setAll(after, arc -> new double[mass[arc].length]);
    for (int arc : arcsInto[lattice.endNode()].toArray()) mass[arc][0] = posteriors[arc];
    double[] slopes = new double[lattice.segments().size()];
    for (int arc = posteriors.length - 1; arc >= 0; arc--) {
      int source = lattice.source()[arc];
      for (int p = 0; p < mass[arc].length; p++) {
        if (mass[arc][p] == 0) continue;
        slopes[lattice.segment()[arc]] += mass[arc][p] * (mean - before[arc][p]) - after[arc][p];
        int to = low[lattice.target()[arc]] + p;
        sausage.errors(said.label()[arc], low[source], to, insertion, errors);
        for (int i = 0; i < arcsInto[source].size(); i++) {
          int earlier = arcsInto[source].get(i);
          int from = bestStart(earlier, to - low[source]);
          double share = posteriors[earlier] / through[source];
          mass[earlier][from] += share * mass[arc][p];
          after[earlier][from] += share * (after[arc][p] + mass[arc][p] * errors[from]);
        }
      }
    }
    return slopes;
  }

  /** Where an earlier arc had best end, up to a last place, given the errors of the next. */
  private int bestStart(int earlier, int last) {
    double[] own = before[earlier];
    int best = 0;
    for (int from = 1; from < own.length && from <= last; from++) {
      if (own[from] + errors[from] < own[best] + errors[best]) best = from;
    }
    return best;
  }
}
