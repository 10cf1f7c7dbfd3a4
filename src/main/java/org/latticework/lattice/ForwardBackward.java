package org.latticework.lattice;

import static org.latticework.primitives.LogMath.LOG_ZERO;

import java.util.Arrays;
import org.latticework.primitives.LogMath;

/**
 * The sum over a lattice's paths (Povey 2004, section 5.1).
 *
 * @param logTotal the log of the summed path probabilities; minus infinity if there is no path
 * @param arcPosteriors each arc's share of that sum; 0 on dead ends
 */
public record ForwardBackward(double logTotal, double[] arcPosteriors) {

  public static ForwardBackward of(Lattice lattice, double[] arcScores) {
    int[] source = lattice.source();
    int[] target = lattice.target();
    double[] alpha = new double[lattice.nodeCount()];
    Arrays.fill(alpha, 1, alpha.length, LOG_ZERO);
    for (int arc = 0; arc < source.length; arc++) {
      alpha[target[arc]] = LogMath.add(alpha[target[arc]], alpha[source[arc]] + arcScores[arc]);
    }

    // No betas are needed: a node's posterior divides among its arcs in as its alpha does.
    double[] posteriors = new double[source.length];
    double[] nodePosteriors = new double[alpha.length];
    double logTotal = alpha[lattice.endNode()];
    nodePosteriors[lattice.endNode()] = logTotal == LOG_ZERO ? 0 : 1;
    for (int arc = source.length - 1; arc >= 0; arc--) {
      if (nodePosteriors[target[arc]] == 0) continue;
      double share = Math.exp(alpha[source[arc]] + arcScores[arc] - alpha[target[arc]]);
      posteriors[arc] = share * nodePosteriors[target[arc]];
      nodePosteriors[source[arc]] += posteriors[arc];
    }
    return new ForwardBackward(logTotal, posteriors);
  }

  /** Whether there is no path. */
  public boolean isEmpty() {
    return logTotal == LOG_ZERO;
  }
}
