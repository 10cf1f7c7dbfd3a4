package org.latticework.statistics;

import java.util.SplittableRandom;
import org.latticework.frontend.Features;

/**
 * What a pass hands to its statistics for one utterance.
 *
 * @param input the features before the model's last transform; with none, those that were scored
 * @param transitions empty unless the statistics read them
 */
public record Evidence(
    String id, Features input, GaussianPosteriors posteriors, TransitionCounts transitions) {
  public Evidence(String id, Features input, GaussianPosteriors posteriors) {
    this(id, input, posteriors, new TransitionCounts());
  }

  /** Which of so many equal shares of the data an utterance falls in, by its id alone. */
  public static int share(String id, int shares) {
    return new SplittableRandom(id.hashCode()).nextInt(shares);
  }
}
