package org.latticework.update;

import java.util.Optional;
import org.latticework.acoustic.Gaussian;
import org.latticework.statistics.Moments;

/** One step for one Gaussian, from its numerator less its denominator moments. */
public interface GaussianRule {

  /** The new Gaussian; nothing if D is too small for a positive count and variances. */
  Optional<Gaussian> step(Gaussian old, Moments difference, double d);
}
