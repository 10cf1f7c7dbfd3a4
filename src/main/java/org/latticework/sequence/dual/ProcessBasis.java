package org.latticework.sequence.dual;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.latticework.sequence.chain.Transitions;
import org.latticework.sequence.data.Observations;
import org.latticework.sequence.data.Observed;

/**
 * The directions in which a Gaussian process's node coefficients may move. The dense classifier has
 * one for every position and label, the sparse one some of those, and the sequence-sparse one whole
 * paths (Altun 2005, section 5.3). Its parameters are the transitions, and then a factor for each
 * direction. Not thread-safe.
 */
public final class ProcessBasis {
  private final int labels;
  private final Observations.Builder supports = new Observations.Builder();
  private final Map<String, int[]> places = new HashMap<>();
  private final Set<List<Integer>> known = new HashSet<>();
  private final List<int[]> directions = new ArrayList<>();
  private int supportCount;

  /**
   * A direction: 1 at some positions of a sequence, each for one label.
   *
   * @param slope the size of the objective's gradient along it, before the kernel
   */
  public record Proposed(Observed sequence, int[] positions, int[] labels, double slope)
      implements Serializable {}

  public ProcessBasis(int labels) {
    this.labels = labels;
  }

  /** Adds a direction, unless it is there, or would need more supports than a limit. */
  public boolean add(Proposed direction, int mostSupports) {
    Observed sequence = direction.sequence();
    int[] own =
        places.computeIfAbsent(
            sequence.id(),
            absent -> IntStream.generate(() -> -1).limit(sequence.labels().length).toArray());
    if (supportCount + Arrays.stream(direction.positions()).filter(t -> own[t] < 0).count()
        > mostSupports) {
      return false;
    }
    int[] entries = new int[direction.positions().length];
    for (int i = 0; i < entries.length; i++) {
      int t = direction.positions()[i];
      if (own[t] < 0) {
        own[t] = supportCount++;
        supports.copy(sequence.attributes(), t);
      }
      entries[i] = own[t] * labels + direction.labels()[i];
    }
    return known.add(Arrays.stream(entries).boxed().toList()) && directions.add(entries);
  }

  public int directionCount() {
    return directions.size();
  }

  /** The number of parameters. */
  public int size() {
    return Transitions.size(labels) + directions.size();
  }

  public Observations supports() {
    return supports.build();
  }

  /** For each sequence that has any, the support at each position, or -1. */
  public Map<String, int[]> places() {
    Map<String, int[]> copy = new HashMap<>();
    places.forEach((id, own) -> copy.put(id, own.clone()));
    return copy;
  }

  /** The coefficient of each support and label, and then the transitions. */
  public double[] expand(double[] parameters) {
    int transitions = Transitions.size(labels);
    double[] expanded = new double[supportCount * labels + transitions];
    System.arraycopy(parameters, 0, expanded, supportCount * labels, transitions);
    for (int i = 0; i < directions.size(); i++) {
      for (int entry : directions.get(i)) expanded[entry] += parameters[transitions + i];
    }
    return expanded;
  }

  /** The gradient in the parameters, from that in what they expand to. */
  public double[] project(double[] expanded) {
    int transitions = Transitions.size(labels);
    double[] gradient = new double[size()];
    System.arraycopy(expanded, supportCount * labels, gradient, 0, transitions);
    for (int i = 0; i < directions.size(); i++) {
      for (int entry : directions.get(i)) gradient[transitions + i] += expanded[entry];
    }
    return gradient;
  }
}
