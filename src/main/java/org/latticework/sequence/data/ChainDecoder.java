package org.latticework.sequence.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.latticework.sequence.chain.Chain;
import org.latticework.sequence.chain.LabelStates;
import org.latticework.sequence.chain.Transitions;

/**
 * Turns node scores into labels: those of the best path, or the likeliest at each position. Not
 * thread-safe.
 */
public final class ChainDecoder {
  private final LabelStates states;
  private final Transitions transitions;
  private final Map<Double, Transitions> penalised = new HashMap<>();
  private @Nullable ChainDecoder free;

  public ChainDecoder(LabelStates states, Transitions transitions) {
    this.states = states;
    this.transitions = transitions;
  }

  /** For labels that nothing but the penalty ties together. */
  public static ChainDecoder free(int labels) {
    return new ChainDecoder(
        LabelStates.plain(labels),
        new Transitions(labels, new double[Transitions.size(labels)], 0));
  }

  public Labeller.Labelling bestPath(double[][] nodes) {
    return penalty ->
        Arrays.stream(
                new Chain(
                        penalised.computeIfAbsent(
                            penalty, absent -> transitions.penalised(states::label, penalty)),
                        nodes)
                    .best())
            .map(states::label)
            .toArray();
  }

  /** With a penalty, this is the best path through the logs of the labels' posteriors. */
  public Labeller.Labelling byMarginals(double[][] nodes) {
    double[][] posteriors = new Chain(transitions, nodes).sums().posteriors();
    double[][] byLabel = new double[nodes.length][states.labels()];
    for (int t = 0; t < nodes.length; t++) {
      for (int s = 0; s < states.size(); s++) byLabel[t][states.label(s)] += posteriors[t][s];
    }
    if (free == null) free = free(states.labels());
    return free.byPosteriors(byLabel);
  }

  /** From values in proportion to each label's posterior, which it overwrites. */
  public Labeller.Labelling byPosteriors(double[][] posteriors) {
    for (double[] position : posteriors) {
      Arrays.setAll(position, label -> Math.log(position[label] + Double.MIN_NORMAL));
    }
    return bestPath(posteriors);
  }
}
