package org.latticework.lattice;

import org.latticework.acoustic.FrameScores;
import org.latticework.acoustic.HmmSet;

/** Each segment keeps to the runs of states that it was stored with. */
final class FixedInteriors implements Interiors {
  private final Segments segments;
  private final HmmSet hmms;
  private final double[] logLikelihoods;

  FixedInteriors(Segments segments, HmmSet hmms, FrameScores frames) {
    this.segments = segments;
    this.hmms = hmms;
    double[] sums = new double[segments.size()];
    for (int s = 0; s < sums.length; s++) {
      int segment = s;
      segments.forEachRun(
          s, (state, from, to) -> sums[segment] += frames.sum(from, to, hmms.pdf(state)));
    }
    logLikelihoods = sums;
  }

  @Override
  public double[] scores(double acousticScale) {
    double[] scores = new double[logLikelihoods.length];
    for (int s = 0; s < scores.length; s++) scores[s] = acousticScale * logLikelihoods[s];
    return scores;
  }

  @Override
  public void spread(double[] weights, Visitor visitor) {
    for (int s = 0; s < weights.length; s++) {
      if (weights[s] != 0) segments.spread(s, hmms, weights[s], visitor);
    }
  }
}
