package org.latticework.statistics;

import static org.latticework.kernel.Kernel.BLOCK;

import java.util.Set;
import org.latticework.acoustic.BlockScorer;
import org.latticework.acoustic.Cells;
import org.latticework.acoustic.Mixtures;
import org.latticework.frontend.Features;
import org.latticework.kernel.Kernels;
import org.latticework.primitives.FloatList;
import org.latticework.primitives.IntList;

/**
 * An utterance's occupancies, divided among the Gaussians of their pdfs. It is a list of
 * <em>entries</em>, one for each (frame, pdf) that has any weight. They are computed once, however
 * many statistics then read them.
 */
public final class GaussianPosteriors {
  /** Below this an occupancy is what rounding left of a cancellation. */
  private static final double NEGLIGIBLE = 1e-9;

  private final Occupancies occupancies;
  private final BlockScorer scorer;
  private final IntList cells = new IntList();
  private final IntList offsets = new IntList();
  private final float[] posteriors;
  private double logLikelihood;

  /** Has entries for the cells that have weight on any of the given sides. */
  public GaussianPosteriors(Occupancies occupancies, BlockScorer scorer, Set<Side> sides) {
    this.occupancies = occupancies;
    this.scorer = scorer;
    Side[] wanted = sides.toArray(Side[]::new);
    Cells all = occupancies.cells();
    FloatList shares = new FloatList();
    float[] scores = new float[BLOCK];
    int scoredTile = -1;
    for (int cell = 0; cell < all.size(); cell++) {
      double weight = 0;
      for (Side side : wanted) weight += Math.abs(occupancies.get(side, cell));
      if (weight < NEGLIGIBLE) continue;
      int pdf = all.pdf(cell);
      int frame = all.frame(cell);
      if (cell / BLOCK != scoredTile) scorer.score(pdf, frame / BLOCK, scores, 0);
      scoredTile = cell / BLOCK;
      logLikelihood += occupancies.get(Side.NUMERATOR, cell) * scores[frame % BLOCK];
      cells.add(cell);
      offsets.add(shares.size());
      int gaussians = scorer.mixtures().get(pdf).size();
      for (int g = 0; g < gaussians; g++) shares.add(scorer.posterior(g, frame));
    }
    posteriors = shares.toArray();
  }

  /** The model that the posteriors come from. */
  public Mixtures mixtures() {
    return scorer.mixtures();
  }

  /** The features that they were computed on. */
  public Features features() {
    return scorer.features();
  }

  /** The sum of the entries' log-likelihoods, weighted by their numerator occupancies. */
  double logLikelihood() {
    return logLikelihood;
  }

  public int size() {
    return cells.size();
  }

  public int frame(int entry) {
    return occupancies.cells().frame(cells.get(entry));
  }

  public int pdf(int entry) {
    return occupancies.cells().pdf(cells.get(entry));
  }

  public double occupancy(Side side, int entry) {
    return occupancies.get(side, cells.get(entry));
  }

  /** Adds {@code weight * posterior * powers} to the row of each Gaussian of an entry's pdf. */
  void accumulate(int entry, double weight, double[] powers, double[] rows) {
    Kernels.best().accumulate(rows, powers, posteriors, offsets.get(entry), weight);
  }
}
