package org.latticework.scorespace.features;

import java.io.Serializable;
import org.latticework.language.Grammar;
import org.latticework.language.Lexicon;
import org.latticework.search.Weights;

/** Chooses the words of an utterance, given its first pass. */
public interface Classifier extends Serializable {
  /** What a choice is held to, beside the acoustics. */
  record Context(Lexicon lexicon, Grammar grammar, Weights weights) implements Serializable {}

  int[] decide(Audition audition, Context context);

  /** The HMMs alone. */
  record None() implements Classifier {
    @Override
    public int[] decide(Audition audition, Context context) {
      return audition.best(audition.logLikelihoods(), context.weights()).words();
    }
  }
}
