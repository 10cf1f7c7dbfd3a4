package org.latticework.scorespace.margin;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.latticework.primitives.Seeds;
import org.latticework.scorespace.features.FeatureVector;
import org.latticework.scorespace.features.ScoreSpace;

/**
 * A linear SVM for two classes, by coordinate ascent in the dual. Its bias is a constant feature.
 * Features count by their inverse root mean squares (Ragni 2013, equations 3.45 to 3.47).
 *
 * @param gap the primal objective less the dual, as a share of the primal
 */
public record BinarySvm(double[] weights, double gap) implements Serializable {
  private static final int MOST_EPOCHS = 200;

  /** The features of a segment, and whether it is of the first class. */
  public record Sample(FeatureVector features, boolean first) implements Serializable {
    double sign() {
      return first ? 1 : -1;
    }
  }

  /**
   * Trains until the gap is within a tolerance.
   *
   * @param c in units of the samples' mean squared norm
   */
  public static BinarySvm train(List<Sample> samples, int size, double c, double tolerance) {
    double[] metric = metric(samples, size);
    double[] norms = new double[samples.size()];
    for (int i = 0; i < norms.length; i++) {
      int own = i;
      samples
          .get(i)
          .features()
          .forEach((place, value) -> norms[own] += metric[place] * value * value);
    }
    double bound = c / Arrays.stream(norms).average().orElse(1);
    double[] weights = new double[size];
    double[] duals = new double[norms.length];
    SplittableRandom random = new SplittableRandom(1);
    double gap = 1;
    for (int epoch = 0; epoch < MOST_EPOCHS && gap > tolerance; epoch++) {
      for (int i : Seeds.shuffled(duals.length, random)) {
        Sample sample = samples.get(i);
        double wanted = duals[i] + (1 - sample.sign() * sample.features().dot(weights)) / norms[i];
        double step = Math.max(0, Math.min(bound, wanted)) - duals[i];
        if (step == 0) continue;
        duals[i] += step;
        sample
            .features()
            .forEach(
                (place, value) -> weights[place] += step * sample.sign() * metric[place] * value);
      }
      double half =
          IntStream.range(0, size).mapToDouble(j -> weights[j] * weights[j] / metric[j]).sum() / 2;
      double primal =
          half
              + bound
                  * samples.stream()
                      .mapToDouble(
                          each -> Math.max(0, 1 - each.sign() * each.features().dot(weights)))
                      .sum();
      gap = 1 - (Arrays.stream(duals).sum() - half) / primal;
    }
    return new BinarySvm(weights, gap);
  }

  /**
   * The mean of all the squares is added to each, or a Gaussian that is seldom used would dominate.
   */
  static double[] metric(List<Sample> samples, int size) {
    double[] squares = new double[size];
    samples.forEach(
        each ->
            each.features().forEach((place, value) -> squares[place] += (double) value * value));
    double typical =
        Arrays.stream(squares, ScoreSpace.MORE, size).filter(sum -> sum > 0).average().orElse(1);
    return Arrays.stream(squares).map(sum -> 1 / (sum + typical)).toArray();
  }
}
