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

  /** Those of all the runs together. */
  public int frames() {
    return frames;
  }

  /** One more than the last frame of any run. */
  public int frameBound() {
    return frameBound;
  }

  /** The runs by pdf. Those of one pdf stay in order. */
  public int[] byPdf() {
    int[] next = new int[pdfBound + 1];
    for (int run = 0; run < size; run++) next[pdf[run] + 1]++;
    for (int i = 0; i < pdfBound; i++) next[i + 1] += next[i];
    int[] order = new int[size];
    for (int run = 0; run < size; run++) order[next[pdf[run]]++] = run;
    return order;
  }
}
