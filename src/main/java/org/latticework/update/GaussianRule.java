package org.latticework.update;

import java.util.Optional;
import org.latticework.acoustic.Gaussian;
import org.latticework.statistics.Moments;

/** One step for one Gaussian, from its numerator less its denominator moments. */
public interface GaussianRule {
  /** The new Gaussian; nothing if D is too small for a positive count and variances. */
  Optional<Gaussian> step(Gaussian old, Moments difference, double d);

  /** The same, for a rule that is held back by the denominator's own frames rather than by D. */
  default Optional<Gaussian> step(Pull pull, Damping damping, double d) {
    return step(pull.old(), pull.difference(), d);
  }
}
