package org.latticework.scorespace.margin;

import java.io.Serializable;
import org.latticework.acoustic.Gaussian;
import org.latticework.primitives.LogMath;
import org.latticework.scorespace.features.Correction;

/**
 * A multi-class SVM, with the region of the features in which it counts.
 *
 * @param count the training slots that it has
 */
public record Expert(double count, Gaussian gate, double[] weights) implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A slot's features as a gate sees them: without the constant. */
  public static double[] point(Slot slot, int dimension) {
    double[] point = new double[dimension];
    slot.features()[0].forEach(
        (place, value) -> {
          if (place > 0) point[place - 1] = value;
        });
    return point;
  }

  /** The log of its count times its gate's density, but for a constant. */
  double logPrior(double[] point) {
    double sum = 0;
    for (int d = 0; d < point.length; d++) {
      double gap = point[d] - gate.mean()[d];
      sum += gap * gap / gate.variance()[d] + Math.log(gate.variance()[d]);
    }
    return Math.log(count) - sum / 2;
  }

  /** The softmax of the candidates' scores. */
  double[] posteriors(Slot slot) {
    double[] scores = slot.scores(new Correction.Linear(weights));
    LogMath.toShares(scores);
    return scores;
  }
}
