package org.latticework.scorespace.features;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.latticework.acoustic.BlockScorer;
import org.latticework.acoustic.HmmSet;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.Paths;
import org.latticework.lattice.Realignment;
import org.latticework.lattice.Segments;
import org.latticework.lattice.TransitionScales;
import org.latticework.search.Weights;

/**
 * An utterance's lattice as a classifier gets it. Each segment has the likelihood of all the ways
 * through its HMM, and the graph scores have no transitions. Not thread-safe.
 */
public final class Audition {
  private final Hearing hearing;
  private final Lattice lattice;
  private final int[][] states;
  private final int[] byStart;
  private final double[] logLikelihoods;
  private final Alignment background;

  /** The lattice is one of our own decoder's. */
  public Audition(Lattice decoded, HmmSet hmms, BlockScorer scorer) {
    hearing = new Hearing(hmms, scorer);
    lattice = new Realignment(0, 1, TransitionScales.OWN).widen(decoded, hmms);
    Segments segments = lattice.segments();
    Map<List<Integer>, int[]> known = new HashMap<>();
    states =
        IntStream.range(0, segments.size())
            .mapToObj(s -> segments.states(s, hmms))
            .map(found -> known.computeIfAbsent(WeightClasses.key(found), absent -> found))
            .toArray(int[][]::new);
    byStart =
        IntStream.range(0, states.length)
            .boxed()
            .sorted(Comparator.comparingInt(s -> segments.start()[s]))
            .mapToInt(Integer::intValue)
            .toArray();
    logLikelihoods = new double[states.length];
    for (int s : byStart) {
      logLikelihoods[s] = hearing.logLikelihood(states[s], segments.start()[s], segments.end(s));
    }
    background = best(logLikelihoods, Weights.DEFAULT);
    hearing.centreOn(background);
  }

  public Hearing hearing() {
    return hearing;
  }

  public Lattice lattice() {
    return lattice;
  }

  /** Those of a segment's HMM. */
  public int[] states(int segment) {
    return states[segment];
  }

  /** The segments, in the order of their starts. */
  public int[] byStart() {
    return byStart;
  }

  /** For each segment. Not to be written. */
  public double[] logLikelihoods() {
    return logLikelihoods;
  }

  /** The path that features measure log-likelihoods from. */
  public Alignment background() {
    return background;
  }

  /** The best path, given each segment's unscaled score. */
  public Alignment best(double[] acoustic, Weights weights) {
    return Alignment.along(lattice, Paths.best(lattice, arcScores(lattice, acoustic, weights)));
  }

  /** Those of this lattice, or of another with its segments. */
  static double[] arcScores(Lattice lattice, double[] acoustic, Weights weights) {
    return lattice.arcScores(
        Arrays.stream(acoustic).map(score -> weights.acousticScale() * score).toArray(),
        weights.wordPenalty());
  }
}
