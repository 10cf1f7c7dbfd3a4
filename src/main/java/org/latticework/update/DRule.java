package org.latticework.update;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;

/** A way to set the D of every Gaussian (Povey 2004, section 4.5.3). */
@FunctionalInterface
public interface DRule {
  /** One D for each Gaussian. NaN leaves a Gaussian as it is. */
  double[] of(List<Pull> pulls, Damping damping);

  /** The thesis's own: {@code max(safety Dmin, e denominator count + tau)}. */
  static DRule perGaussian() {
    return (pulls, damping) ->
        each(pulls, pull -> damping.d(pull.old(), pull.difference(), pull.denominator().count()));
  }

  /** Kaldi's: half of the usual D, raised by tenths until it is above Dmin, and then doubled. */
  static DRule kaldi() {
    return (pulls, damping) -> each(pulls, pull -> byTenths(pull, damping));
  }

  /** Normandin's: {@code safety Dmin} of the Gaussian that needs most, for all. */
  static DRule global() {
    return largestOf(pull -> 0);
  }

  /** Valtchev's: the same within each phone. */
  static DRule perPhone() {
    return largestOf(Pull::phone);
  }

  /**
   * Schlüter's (equation 4.46): {@code safety max(Dmin, count + denominator count - numerator
   * count)}.
   */
  static DRule schlueter(double count) {
    return (pulls, damping) ->
        each(
            pulls,
            pull -> damping.safety() * Math.max(pull.leastD(), count - pull.difference().count()));
  }

  /** The thesis's own, with the largest ratio of Dmin to a denominator count as e. */
  static DRule halfMax() {
    double leastCount = 1e-3; // below it, the ratio is one of rounding errors
    return (pulls, damping) -> {
      double e =
          pulls.parallelStream()
              .filter(pull -> pull.denominator().count() > leastCount)
              .mapToDouble(pull -> pull.leastD() / pull.denominator().count())
              .reduce(0, Math::max);
      return perGaussian().of(pulls, damping.withE(e));
    };
  }

  private static double byTenths(Pull pull, Damping damping) {
    double count = pull.difference().count();
    double half = damping.usual(pull.denominator().count()) / 2;
    if (half + count <= 0) half = 1e-10 - 1.0001 * count;
    double least = pull.leastD();
    for (int tries = 0; tries < 100; tries++, half *= 1.1) {
      if (half > least) return 2 * half;
    }
    return Double.NaN;
  }

  private static DRule largestOf(ToIntFunction<Pull> group) {
    return (pulls, damping) -> {
      double[] largest = new double[pulls.stream().mapToInt(group).max().orElse(0) + 1];
      for (Pull pull : pulls) {
        int own = group.applyAsInt(pull);
        largest[own] = Math.max(largest[own], pull.leastD());
      }
      return each(pulls, pull -> damping.safety() * largest[group.applyAsInt(pull)]);
    };
  }

  private static double[] each(List<Pull> pulls, ToDoubleFunction<Pull> d) {
    return pulls.parallelStream().mapToDouble(d).toArray();
  }
}
