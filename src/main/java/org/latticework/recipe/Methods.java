package org.latticework.recipe;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.latticework.criterion.Criterion;
import org.latticework.criterion.Mmi;
import org.latticework.training.Iterated;
import org.latticework.training.Schedule;
import org.latticework.update.Ebw;
import org.latticework.update.EbwWeights;
import org.latticework.update.Update;

/**
 * The criteria, updates and schedules that a recipe can name. A trainer is one of each; a new
 * method is one class, and one line here.
 */
final class Methods {
  private static final Map<String, Function<Settings, Criterion>> CRITERIA = new LinkedHashMap<>();
  private static final Map<String, Function<Settings, Update<?>>> UPDATES = new LinkedHashMap<>();
  private static final Map<String, Function<Settings, Schedule>> SCHEDULES = new LinkedHashMap<>();

  static {
    CRITERIA.put("mmi", settings -> mmi(settings, 0));
    CRITERIA.put("bmmi", settings -> mmi(settings, settings.get(Keys.BOOST)));

    UPDATES.put("ebw", Methods::ebw);

    SCHEDULES.put("iterated", s -> new Iterated(update(s), s.get(Keys.ITERATIONS)));
  }

  private Methods() {}

  static Set<String> criteria() {
    return CRITERIA.keySet();
  }

  static Set<String> updates() {
    return UPDATES.keySet();
  }

  static Set<String> schedules() {
    return SCHEDULES.keySet();
  }

  static Criterion criterion(Settings settings) {
    return chosen(CRITERIA, Keys.CRITERION, settings);
  }

  static Schedule schedule(Settings settings) {
    return chosen(SCHEDULES, Keys.SCHEDULE, settings);
  }

  private static Update<?> update(Settings settings) {
    return chosen(UPDATES, Keys.UPDATE, settings);
  }

  private static <T> T chosen(
      Map<String, Function<Settings, T>> list, Key<String> key, Settings settings) {
    return requireNonNull(list.get(settings.get(key))).apply(settings);
  }

  private static Mmi mmi(Settings settings, double boost) {
    return new Mmi(
        settings.get(Keys.ACOUSTIC_SCALE),
        boost,
        settings.get(Keys.CANCEL),
        settings.get(Keys.DROP_FRAMES));
  }

  private static Ebw ebw(Settings settings) {
    double weightTau =
        settings.get(Keys.UPDATE_WEIGHTS)
            ? settings.get(Keys.WEIGHT_TAU)
            : Double.POSITIVE_INFINITY;
    return new Ebw(
        settings.get(Keys.E),
        settings.get(Keys.TAU),
        settings.get(Keys.ML_TAU),
        new EbwWeights(weightTau));
  }
}
