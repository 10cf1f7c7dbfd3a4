package org.latticework.acoustic;

import static org.latticework.kernel.Kernel.BLOCK;

import java.util.Arrays;

/**
 * The (frame, pdf) pairs of one utterance that have been scored, each once, with their Gaussians'
 * posteriors. They are asked for pdf by pdf: {@link #begin}, then {@link #cell} for each frame,
 * then {@link #finish}. That fills the kernel's lanes with frames from all over the utterance.
 */
public final class ScoredCells {
  private static final int NONE = -1;

  /** A lattice of usual depth has about this many cells a frame. */
  private static final int USUAL_CELLS = 3;

  private final BlockScorer scorer;
  private final int[] lastOfPdf;
  private final int[] cellOfFrame; // never cleared: an entry counts if it is marked
  private final int[] markOfFrame;
  private final float[] lanes = new float[BLOCK];
  private int[] frames;
  private int[] earlier; // the cell of the same pdf before it
  private int[] offsets;
  private float[] scores;
  private float[] posteriors = new float[0];
  private int size;
  private int scored;
  private int pdf;
  private int mark;

  ScoredCells(BlockScorer scorer) {
    this.scorer = scorer;
    lastOfPdf = new int[scorer.mixtures().pdfCount()];
    Arrays.fill(lastOfPdf, NONE);
    cellOfFrame = new int[scorer.features().frames()];
    markOfFrame = new int[cellOfFrame.length];
    frames = new int[USUAL_CELLS * cellOfFrame.length];
    earlier = new int[frames.length];
    offsets = new int[frames.length + 1];
    scores = new float[frames.length];
  }

  /** The log-likelihood of each run. */
  public double[] sums(Runs runs) {
    double[] sums = new double[runs.size()];
    int[] order = runs.byPdf();
    for (int from = 0, to; from < order.length; from = to) {
      to = runs.endOfPdf(order, from);
      begin(runs.pdf(order[from]));
      for (int i = from; i < to; i++) {
        for (int frame = runs.start(order[i]), end = runs.end(order[i]); frame < end; frame++) {
          cell(frame);
        }
      }
      finish();
      for (int i = from; i < to; i++) {
        double sum = 0;
        for (int frame = runs.start(order[i]), end = runs.end(order[i]); frame < end; frame++) {
          sum += scores[cellOfFrame[frame]];
        }
        sums[order[i]] = sum;
      }
    }
    return sums;
  }

  public void begin(int nextPdf) {
    pdf = nextPdf;
    mark++;
    for (int cell = lastOfPdf[pdf]; cell != NONE; cell = earlier[cell]) {
      cellOfFrame[frames[cell]] = cell;
      markOfFrame[frames[cell]] = mark;
    }
  }

  /** The number of a frame's cell in the pdf that was begun. */
  public int cell(int frame) {
    if (markOfFrame[frame] == mark) return cellOfFrame[frame];
    if (size == frames.length) grow();
    frames[size] = frame;
    earlier[size] = lastOfPdf[pdf];
    lastOfPdf[pdf] = size;
    markOfFrame[frame] = mark;
    cellOfFrame[frame] = size;
    return size++;
  }

  /** Scores the cells that are new. */
  public void finish() {
    if (scored == size) return;
    int gaussians = scorer.mixtures().get(pdf).size();
    int needed = Math.addExact(offsets[scored], Math.multiplyExact(size - scored, gaussians));
    if (needed > posteriors.length) {
      long usual = (long) frames.length * scorer.mixtures().gaussianCount() / lastOfPdf.length;
      posteriors =
          Arrays.copyOf(
              posteriors,
              (int)
                  Math.min(
                      Integer.MAX_VALUE - BLOCK,
                      Math.max(usual + usual / 4, needed + needed / 2L)));
    }
    while (scored < size) {
      int count = Math.min(BLOCK, size - scored);
      scorer.score(pdf, frames, scored, count, lanes);
      scorer.copyPosteriors(gaussians, count, posteriors, offsets[scored]);
      for (int lane = 0; lane < count; lane++, scored++) {
        scores[scored] = lanes[lane];
        offsets[scored + 1] = offsets[scored] + gaussians;
      }
    }
  }

  public float score(int cell) {
    return scores[cell];
  }

  /** Where a cell's Gaussians start among the {@link #posteriors}. */
  public int offset(int cell) {
    return offsets[cell];
  }

  /** Those of all the cells so far. Not to be written. */
  public float[] posteriors() {
    return posteriors;
  }

  private void grow() {
    frames = Arrays.copyOf(frames, 2 * size);
    earlier = Arrays.copyOf(earlier, 2 * size);
    offsets = Arrays.copyOf(offsets, 2 * size + 1);
    scores = Arrays.copyOf(scores, 2 * size);
  }
}
