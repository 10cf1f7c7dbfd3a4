package org.latticework.scorespace.features;

/**
 * For a label with one rival: the log-likelihood ratio of the two, and its derivatives in the means
 * of each, all for one frame (Ragni 2013, equation 6.6). Both HMMs must be able to take the frames.
 */
public record RatioSpace() implements ScoreSpace {
  private static final DerivativeSpace EACH = new DerivativeSpace(false);

  @Override
  public int size(HmmLabel label, int dimension) {
    return 2 * EACH.size(label, dimension) - MORE;
  }

  @Override
  public void describe(
      Hearing hearing, HmmLabel label, int start, int end, FeatureVector.Builder features) {
    int[] rival = label.rivals()[0];
    double frames = end - start;
    features.add(0, CONSTANT);
    features.add(
        OWN,
        (hearing.logLikelihood(label.states(), start, end)
                - hearing.logLikelihood(rival, start, end))
            / frames);
    for (int side = 0; side < 2; side++) {
      double[] sums =
          EACH.derivatives(hearing, label, side == 0 ? label.states() : rival, start, end);
      for (int i = 0; i < sums.length; i++) {
        if (sums[i] != 0) {
          features.add(MORE + side * sums.length + i, (1 - 2 * side) * sums[i] / frames);
        }
      }
    }
  }
}
