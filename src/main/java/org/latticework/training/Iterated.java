package org.latticework.training;

import org.latticework.acoustic.AcousticModel;
import org.latticework.statistics.Statistics;
import org.latticework.update.Update;

/** A pass and an update, again and again, on the same lattices. */
public record Iterated(Update<?> update, int iterations) implements Schedule {

  @Override
  public int jobs() {
    return 2 * iterations;
  }

  @Override
  public void run(Trainer trainer, AcousticModel start) {
    AcousticModel model = start;
    for (int iteration = 0; iteration < iterations; iteration++) {
      model = step(trainer, model, update);
      trainer.keep(model);
    }
  }

  private static <S extends Statistics<S>> AcousticModel step(
      Trainer trainer, AcousticModel model, Update<S> update) {
    return update.apply(model, trainer.pass(model, update::newStatistics));
  }
}
