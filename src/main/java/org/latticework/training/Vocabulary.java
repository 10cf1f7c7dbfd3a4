package org.latticework.training;

import java.io.Serializable;
import org.latticework.language.Lexicon;
import org.latticework.search.LexiconTree;

/** A lexicon with its prefix tree: what every task that searches needs, broadcast once. */
public record Vocabulary(Lexicon lexicon, LexiconTree tree) implements Serializable {
  public Vocabulary(Lexicon lexicon) {
    this(lexicon, new LexiconTree(lexicon));
  }
}
