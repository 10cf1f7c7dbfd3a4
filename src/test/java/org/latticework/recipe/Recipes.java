package org.latticework.recipe;

import org.latticework.criterion.Criterion;
import org.latticework.language.Lexicon;
import org.latticework.lattice.TransitionScales;

/** Makes for tests in other packages what a recipe's keys would. */
public final class Recipes {
  private Recipes() {}

  /** From {@code KEY=VALUE KEY=VALUE}. */
  public static Criterion criterion(Lexicon lexicon, String keys) {
    return Criteria.of(
        Contender.parse("test: " + keys, "test").over(new Settings()),
        lexicon,
        TransitionScales.OWN);
  }
}
