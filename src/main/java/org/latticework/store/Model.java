package org.latticework.store;

import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.AcousticModel;
import org.latticework.frontend.FrontEnd;
import org.latticework.language.Grammar;
import org.latticework.language.Lexicon;
import org.latticework.search.Weights;

/**
 * Everything that is needed to go from audio to words.
 *
 * @param grammar null in a model that can align but needs a language model to decode
 */
public record Model(
    FrontEnd frontEnd,
    Lexicon lexicon,
    AcousticModel acoustic,
    @Nullable Grammar grammar,
    Weights weights,
    Provenance provenance) {

  public Model withGrammar(Grammar newGrammar, Weights newWeights) {
    return new Model(frontEnd, lexicon, acoustic, newGrammar, newWeights, provenance);
  }

  /** A model that was trained further from this one. */
  public Model child(AcousticModel trained, Provenance itsProvenance) {
    return new Model(frontEnd, lexicon, trained, grammar, weights, itsProvenance);
  }

  /** Names the acoustic model: it is the same exactly when the parameters are. */
  public String fingerprint() {
    return ModelFile.fingerprint(acoustic);
  }
}
