package org.latticework.scorespace.features;

import java.io.Serializable;

/**
 * What a classifier adds to a segment's log-likelihood. So weights here are the papers' less their
 * prior mean, and weights of 0 give the HMM's own decisions.
 */
public interface Correction extends Serializable {
  double of(FeatureVector features);

  /** The product with some weights. */
  record Linear(double[] weights) implements Correction {
    @Override
    public double of(FeatureVector features) {
      return features.dot(weights);
    }
  }
}
