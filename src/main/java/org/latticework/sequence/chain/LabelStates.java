package org.latticework.sequence.chain;

import static org.latticework.primitives.LogMath.LOG_ZERO;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The states of a chain whose labels each have several. A label may also have copies, such as one
 * for each class of duration. States are numbered by substate, then copy, then label.
 *
 * @param ordered whether a label's substates are passed in order, and not in any
 */
public record LabelStates(int labels, int substates, int copies, boolean ordered)
    implements Serializable {
  private static final long serialVersionUID = 1L;

  /** One state for each label. */
  public static LabelStates plain(int labels) {
    return new LabelStates(labels, 1, 1, true);
  }

  public int size() {
    return substates * copies * labels;
  }

  public int state(int label, int substate, int copy) {
    return (substate * copies + copy) * labels + label;
  }

  public int label(int state) {
    return state % labels;
  }

  public int copy(int state) {
    return state / labels % copies;
  }

  public int substate(int state) {
    return state / labels / copies;
  }

  /** Copies share their emissions, so there are this many kinds. */
  public int emitters() {
    return substates * labels;
  }

  public int emitter(int state) {
    return substate(state) * labels + label(state);
  }

  /** Whether the step at some place of a table of {@link Transitions} may be taken. */
  public boolean allows(int place) {
    int from = place / size();
    int to = place % size();
    if (!ordered) return true;
    if (from >= size()) return substate(to) == (from == size() ? 0 : substates - 1);
    if (label(from) != label(to)) return substate(from) == substates - 1 && substate(to) == 0;
    return to == from || to == from + copies * labels;
  }

  /** From the table at an offset, whatever that holds for the steps that may not be taken. */
  public Transitions transitions(double[] values, int offset) {
    double[] table = new double[Transitions.size(size())];
    Arrays.setAll(table, place -> allows(place) ? values[offset + place] : LOG_ZERO);
    return new Transitions(size(), table, 0);
  }

  /** The paths whose label at each position is one of those within a margin of it. */
  public Chain.Mask near(int[] truth, int margin) {
    return (t, state) -> {
      for (int i = Math.max(0, t - margin); i <= t + margin && i < truth.length; i++) {
        if (truth[i] == label(state)) return true;
      }
      return false;
    };
  }
}
