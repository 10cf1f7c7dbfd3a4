package org.latticework.language;

import java.util.List;

/** Receives the n-grams of a back-off model, all of one order before any of the next. */
@FunctionalInterface
public interface NgramSink {

  /**
   * Takes one n-gram. Both scores are natural logarithms.
   *
   * @param words oldest first, with the sentence marks spelt {@code <s>} and {@code </s>}
   * @param logBackoff 0 when there is none
   */
  void add(List<String> words, float logProbability, float logBackoff);
}
