package org.latticework.update;

import java.io.Serializable;
import org.latticework.acoustic.AcousticModel;
import org.latticework.statistics.Statistics;

/**
 * The step that follows a discriminative pass.
 *
 * @param <S> the statistics that it needs from the pass
 */
public interface Update<S extends Statistics<S>> extends Serializable {

  /** Empty statistics, for one task. */
  S newStatistics(AcousticModel model);

  AcousticModel apply(AcousticModel model, S statistics);
}
