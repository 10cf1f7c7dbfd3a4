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
 * @param robust the entries that say how the model deals with noise; none if it does not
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
    SortedMap<String, byte[]> origin,
    SortedMap<String, byte[]> robust) {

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
        new TreeMap<>(),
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
        origin,
        robust);
  }

  /** A model that was trained further from this one. */
  public Model child(TransformedModel further, Provenance itsProvenance) {
    return new Model(
        frontEnd,
        normalisers,
        further,
        lexicon,
        grammar,
        weights,
        mllr,
        itsProvenance,
        origin,
        robust);
  }

  /** The same model, which deals with noise as these entries say. */
  public Model withRobust(SortedMap<String, byte[]> entries) {
    return new Model(
        frontEnd,
        normalisers,
        trained,
        lexicon,
        grammar,
        weights,
        mllr,
        provenance,
        origin,
        entries);
  }

  /** Whether its Gaussians alone are not the whole of it. */
  public boolean isRobust() {
    return !robust.isEmpty();
  }

  /** Names the trained parameters: it changes when they do. */
  public String fingerprint() {
    return ModelFile.fingerprint(trained);
  }
}
