package org.latticework.acoustic;

import static org.latticework.kernel.Kernel.BLOCK;

import java.util.Arrays;
import org.latticework.primitives.IntList;

/**
 * The (frame, pdf) pairs of one utterance that have been scored, each once, with their Gaussians'
 * posteriors. They are listed pdf by pdf, with {@link #begin} and then {@link #cell} for each
 * frame, and {@link #finish} scores the new ones. That fills the kernel's lanes with frames from
 * all over the utterance.
 */
public final class ScoredCells {
  private static final int NONE = -1;

  /** A lattice of usual depth has about this many cells a frame. */
  private static final int USUAL_CELLS = 3;

  private final BlockScorer scorer;
  private final int[] lastOfPdf;
  private final int[] cellOfFrame; // never cleared: an entry counts if it is marked
  private final int[] markOfFrame;
  private final IntList unscored = new IntList(); // pairs of a pdf and its first new cell
  private int[] frames;
  private int[] earlier; // the cell of the same pdf before it
  private int[] offsets = {0};
  private float[] scores = new float[0];
  private float[] posteriors = new float[0];
  private int size;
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
  }

  /** The log-likelihood of each run. */
  public double[] sums(Runs runs) {
    int[] order = runs.byPdf();
    int[] cells = new int[runs.frames()]; // of each run in turn
    int at = 0;
    for (int i = 0; i < order.length; i++) {
      if (i == 0 || runs.pdf(order[i]) != pdf) begin(runs.pdf(order[i]));
      for (int frame = runs.start(order[i]), end = runs.end(order[i]); frame < end; frame++) {
        cells[at++] = cell(frame);
      }
    }
    finish();
    double[] sums = new double[order.length];
    at = 0;
    for (int run : order) {
      double sum = 0;
      for (int end = at + runs.end(run) - runs.start(run); at < end; at++) sum += scores[cells[at]];
      sums[run] = sum;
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
    unscored.add(pdf);
    unscored.add(size);
  }

  /** The number of a frame's cell in the pdf that was begun. */
  public int cell(int frame) {
    if (markOfFrame[frame] == mark) return cellOfFrame[frame];
    if (size == frames.length) {
      frames = Arrays.copyOf(frames, 2 * size);
      earlier = Arrays.copyOf(earlier, 2 * size);
    }
    frames[size] = frame;
    earlier[size] = lastOfPdf[pdf];
    lastOfPdf[pdf] = size;
    markOfFrame[frame] = mark;
    cellOfFrame[frame] = size;
    return size++;
  }

  /** Scores the cells that are new. */
  public void finish() {
    unscored.add(NONE);
    unscored.add(size);
    Mixtures mixtures = scorer.mixtures();
    long needed = offsets[unscored.get(1)];
    for (int i = 0; i + 2 < unscored.size(); i += 2) {
      needed += (long) mixtures.size(unscored.get(i)) * (unscored.get(i + 3) - unscored.get(i + 1));
    }
    // The spare room is for the few cells of a reference that its lattice lacks.
    if (needed > posteriors.length) {
      posteriors = Arrays.copyOf(posteriors, Math.toIntExact(needed + needed / 16));
    }
    if (size > scores.length) {
      scores = Arrays.copyOf(scores, size + size / 16 + BLOCK);
      offsets = Arrays.copyOf(offsets, scores.length + 1);
    }
    float[] lanes = new float[BLOCK];
    for (int i = 0; i + 2 < unscored.size(); i += 2) {
      score(unscored.get(i), unscored.get(i + 1), unscored.get(i + 3), lanes);
    }
    unscored.truncate(0);
  }

  private void score(int own, int from, int to, float[] lanes) {
    int gaussians = scorer.mixtures().size(own);
    for (int cell = from; cell < to; ) {
      int count = Math.min(BLOCK, to - cell);
      scorer.score(own, frames, cell, count, lanes);
      scorer.copyPosteriors(gaussians, count, posteriors, offsets[cell]);
      for (int lane = 0; lane < count; lane++, cell++) {
        scores[cell] = lanes[lane];
        offsets[cell + 1] = offsets[cell] + gaussians;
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
}
