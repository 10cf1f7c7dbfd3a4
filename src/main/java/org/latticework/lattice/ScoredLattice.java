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
  private final Interiors interiors;

  /**
   * A path through the same utterance, scored as the lattice's own are.
   *
   * @param score without the path's graph score
   * @param posteriors of the segments that the interiors belong to
   */
  public record Path(double score, Interiors interiors, double[] posteriors) {
    public void spread(double weight, Interiors.Visitor visitor) {
      double[] weights = new double[posteriors.length];
      Arrays.setAll(weights, s -> weight * posteriors[s]);
      interiors.spread(weights, visitor);
    }
  }

  public ScoredLattice(Lattice lattice, HmmSet hmms, BlockScorer scorer) {
    this.lattice = lattice;
    this.hmms = hmms;
    frames = new FrameScores(scorer);
    interiors = new FixedInteriors(lattice.segments(), hmms, frames);
  }

  public Lattice lattice() {
    return lattice;
  }

  public HmmSet hmms() {
    return hmms;
  }

  public Interiors interiors() {
    return interiors;
  }

  /** Each segment's acoustic log-likelihood times a scale, in a new array. */
  public double[] segmentScores(double acousticScale) {
    return interiors.scores(acousticScale);
  }

  /** The score of any path through the same utterance, as the lattice would give it. */
  public double score(Alignment path, double acousticScale) {
    return path.graphScore() + path(path, acousticScale).score();
  }

  public Path path(Alignment path, double acousticScale) {
    Interiors own = new FixedInteriors(path.phones(), hmms, frames);
    double[] posteriors = new double[path.size()];
    Arrays.fill(posteriors, 1);
    return new Path(acousticScale * Arrays.stream(own.scores(1)).sum(), own, posteriors);
  }
}
