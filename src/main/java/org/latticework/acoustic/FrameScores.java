package org.latticework.acoustic;

import static org.latticework.kernel.Kernel.BLOCK;

import java.util.Arrays;

/** Log-likelihoods in any order of frames. Each (frame, pdf) is scored once, when first needed. */
public final class FrameScores {
  private final BlockScorer scorer;
  private final Cells cells = new Cells();
  private float[] scores = new float[64 * BLOCK];

  public FrameScores(BlockScorer scorer) {
    this.scorer = scorer;
  }

  public float get(int frame, int pdf) {
    int cell = scored(frame, pdf);
    return scores[cell];
  }

  /** The sum over frames {@code start} to {@code end - 1}. */
  public double sum(int start, int end, int pdf) {
    double sum = 0;
    for (int frame = start; frame < end; ) {
      int cell = scored(frame, pdf);
      for (int stop = Cells.tileEnd(frame, end); frame < stop; frame++) sum += scores[cell++];
    }
    return sum;
  }

  private int scored(int frame, int pdf) {
    int known = cells.size();
    int cell = cells.of(frame, pdf);
    if (cell >= known) {
      if (known == scores.length) scores = Arrays.copyOf(scores, 2 * known);
      scorer.score(pdf, frame / BLOCK, scores, known);
    }
    return cell;
  }
}
