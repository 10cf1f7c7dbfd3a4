package org.latticework.sequence.chain;

import org.latticework.transform.Matrices;

/**
 * A value, with its derivatives in a chain's scores. Those of the log total are the expected
 * counts.
 *
 * @param nodes {@code [position][state]}
 * @param transitions laid out as the table of {@link Transitions}
 */
public record Counts(double value, double[][] nodes, double[] transitions) {
  /** All 0. */
  public static Counts none(int length, int states) {
    return new Counts(0, new double[length][states], new double[Transitions.size(states)]);
  }

  /** Adds a path's counts in place, and returns this. */
  public Counts addPath(int[] path, double factor) {
    for (int t = 0; t < path.length; t++) nodes[t][path[t]] += factor;
    addSteps(path, factor, nodes[0].length, transitions, 0);
    return this;
  }

  /** Adds those of its transitions to the table at an offset. */
  public static void addSteps(int[] path, double factor, int states, double[] table, int offset) {
    table[offset + Transitions.start(states, path[0])] += factor;
    for (int t = 1; t < path.length; t++) table[offset + path[t - 1] * states + path[t]] += factor;
    table[offset + Transitions.end(states, path[path.length - 1])] += factor;
  }

  /** Adds to the counts in place, and returns them with the values added too. */
  public Counts add(Counts other, double factor) {
    for (int t = 0; t < nodes.length; t++) Matrices.addTo(nodes[t], other.nodes[t], factor);
    Matrices.addTo(transitions, other.transitions, factor);
    return withValue(value + factor * other.value);
  }

  public Counts withValue(double other) {
    return new Counts(other, nodes, transitions);
  }

  /** Adds the transitions' counts to the table at an offset. */
  public void addTransitions(double factor, double[] table, int offset) {
    for (int i = 0; i < transitions.length; i++) table[offset + i] += factor * transitions[i];
  }
}
