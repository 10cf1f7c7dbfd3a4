package org.latticework.update;

import java.io.Serializable;

/**
 * The settings of {@link Gdft}.
 *
 * @param regions 0 to follow the size of the model
 * @param shares among how many regions a frame is shared; above 1 is the form on posterior features
 * @param context frames on each side of the context projection; 0 for none
 * @param e the weight of the metric
 * @param tau the {@link Ridge}, in frames
 * @param strength the multiple of the step to take; 0 to offer several
 * @param competitors their multiplier: -1 for the criterion's own gradient, 0 for maximum
 *     likelihood
 */
public record GdftOptions(
    int regions,
    int shares,
    int context,
    Metric metric,
    double e,
    double tau,
    double strength,
    double competitors)
    implements Serializable {

  /** What holds a step back. */
  public enum Metric {
    /** E times the denominator's own G, with one matrix that a region's rows share. */
    DENOMINATOR,
    /** The same with a matrix for each row. */
    DENOMINATOR_BY_ROW,
    /** The thesis's: E times the denominator count times the identity (equation 5.25). */
    FROBENIUS
  }
}
