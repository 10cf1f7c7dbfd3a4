package org.latticework.sequence.linear;

import java.util.Arrays;
import org.latticework.sequence.chain.Counts;
import org.latticework.sequence.data.Observed;
import org.latticework.transform.Matrices;

/** One epoch of the averaged perceptron (Altun 2005, algorithm 1). Not thread-safe. */
public final class Perceptron {
  private final ChainWeights layout;
  private final double[] weights;

  /**
   * Each change times the steps before it, from which the mean follows without a sweep at every
   * step.
   */
  private final double[] delayed;

  private long steps;

  public Perceptron(ChainWeights layout, double[] start) {
    this.layout = layout;
    weights = start.clone();
    delayed = new double[start.length];
  }

  /** Learns from one sequence, and returns the labels that it had found. */
  public int[] step(Observed sequence) {
    int[] found = layout.with(weights).chain(sequence.attributes()).best();
    if (!Arrays.equals(found, sequence.labels())) {
      Counts change =
          Counts.none(found.length, layout.labels())
              .addPath(sequence.labels(), 1)
              .addPath(found, -1);
      layout.add(sequence.attributes(), change, 1, weights);
      layout.add(sequence.attributes(), change, (double) steps, delayed);
    }
    steps++;
    return found;
  }

  public double[] weights() {
    return weights;
  }

  /** The mean of the weights after each step. */
  public double[] mean() {
    double[] mean = weights.clone();
    Matrices.addTo(mean, delayed, -1.0 / Math.max(1, steps));
    return mean;
  }
}
