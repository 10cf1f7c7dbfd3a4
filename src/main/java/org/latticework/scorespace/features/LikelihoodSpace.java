package org.latticework.scorespace.features;

import java.util.function.ObjDoubleConsumer;

/**
 * The log-likelihood of a segment's own HMM (Ragni 2013, equation 6.9), and those of its label's
 * rivals, which make the appended space (6.7) or the matched-context one (7.7).
 *
 * <p>The rivals' are nearly collinear, and have no floor. So each is measured from a little below
 * the segment's own, and is 0 if it is lower still.
 */
public record LikelihoodSpace() implements ScoreSpace {
  /** How far below, in nats a frame. */
  private static final double RANGE = 4;

  @Override
  public int size(HmmLabel label, int dimension) {
    return MORE + label.rivals().length;
  }

  @Override
  public void describe(
      Hearing hearing, HmmLabel label, int start, int end, FeatureVector.Builder features) {
    double own = hearing.logLikelihood(label.states(), start, end);
    features.add(0, CONSTANT);
    features.add(OWN, own - hearing.background(start, end));
    for (int rival = 0; rival < label.rivals().length; rival++) {
      double height =
          hearing.logLikelihood(label.rivals()[rival], start, end) - own + RANGE * (end - start);
      if (height > 0) features.add(MORE + rival, height);
    }
  }

  /** Gives each HMM the derivative, in its log-likelihood, of a segment's corrected score. */
  public static void slopes(
      HmmLabel label, FeatureVector features, double[] weights, ObjDoubleConsumer<int[]> sink) {
    double[] own = {1 + weights[features.origin() + OWN]};
    features.forEach(
        (place, value) -> {
          if (place < MORE) return;
          double weight = weights[features.origin() + place];
          sink.accept(label.rivals()[place - MORE], weight);
          own[0] -= weight;
        });
    sink.accept(label.states(), own[0]);
  }
}
