package org.latticework.frontend;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How a model's features are made: base features, less the speaker's mean, with deltas.
 *
 * @param mfcc how audio gives the base features; null if they come from archives
 * @param prior the mean of the training data, as so many frames. A speaker who has fewer is made up
 *     to that number from it, since the mean of a word or two is not that of a speaker. Null if no
 *     mean is subtracted.
 */
public record FrontEnd(
    @Nullable MfccOptions mfcc,
    int baseDimension,
    @Nullable MeanPrior prior,
    int deltaOrder,
    int deltaWindow)
    implements Serializable {

  /** In seconds. Archives do not say what theirs is, so this is assumed. */
  public static final double USUAL_FRAME_SHIFT = 0.01;

  /**
   * What is assumed of a speaker until they have said enough.
   *
   * @param variance null unless each speaker's variance is normalised too
   */
  public record MeanPrior(double[] mean, int frames, double @Nullable [] variance)
      implements Serializable {}

  public int dimension() {
    return baseDimension * (deltaOrder + 1);
  }

  /** Seconds from one frame to the next. */
  public double frameShift() {
    return mfcc == null ? USUAL_FRAME_SHIFT : (double) mfcc.frameShift() / mfcc.sampleRate();
  }

  public FrontEnd withPrior(MeanPrior meanPrior) {
    return new FrontEnd(mfcc, baseDimension, meanPrior, deltaOrder, deltaWindow);
  }

  /** The final features, from an utterance's base features and their mean over its speaker. */
  public Features finish(Features base, FeatureMean speaker) {
    Features normalised =
        prior == null ? base : speaker.madeUpTo(prior).normalise(base, prior.variance() != null);
    return Deltas.append(normalised, deltaOrder, deltaWindow);
  }
}
