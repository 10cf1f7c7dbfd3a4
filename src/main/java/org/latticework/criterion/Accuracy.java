package org.latticework.criterion;

import java.io.Serializable;
import org.latticework.acoustic.HmmSet;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.ForwardBackward;
import org.latticework.lattice.Lattice;

/** A measure of how right a path is, which can be averaged over all the paths of a lattice. */
public interface Accuracy extends Serializable {
  /**
   * The mean accuracy of a lattice's paths, each weighted by its posterior.
   *
   * @param symbols the accuracy of the reference itself
   * @param slopes the derivative of the mean in each segment's score
   */
  record Expected(double mean, int symbols, double[] slopes) {
    /**
     * Where a path's accuracy is the sum of its arcs' (Povey 2004, 7.2.2). An arc's slope is its
     * posterior, times the mean accuracy of the paths through it less that of all paths.
     */
    static Expected ofSums(
        Lattice lattice, double[] segmentScores, double[] arcAccuracies, int symbols) {
      int[] source = lattice.source();
      int[] target = lattice.target();
      double[] posteriors =
          ForwardBackward.of(lattice, lattice.arcScores(segmentScores, 0)).arcPosteriors();
      double[] through = new double[lattice.nodeCount()];
      for (int arc = 0; arc < source.length; arc++) through[target[arc]] += posteriors[arc];
      through[0] = 1;

      // The mean accuracy of the paths through each node: up to it, and from it on.
      double[] before = new double[through.length];
      double[] after = new double[through.length];
      for (int arc = 0; arc < source.length; arc++) {
        if (posteriors[arc] == 0) continue;
        double share = posteriors[arc] / through[target[arc]];
        before[target[arc]] += share * (before[source[arc]] + arcAccuracies[arc]);
      }
      double mean = before[lattice.endNode()];
      double[] slopes = new double[segmentScores.length];
      for (int arc = source.length - 1; arc >= 0; arc--) {
        if (posteriors[arc] == 0 || through[source[arc]] == 0) continue;
        double onward = arcAccuracies[arc] + after[target[arc]];
        after[source[arc]] += posteriors[arc] / through[source[arc]] * onward;
        slopes[lattice.segment()[arc]] += posteriors[arc] * (before[source[arc]] + onward - mean);
      }
      return new Expected(mean, symbols, slopes);
    }
  }

  /** For a lattice that has a path. A path's score is its graph score plus its segments' scores. */
  Expected expect(Lattice lattice, double[] segmentScores, Alignment reference, HmmSet hmms);
}
