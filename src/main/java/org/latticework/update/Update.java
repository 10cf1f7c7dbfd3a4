package org.latticework.update;

import java.io.Serializable;
import java.util.function.Supplier;
import org.latticework.statistics.Statistics;
import org.latticework.transform.TransformedModel;

/**
 * The step that follows one discriminative pass.
 *
 * @param <S> the statistics that it needs from the pass
 */
public interface Update<S extends Statistics<S>> {

  /** On the driver, prepares what makes empty statistics in each task. */
  Blank<S> statistics(TransformedModel model);

  Proposal propose(TransformedModel model, S statistics);

  /** Whether statistics that were gathered under different models can be added up. */
  default boolean accumulatesAcrossModels() {
    return false;
  }

  /** The update of an iteration, counted from 1. It depends on that number alone. */
  default Update<S> inIteration(int number) {
    return this;
  }

  /** Makes empty statistics. */
  @FunctionalInterface
  interface Blank<S> extends Supplier<S>, Serializable {}
}
