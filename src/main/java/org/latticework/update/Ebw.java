package org.latticework.update;

import java.util.ArrayList;
import java.util.List;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.Mixture;
import org.latticework.acoustic.Mixtures;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.Moments;
import org.latticework.statistics.Side;

/**
 * Extended Baum-Welch (Povey 2004, equations 4.18 and 4.19), with one D for each Gaussian. With n,
 * x and s the numerator less the denominator count, sum and sum of squares:
 *
 * <pre>
 * mean' = (x + D mean) / (n + D)
 * var'  = (s + D (var + mean^2)) / (n + D) - mean'^2
 * D     = max(2 Dmin, E denominator count + tau)
 * </pre>
 *
 * @param e the larger, the shorter the step
 * @param tau I-smoothing towards the current model, in frames
 * @param mlTau I-smoothing towards the maximum-likelihood estimate (section 4.3.3), in frames
 * @param weights the update of the mixture weights
 */
public record Ebw(double e, double tau, double mlTau, EbwWeights weights)
    implements Update<GaussianMoments> {

  @Override
  public GaussianMoments newStatistics(AcousticModel model) {
    return mlTau > 0
        ? new GaussianMoments(model.mixtures(), Side.values())
        : new GaussianMoments(model.mixtures(), Side.NUMERATOR, Side.DENOMINATOR);
  }

  @Override
  public AcousticModel apply(AcousticModel model, GaussianMoments moments) {
    Mixtures old = model.mixtures();
    return model.withMixtures(old.map(pdf -> update(old, moments, pdf)));
  }

  private Mixture update(Mixtures old, GaussianMoments moments, int pdf) {
    Mixture mixture = old.get(pdf);
    List<Gaussian> gaussians = new ArrayList<>();
    for (int g = 0; g < mixture.size(); g++) {
      Moments numerator = moments.get(Side.NUMERATOR, pdf, g);
      if (mlTau > 0) {
        Moments ml = moments.get(Side.REFERENCE, pdf, g);
        if (ml.count() > 0) numerator.add(ml, mlTau / ml.count());
      }
      Moments denominator = moments.get(Side.DENOMINATOR, pdf, g);
      gaussians.add(old.floored(update(mixture.gaussians().get(g), numerator, denominator)));
    }
    double[] updated =
        weights.update(
            mixture.weights(),
            moments.counts(Side.NUMERATOR, pdf),
            moments.counts(Side.DENOMINATOR, pdf));
    return new Mixture(updated, gaussians);
  }

  /** One Gaussian's update. It stays as it is if it has no data. */
  Gaussian update(Gaussian old, Moments numerator, Moments denominator) {
    Moments difference = numerator.copy().add(denominator, -1);
    double d = Math.max(2 * leastD(old, difference), e * denominator.count() + tau);
    Moments smoothed = difference.add(Moments.of(old), d);
    return smoothed.count() > Double.MIN_NORMAL ? smoothed.gaussian() : old;
  }

  /**
   * Dmin: the least D at which no variance is negative. In each dimension that is the larger root
   * of {@code var D^2 + (s + n (var + mean^2) - 2 x mean) D + n s - x^2}, which is real and at
   * least -n.
   */
  static double leastD(Gaussian old, Moments difference) {
    double n = difference.count();
    double least = -n;
    for (int d = 0; d < old.dimension(); d++) {
      // About the old mean and in units of the old deviation, where mean = 0 and var = 1.
      double mean = old.mean()[d];
      double shift = difference.sum(d) - n * mean;
      double xSquared = shift * shift / old.variance()[d];
      double s =
          (difference.sumOfSquares(d) - mean * (difference.sum(d) + shift)) / old.variance()[d];
      least = Math.max(least, (Math.sqrt((s - n) * (s - n) + 4 * xSquared) - s - n) / 2);
    }
    return least;
  }
}
