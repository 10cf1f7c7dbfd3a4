package org.latticework.update;

import org.latticework.acoustic.Gaussian;
import org.latticework.statistics.Moments;

/**
 * How far a Gaussian's update is held back: {@code D = max(safety Dmin, e denominator count + tau)}
 * (Povey 2004, chapter 4).
 *
 * @param tau I-smoothing towards the current model, in frames
 * @param safety 2 as a rule; 0 lets D be too small, in which case the Gaussian stays as it is
 * @param rise what each iteration adds to e (section 8.13)
 * @param rule which may set D otherwise
 */
public record Damping(double e, double tau, double safety, double rise, DRule rule) {
  public Damping(double e, double tau, double safety) {
    this(e, tau, safety, 0, DRule.perGaussian());
  }

  /** The damping of an iteration, counted from 1. */
  Damping inIteration(int number) {
    return withE(e + rise * (number - 1));
  }

  Damping withE(double fixed) {
    return new Damping(fixed, tau, safety, 0, rule);
  }

  /** The usual D as frames: e times the denominator's, and tau of the old Gaussian's. */
  Moments frames(Pull pull) {
    return Moments.of(pull.old()).scale(tau).add(pull.denominator(), e);
  }

  double d(Gaussian old, Moments difference, double denominatorCount) {
    double usual = usual(denominatorCount);
    return safety == 0 ? usual : Math.max(safety * leastD(old, difference), usual);
  }

  /** D where Dmin does not raise it. */
  double usual(double denominatorCount) {
    return e * denominatorCount + tau;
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
      double shift = difference.sumAbout(d, old.mean()[d]);
      double xSquared = shift * shift / old.variance()[d];
      double s = difference.squaresAbout(d, old.mean()[d]) / old.variance()[d];
      least = Math.max(least, (Math.sqrt((s - n) * (s - n) + 4 * xSquared) - s - n) / 2);
    }
    return least;
  }
}
