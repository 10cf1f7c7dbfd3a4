package org.latticework.sequence.data;

import java.io.Serializable;

/**
 * A trained model of any family. Each is a record of arrays and other records, which is also how a
 * model file holds it; so renaming a component changes the format.
 */
public interface Labeller extends Serializable {
  /** Scores a sequence, which is not empty. It belongs to one task. */
  @FunctionalInterface
  interface Reader {
    Labelling read(Tagged sequence);
  }

  /** The labels of one sequence, under any penalty on a change of label. */
  @FunctionalInterface
  interface Labelling {
    int[] at(double penalty);
  }

  Reader prepare();

  /** The same labeller, without what only its training needs. */
  default Labeller finished() {
    return this;
  }

  /** What training starts from: label 0 everywhere. */
  record Blank() implements Labeller {
    @Override
    public Reader prepare() {
      return sequence -> penalty -> new int[sequence.length()];
    }
  }
}
