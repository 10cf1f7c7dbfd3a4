package org.latticework.lattice;

import java.util.Arrays;
import org.latticework.acoustic.BlockScorer;
import org.latticework.acoustic.FrameScores;
import org.latticework.acoustic.HmmSet;

/** A lattice with one model's acoustic scores. */
public final class ScoredLattice {
  private final Lattice lattice;
  private final HmmSet hmms;
  private final FrameScores frames;
  private final double[] logLikelihoods;

  public ScoredLattice(Lattice lattice, HmmSet hmms, BlockScorer scorer) {
    this.lattice = lattice;
    this.hmms = hmms;
    frames = new FrameScores(scorer);
    logLikelihoods = logLikelihoods(lattice.segments());
  }

  public Lattice lattice() {
    return lattice;
  }

  public HmmSet hmms() {
    return hmms;
  }

  /** Each segment's acoustic log-likelihood times a scale, in a new array. */
  public double[] segmentScores(double acousticScale) {
    double[] scores = new double[logLikelihoods.length];
    for (int s = 0; s < scores.length; s++) scores[s] = acousticScale * logLikelihoods[s];
    return scores;
  }

  /** The score of any path through the same utterance, as the lattice would give it. */
  public double score(Alignment path, double acousticScale) {
    return path.graphScore() + acousticScale * Arrays.stream(logLikelihoods(path.phones())).sum();
  }

  private double[] logLikelihoods(Segments segments) {
    double[] sums = new double[segments.size()];
    for (int s = 0; s < sums.length; s++) {
      int segment = s;
      segments.forEachRun(
          s, (state, from, to) -> sums[segment] += frames.sum(from, to, hmms.pdf(state)));
    }
    return sums;
  }
}
