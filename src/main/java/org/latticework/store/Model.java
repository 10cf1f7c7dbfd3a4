package org.latticework.store;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.latticework.frontend.FrontEnd;
import org.latticework.language.Grammar;
import org.latticework.language.Lexicon;
import org.latticework.search.Weights;
import org.latticework.transform.Normaliser;
import org.latticework.transform.TransformedModel;

/**
 * Everything that is needed to go from audio to words, in the order in which it is applied.
 *
 * @param grammar null in a model that can align but needs a language model to decode
 * @param mllr whether decoding adapts the means to each speaker, and then decodes again
 * @param origin the files of the toolkit that the model was imported from, by name, for an export
 *     to follow
 */
public record Model(
    FrontEnd frontEnd,
    List<Normaliser> normalisers,
    TransformedModel trained,
    Lexicon lexicon,
    @Nullable Grammar grammar,
    Weights weights,
    boolean mllr,
    Provenance provenance,
    SortedMap<String, byte[]> origin) {

  /** A model that was not imported. */
  public Model(
      FrontEnd frontEnd,
      List<Normaliser> normalisers,
      TransformedModel trained,
      Lexicon lexicon,
      @Nullable Grammar grammar,
      Weights weights,
      boolean mllr,
      Provenance provenance) {
    this(
        frontEnd,
        normalisers,
        trained,
        lexicon,
        grammar,
        weights,
        mllr,
        provenance,
        new TreeMap<>());
  }

  /** The same model, set up to decode. */
  public Model toDecode(Grammar newGrammar, Weights newWeights, boolean withMllr) {
    return new Model(
        frontEnd,
        normalisers,
        trained,
        lexicon,
        newGrammar,
        newWeights,
        withMllr,
        provenance,
        origin);
  }

  /** A model that was trained further from this one. */
  public Model child(TransformedModel further, Provenance itsProvenance) {
    return new Model(
        frontEnd, normalisers, further, lexicon, grammar, weights, mllr, itsProvenance, origin);
  }

  /** Names the trained parameters: it changes when they do. */
  public String fingerprint() {
    return ModelFile.fingerprint(trained);
  }
}
