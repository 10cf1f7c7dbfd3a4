package org.latticework.training;

import org.latticework.transform.TransformedModel;

/**
 * A method's step, again and again, on the same lattices. Single-pass training is one iteration of
 * a {@link Joint} method.
 */
public record Iterated(Method method, int iterations) implements Schedule {

  @Override
  public int jobs() {
    return iterations * (method.jobs() + 1);
  }

  @Override
  public void run(Trainer trainer, TransformedModel start) {
    TransformedModel model = start;
    for (int iteration = 0; iteration < iterations; iteration++) {
      model = method.inIteration(iteration + 1).step(trainer, model);
      trainer.keep(model);
    }
  }
}
