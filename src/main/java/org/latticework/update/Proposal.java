package org.latticework.update;

import java.util.List;
import java.util.function.UnaryOperator;
import org.latticework.acoustic.Mixtures;
import org.latticework.transform.TransformedModel;

/**
 * What an update offers: one change, or the changes at several values of a knob, for a dev set to
 * choose from. A change of the Gaussians and one of the transforms can be made to the same model.
 *
 * @param options from the most cautious to the boldest
 * @param usual the option to take unless dev clearly prefers another
 */
public record Proposal(String knob, List<Option> options, int usual) {

  /** The change at one value of the knob. */
  public record Option(double value, UnaryOperator<TransformedModel> change) {}

  /** New mixtures, with no knob to turn. */
  static Proposal only(Mixtures mixtures) {
    return new Proposal("none", List.of(new Option(1, any -> any.with(mixtures))), 0);
  }
}
