package org.latticework.acoustic;

import java.util.Arrays;

/**
 * Stretches of an utterance's frames, each in one pdf. Work on them is done pdf by pdf, so that a
 * pdf's parameters and sums are fetched once an utterance, and frames are found in plain arrays.
 */
public final class Runs {
  private int[] pdf;
  private int[] start;
  private int[] end;
  private int size;
  private int pdfBound;
  private int frameBound;
  private int frames;

  /** With room for so many runs. It grows beyond that. */
  public Runs(int capacity) {
    pdf = new int[capacity];
    start = new int[capacity];
    end = new int[capacity];
  }

  /** Adds frames {@code from} to {@code to - 1}. */
  public void add(int pdfId, int from, int to) {
    if (size == pdf.length) {
      pdf = Arrays.copyOf(pdf, 2 * size + 1);
      start = Arrays.copyOf(start, pdf.length);
      end = Arrays.copyOf(end, pdf.length);
    }
    pdf[size] = pdfId;
    start[size] = from;
    end[size++] = to;
    pdfBound = Math.max(pdfBound, pdfId + 1);
    frameBound = Math.max(frameBound, to);
    frames += to - from;
  }

  public int size() {
    return size;
  }

  public int pdf(int run) {
    return pdf[run];
  }

  public int start(int run) {
    return start[run];
  }

  public int end(int run) {
    return end[run];
  }

  public int length(int run) {
    return end[run] - start[run];
  }

  /** Those of all the runs together. */
  public int frames() {
    return frames;
  }

  /** The runs by pdf, and those of one pdf by their start. */
  int[] inOrder() {
    int[] nextOfStart = places(start, frameBound);
    int[] byStart = new int[size];
    for (int run = 0; run < size; run++) byStart[nextOfStart[start[run]]++] = run;
    int[] nextOfPdf = places(pdf, pdfBound);
    int[] order = new int[size];
    for (int run : byStart) order[nextOfPdf[pdf[run]]++] = run;
    return order;
  }

  /** For a counting sort: where the runs with each key begin. */
  private int[] places(int[] keys, int bound) {
    int[] first = new int[bound + 2];
    for (int run = 0; run < size; run++) first[keys[run] + 1]++;
    for (int key = 0; key < bound; key++) first[key + 1] += first[key];
    return first;
  }
}
