package org.latticework.lattice;

import org.latticework.acoustic.FrameScores;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Runs;

/** Each segment keeps to the runs of states that it was stored with. */
final class FixedInteriors implements Interiors {
  private final Segments segments;
  private final HmmSet hmms;
  private final double[] logLikelihoods;

  FixedInteriors(Segments segments, HmmSet hmms, FrameScores frames) {
    this.segments = segments;
    this.hmms = hmms;
    Runs runs = new Runs(segments.runState().length);
    int[] firstRun = segments.firstRun();
    for (int s = 0; s < segments.size(); s++) {
      for (int run = firstRun[s], frame = segments.start()[s];
          run < firstRun[s + 1];
          frame += segments.runLength()[run++]) {
        runs.add(hmms.pdf(segments.runState()[run]), frame, frame + segments.runLength()[run]);
      }
    }
    double[] sums = frames.scorer().cells().sums(runs);
    logLikelihoods = new double[segments.size()];
    for (int s = 0; s < segments.size(); s++) {
      for (int run = firstRun[s]; run < firstRun[s + 1]; run++) logLikelihoods[s] += sums[run];
    }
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
