package org.latticework.recipe;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.latticework.criterion.Accuracy;
import org.latticework.criterion.ApproximateAccuracy;
import org.latticework.criterion.ByTransition;
import org.latticework.criterion.Criterion;
import org.latticework.criterion.ExactAccuracy;
import org.latticework.criterion.FrameAccuracy;
import org.latticework.criterion.Mce;
import org.latticework.criterion.MinimumRisk;
import org.latticework.criterion.Mmi;
import org.latticework.criterion.Unit;
import org.latticework.language.Lexicon;

/** The criteria that a recipe can name. A new one is one class, and one line here. */
final class Criteria {
  private static final Map<String, BiFunction<Settings, Lexicon, Criterion>> ALL =
      new LinkedHashMap<>();

  static {
    ALL.put("mmi", (s, lexicon) -> mmi(s, 0));
    ALL.put("bmmi", (s, lexicon) -> mmi(s, s.get(CriterionKeys.BOOST)));
    ALL.put(
        "mce",
        (s, lexicon) ->
            new Mce(mmi(s, 0), s.get(CriterionKeys.MCE_SLOPE), s.get(CriterionKeys.MCE_OFFSET)));
    ALL.put("mpe", (s, lexicon) -> risk(s, symbols(s, phones(s), lexicon)));
    ALL.put("mwe", (s, lexicon) -> risk(s, symbols(s, Unit.WORD, lexicon)));
    ALL.put("mpfe", (s, lexicon) -> risk(s, frames(s, false)));
    ALL.put("smbr", (s, lexicon) -> risk(s, frames(s, true)));
  }

  private Criteria() {}

  static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  static Criterion of(Settings settings, Lexicon lexicon) {
    Criterion criterion =
        requireNonNull(ALL.get(settings.get(CriterionKeys.CRITERION))).apply(settings, lexicon);
    return settings.get(CriterionKeys.CANCEL_BY).equals("transition")
        ? new ByTransition(criterion)
        : criterion;
  }

  /** Whether the criterion is an expected accuracy, whose numerator is not the reference. */
  static boolean isAccuracy(Settings settings) {
    return Set.of("mpe", "mwe", "mpfe", "smbr").contains(settings.get(CriterionKeys.CRITERION));
  }

  /** The defaults that differ with the criterion. They yield to a preset's, and to the user's. */
  static Map<Key<?>, String> implied(Settings settings) {
    return Map.of();
  }

  private static Mmi mmi(Settings settings, double boost) {
    return new Mmi(
        settings.get(CriterionKeys.ACOUSTIC_SCALE),
        boost,
        cancel(settings),
        settings.get(CriterionKeys.DROP_FRAMES),
        settings.get(CriterionKeys.ADD_REFERENCE));
  }

  private static Criterion risk(Settings settings, Accuracy accuracy) {
    return new MinimumRisk(
        accuracy,
        settings.get(CriterionKeys.ACOUSTIC_SCALE),
        settings.get(CriterionKeys.MPE_BOOST),
        cancel(settings));
  }

  private static Unit phones(Settings settings) {
    return settings.get(CriterionKeys.CONTEXT) ? Unit.PHONE_IN_CONTEXT : Unit.PHONE;
  }

  private static Accuracy symbols(Settings settings, Unit unit, Lexicon lexicon) {
    double insertion = settings.get(CriterionKeys.INSERTION);
    if (settings.get(CriterionKeys.ACCURACY).equals("approximate")) {
      return new ApproximateAccuracy(
          unit, insertion, settings.get(CriterionKeys.REFERENCE_SILENCE));
    }
    return new ExactAccuracy(
        unit,
        ExactAccuracy.variants(lexicon),
        insertion,
        settings.get(CriterionKeys.EXACT_MARGIN),
        settings.get(CriterionKeys.EXACT_LEAST));
  }

  private static Accuracy frames(Settings settings, boolean byPdf) {
    String silence =
        settings.get(CriterionKeys.FRAME_SILENCE).toUpperCase(Locale.ROOT).replace('-', '_');
    return new FrameAccuracy(byPdf, FrameAccuracy.Silence.valueOf(silence));
  }

  /** GBW weights each side of an utterance on its own, so it cannot have them cancelled. */
  private static boolean cancel(Settings settings) {
    return !settings.get(UpdateKeys.UPDATE).equals("gbw") && settings.get(CriterionKeys.CANCEL);
  }
}
