package org.latticework.statistics;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.Mixtures;

/** What one utterance's noise and channel do to a model of clean speech. */
public interface Distortion extends Serializable {
  /** The Gaussian that scores the utterance in place of a clean one. */
  Gaussian apply(Gaussian clean);

  /** The expected moments of the clean speech behind some frames of that Gaussian. */
  Moments undo(Gaussian clean, Moments heard);

  /** The pdfs that score an utterance which has this distortion, if any. */
  static Mixtures of(Mixtures clean, @Nullable Distortion distortion) {
    return distortion == null ? clean : clean.lazily(distortion::apply);
  }
}
