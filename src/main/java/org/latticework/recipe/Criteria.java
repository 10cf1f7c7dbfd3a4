package org.latticework.recipe;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.latticework.criterion.Criterion;
import org.latticework.criterion.Mce;
import org.latticework.criterion.Mmi;

/** The criteria that a recipe can name. A new one is one class, and one line here. */
final class Criteria {
  private static final Map<String, Function<Settings, Criterion>> ALL = new LinkedHashMap<>();

  static {
    ALL.put("mmi", s -> mmi(s, 0));
    ALL.put("bmmi", s -> mmi(s, s.get(CriterionKeys.BOOST)));
    ALL.put(
        "mce",
        s -> new Mce(mmi(s, 0), s.get(CriterionKeys.MCE_SLOPE), s.get(CriterionKeys.MCE_OFFSET)));
  }

  private Criteria() {}

  static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  static Criterion of(Settings settings) {
    return requireNonNull(ALL.get(settings.get(CriterionKeys.CRITERION))).apply(settings);
  }

  /** The defaults that differ with the criterion. They yield to a preset's, and to the user's. */
  static Map<Key<?>, String> implied(Settings settings) {
    return Map.of();
  }

  /** GBW weights each side of an utterance on its own, so it cannot have them cancelled. */
  private static Mmi mmi(Settings settings, double boost) {
    boolean cancel =
        !settings.get(UpdateKeys.UPDATE).equals("gbw") && settings.get(CriterionKeys.CANCEL);
    return new Mmi(
        settings.get(CriterionKeys.ACOUSTIC_SCALE),
        boost,
        cancel,
        settings.get(CriterionKeys.DROP_FRAMES));
  }
}
