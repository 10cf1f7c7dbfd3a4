package org.latticework.scorespace;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.Mixtures;
import org.latticework.scorespace.noise.Mismatch;

/**
 * The model that makes an utterance's lattice.
 *
 * @param mismatch null if the model is not compensated
 * @param noisePasses how often the noise is fitted to a quick decode, before the lattice is made
 */
public record FirstPass(
    AcousticModel model, @Nullable Mismatch mismatch, int noisePasses, double latticeBeam)
    implements Serializable {
  public FirstPass with(Mixtures mixtures) {
    return new FirstPass(model.withMixtures(mixtures), mismatch, noisePasses, latticeBeam);
  }
}
