package org.latticework.update;

import java.io.Serializable;
import java.util.List;

/** A way to turn counts into probabilities that sum to 1. Priors are already in the numerators. */
public interface WeightRule extends Serializable {
  /** The new probabilities of each row, in proportion; or the row's own array to leave it alone. */
  List<double[]> update(List<EbwWeights.Row> rows);
}
