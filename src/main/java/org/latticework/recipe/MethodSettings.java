package org.latticework.recipe;

import java.util.Locale;
import org.latticework.criterion.Mmi;
import org.latticework.training.GbwMethod;
import org.latticework.training.GradientMethod;
import org.latticework.update.Damping;
import org.latticework.update.EbwWeights;
import org.latticework.update.GaussianRule;
import org.latticework.update.Gdft;
import org.latticework.update.GdftOptions;
import org.latticework.update.ModelUpdate;

/** Makes each method from its recipe keys. */
final class MethodSettings {
  private MethodSettings() {}

  /** GBW weights each side of an utterance on its own, so it cannot have them cancelled. */
  static Mmi mmi(Settings settings, double boost) {
    boolean cancel = !settings.get(Keys.UPDATE).equals("gbw") && settings.get(Keys.CANCEL);
    return new Mmi(
        settings.get(Keys.ACOUSTIC_SCALE), boost, cancel, settings.get(Keys.DROP_FRAMES));
  }

  static ModelUpdate model(Settings settings, GaussianRule rule, int steps) {
    double weightTau =
        settings.get(Keys.UPDATE_WEIGHTS)
            ? settings.get(Keys.WEIGHT_TAU)
            : Double.POSITIVE_INFINITY;
    return new ModelUpdate(
        rule, damping(settings), settings.get(Keys.ML_TAU), new EbwWeights(weightTau), steps);
  }

  private static Damping damping(Settings settings) {
    return new Damping(settings.get(Keys.E), settings.get(Keys.TAU), settings.get(Keys.SAFETY));
  }

  static GbwMethod gbw(Settings settings) {
    return new GbwMethod(
        damping(settings),
        new GbwMethod.Options(
            settings.get(Keys.GBW_START).equals("ebw") ? -1 : 0,
            settings.get(Keys.GBW_TARGET),
            settings.get(Keys.GBW_UNIT).equals("percent"),
            settings.get(Keys.GBW_STEPS)));
  }

  static Gdft gdft(Settings settings, int shares) {
    String metric = settings.get(Keys.GDFT_METRIC).toUpperCase(Locale.ROOT).replace('-', '_');
    return new Gdft(
        new GdftOptions(
            settings.get(Keys.GDFT_REGIONS),
            shares,
            settings.get(Keys.GDFT_CONTEXT),
            GdftOptions.Metric.valueOf(metric),
            settings.get(Keys.GDFT_E),
            settings.get(Keys.GDFT_TAU),
            settings.get(Keys.GDFT_STRENGTH),
            -1));
  }

  static GradientMethod.Options gradient(Settings settings) {
    return new GradientMethod.Options(
        settings.get(Keys.FMMI_REGIONS),
        settings.get(Keys.FMMI_CONTEXT),
        settings.get(Keys.FMMI_GAIN),
        settings.get(Keys.ACOUSTIC_SCALE));
  }
}
