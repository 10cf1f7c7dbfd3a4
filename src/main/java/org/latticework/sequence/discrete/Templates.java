package org.latticework.sequence.discrete;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.latticework.sequence.data.Tagged;

/**
 * The indicator features of a position's future, past, present and destiny, from which a spectral
 * method learns its hidden substate. The future sees nothing of the past, the past nothing from the
 * position on, and the destiny not the position's own code. Each is a list of feature numbers.
 */
public record Templates(int codes, int labels, Reach reach) implements Serializable {
  /** How much they see. */
  public enum Reach {
    /** Nothing: each is one constant. */
    CONSTANT,
    /** The code and the label next to the position, and their pair. */
    BASIC,
    /** Also the label of the run before, or after. */
    NEIGHBOURS,
    /** The destiny also has the position's third of its run. */
    ALL
  }

  /** Those of one position. */
  public record View(int[] future, int[] past, int present, int[] destiny) {}

  /** Of the first stream. Beyond the edges are a code and a label of their own. */
  public List<View> of(Coded sequence) {
    int[] truth = sequence.labels();
    int[] bounds = Tagged.runBounds(truth);
    IntUnaryOperator label = t -> t < 0 || t >= truth.length ? labels : truth[t];
    List<View> views = new ArrayList<>();
    for (int t = 0, run = 0; t < truth.length; t++) {
      if (t == bounds[run + 1]) run++;
      int code = sequence.codes()[t][0];
      int[] past =
          side(
              t == 0 ? codes : sequence.codes()[t - 1][0],
              label.applyAsInt(t - 1),
              label.applyAsInt(bounds[run] - 1));
      int[] destiny = past;
      if (reach == Reach.ALL) {
        destiny = Arrays.copyOf(past, past.length + 1);
        destiny[past.length] =
            (codes + 3) * (labels + 2) + 3 * (t - bounds[run]) / (bounds[run + 1] - bounds[run]);
      }
      views.add(
          new View(
              side(code, label.applyAsInt(t + 1), label.applyAsInt(bounds[run + 1])),
              past,
              reach == Reach.CONSTANT ? 0 : code,
              destiny));
    }
    return views;
  }

  private int[] side(int code, int label, int neighbour) {
    int width = labels + 2;
    int[] all = {
      code * width + label,
      code * width + labels + 1,
      (codes + 1) * width + label,
      (codes + 2) * width + neighbour
    };
    return reach == Reach.CONSTANT
        ? new int[1]
        : reach == Reach.BASIC ? Arrays.copyOf(all, 3) : all;
  }
}
