package org.latticework.scorespace.features;

import static org.latticework.primitives.LogMath.LOG_ZERO;

import java.util.Arrays;

/**
 * The log-likelihood and its derivatives in the means (Ragni 2013, equations 6.11 and 6.13), each
 * times its standard deviation (van Dalen et al. 2013).
 *
 * @param tied whether those of a state's Gaussians are added up (Ragni, 7.9), so that their order
 *     does not matter to a class of several HMMs
 */
public record DerivativeSpace(boolean tied) implements ScoreSpace {
  @Override
  public int size(HmmLabel label, int dimension) {
    return MORE + label.positions() * stateSize(label, dimension);
  }

  private int stateSize(HmmLabel label, int dimension) {
    return tied ? dimension : label.stride() * dimension;
  }

  @Override
  public void describe(
      Hearing hearing, HmmLabel label, int start, int end, FeatureVector.Builder features) {
    features.add(0, CONSTANT);
    features.add(
        OWN, hearing.logLikelihood(label.states(), start, end) - hearing.background(start, end));
    double[] sums = derivatives(hearing, label, label.states(), start, end);
    for (int i = 0; i < sums.length; i++) {
      if (sums[i] != 0) features.add(MORE + i, sums[i]);
    }
  }

  /** Those of any HMM that fits the label's shape, by forward-backward. */
  double[] derivatives(Hearing hearing, HmmLabel label, int[] states, int start, int end) {
    int frames = end - start;
    double[] occupancy = new double[states.length * frames];
    hearing.spread(
        states,
        start,
        end,
        1,
        (i, next, frame, weight) -> occupancy[i * frames + frame - start] += weight);
    int size = stateSize(label, hearing.dimension());
    double[] sums = new double[label.positions() * size];
    for (int cell = 0; cell < occupancy.length; cell++) {
      if (occupancy[cell] < Hearing.LEAST_SHARE) continue;
      int i = cell / frames;
      add(hearing, states[i], start + cell % frames, occupancy[cell], sums, i * size);
    }
    return sums;
  }

  private void add(Hearing hearing, int state, int frame, double weight, double[] sums, int at) {
    hearing.addDerivatives(
        frame, hearing.hmms().pdf(state), weight, sums, at, tied ? 0 : hearing.dimension());
  }

  /** The sweep that gives every segment's derivatives. */
  public ExpectationSweep allSegments(Hearing hearing, HmmLabel label) {
    int size = stateSize(label, hearing.dimension());
    return new ExpectationSweep(
        hearing,
        label.states(),
        label.positions() * size,
        (i, frame, sums, at) -> add(hearing, label.states()[i], frame, 1, sums, at + i * size));
  }

  /** Carries only the product with the weights, whose increments are each computed once. */
  @Override
  public Sweep sweep(Hearing hearing, HmmLabel label, double[] weights, int origin) {
    int[] states = label.states();
    double[] frameSums = new double[stateSize(label, hearing.dimension())];
    double[] increments = new double[states.length * hearing.frames()];
    Arrays.fill(increments, Double.NaN);
    ExpectationSweep sweep =
        new ExpectationSweep(
            hearing,
            states,
            1,
            (i, frame, sums, at) -> {
              int cell = frame * states.length + i;
              if (Double.isNaN(increments[cell])) {
                Arrays.fill(frameSums, 0);
                add(hearing, states[i], frame, 1, frameSums, 0);
                increments[cell] = 0;
                int first = origin + MORE + i * frameSums.length;
                for (int k = 0; k < frameSums.length; k++) {
                  increments[cell] += frameSums[k] * weights[first + k];
                }
              }
              sums[at] += increments[cell];
            });
    return (start, limit) -> {
      double[] scores = new double[limit - start + 1];
      Arrays.fill(scores, LOG_ZERO);
      sweep.run(
          start,
          limit,
          (end, own, sums) ->
              scores[end - start] =
                  own
                      + weights[origin] * CONSTANT
                      + weights[origin + OWN] * (own - hearing.background(start, end))
                      + sums[0]);
      return scores;
    };
  }
}
