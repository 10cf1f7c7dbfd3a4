package org.latticework.scorespace.features;

import static org.latticework.primitives.LogMath.LOG_ZERO;

import java.io.Serializable;

/**
 * Maps a segment to features (Ragni 2013, chapter 6). Every space starts with a constant and a
 * log-likelihood. That is measured from another, since its own size says more about the noise than
 * about the words.
 */
public interface ScoreSpace extends Serializable {
  /** The first feature: what about one nat of the language model is worth in acoustic ones. */
  double CONSTANT = 10;

  /** The place of the log-likelihood. */
  int OWN = 1;

  /** The place of the first feature that is a space's own. */
  int MORE = 2;

  /** The number of a class's weights. */
  int size(HmmLabel label, int dimension);

  /** The label's own HMM must be able to take the frames. */
  void describe(
      Hearing hearing, HmmLabel label, int start, int end, FeatureVector.Builder features);

  /** The features of one segment, for the weights that start at an origin. */
  default FeatureVector features(Hearing hearing, HmmLabel label, int start, int end, int origin) {
    FeatureVector.Builder features = new FeatureVector.Builder();
    describe(hearing, label, start, end, features);
    return features.build(origin);
  }

  /** Scores the segments of one label from a start. */
  @FunctionalInterface
  interface Sweep {
    /**
     * Entry i is the log-likelihood plus the weighted features of the segment of i frames.
     *
     * @param limit the last end
     */
    double[] from(int start, int limit);
  }

  /** For all the segments of a label. Unless a space knows better, each is described by itself. */
  default Sweep sweep(Hearing hearing, HmmLabel label, double[] weights, int origin) {
    return (start, limit) -> {
      double[] scores = new double[limit - start + 1];
      for (int end = limit; end >= start; end--) {
        double own = hearing.logLikelihood(label.states(), start, end);
        scores[end - start] =
            own == LOG_ZERO ? own : own + features(hearing, label, start, end, origin).dot(weights);
      }
      return scores;
    };
  }
}
