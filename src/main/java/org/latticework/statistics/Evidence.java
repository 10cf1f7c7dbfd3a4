package org.latticework.statistics;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.Mixtures;
import org.latticework.frontend.Features;

/**
 * What a pass hands to its statistics for one utterance.
 *
 * @param input the features before the model's last transform; with none, those that were scored
 * @param transitions empty unless the statistics read them
 * @param distorted null unless the posteriors are those of a distorted model
 */
public record Evidence(
    String id,
    Features input,
    GaussianPosteriors posteriors,
    TransitionCounts transitions,
    @Nullable Distorted distorted) {

  /** A model, and how it was distorted. */
  public record Distorted(Mixtures clean, Distortion by) {}

  public Evidence(String id, Features input, GaussianPosteriors posteriors) {
    this(id, input, posteriors, new TransitionCounts(), null);
  }

  /** Which of so many equal shares of the data an utterance falls in, by its id alone. */
  public static int share(String id, int shares) {
    return new SplittableRandom(id.hashCode()).nextInt(shares);
  }
}
