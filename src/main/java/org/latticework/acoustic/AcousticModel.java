package org.latticework.acoustic;

import java.io.Serializable;

/** A GMM-HMM. */
public record AcousticModel(HmmSet hmms, Mixtures mixtures) implements Serializable {
  public AcousticModel withMixtures(Mixtures updated) {
    return new AcousticModel(hmms, updated);
  }
}
