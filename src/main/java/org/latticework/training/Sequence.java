package org.latticework.training;

import org.latticework.transform.TransformedModel;

/** One schedule, and then another from the model that dev likes best so far. */
public record Sequence(Schedule first, Schedule second) implements Schedule {

  @Override
  public int jobs() {
    return first.jobs() + second.jobs();
  }

  @Override
  public void run(Trainer trainer, TransformedModel start) {
    first.run(trainer, start);
    second.run(trainer, trainer.best());
  }
}
