package org.latticework.scorespace.margin;

import java.io.Serializable;
import java.util.stream.DoubleStream;
import org.latticework.scorespace.features.Correction;

/** Something with one right answer, whose rivals should lose by as much as they are wrong. */
public interface MarginExample extends Serializable {
  /** What one wrong phone or word should lose by, in nats of the language model. */
  double MARGIN = 3;

  /** Adds the rival whose score plus loss is highest. */
  void addWorst(Correction correction, Cut<?> cut);

  /** The squared norms of the right answer's features, as they count in its score. */
  DoubleStream squaredNorms();

  /** The cut of some examples. */
  static <D extends Direction<D>> Cut<D> cut(
      Iterable<? extends MarginExample> examples, Correction correction, D empty) {
    Cut<D> cut = new Cut<>(empty);
    for (MarginExample example : examples) example.addWorst(correction, cut);
    return cut;
  }
}
