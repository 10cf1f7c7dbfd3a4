package org.latticework.training;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.latticework.cluster.Cost;

/**
 * A model on the way through training, and what it took to get there.
 *
 * @param objective for each pass, the value a frame under the model that made the pass
 * @param cost of the passes and updates
 * @param devCost of rescoring the dev lattices
 */
public record Checkpoint(List<Double> objective, Cost cost, Cost devCost, DevScore dev) {

  public int passes() {
    return objective.size();
  }

  /**
   * The checkpoint to recommend: the one with the fewest smoothed dev errors, the earliest of
   * equals, provided that it also makes fewer errors than the first, which is the baseline.
   */
  public static int best(List<Checkpoint> checkpoints) {
    long baseline = checkpoints.get(0).dev().bestErrors();
    return IntStream.range(0, checkpoints.size())
        .filter(i -> i == 0 || checkpoints.get(i).dev().bestErrors() < baseline)
        .boxed()
        .min(Comparator.comparingDouble(i -> checkpoints.get(i).dev().smoothedErrors()))
        .orElseThrow();
  }
}
