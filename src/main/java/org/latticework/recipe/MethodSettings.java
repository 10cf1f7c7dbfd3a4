package org.latticework.recipe;

import java.util.Locale;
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

  static ModelUpdate model(Settings settings, GaussianRule rule, int steps) {
    double weightTau =
        settings.get(UpdateKeys.UPDATE_WEIGHTS)
            ? settings.get(UpdateKeys.WEIGHT_TAU)
            : Double.POSITIVE_INFINITY;
    return new ModelUpdate(
        rule, damping(settings), settings.get(UpdateKeys.ML_TAU), new EbwWeights(weightTau), steps);
  }

  private static Damping damping(Settings settings) {
    return new Damping(
        settings.get(UpdateKeys.E), settings.get(UpdateKeys.TAU), settings.get(UpdateKeys.SAFETY));
  }

  static GbwMethod gbw(Settings settings) {
    return new GbwMethod(
        damping(settings),
        new GbwMethod.Options(
            settings.get(UpdateKeys.GBW_START).equals("ebw") ? -1 : 0,
            settings.get(UpdateKeys.GBW_TARGET),
            settings.get(UpdateKeys.GBW_UNIT).equals("percent"),
            settings.get(UpdateKeys.GBW_STEPS)));
  }

  static Gdft gdft(Settings settings, int shares) {
    String metric = settings.get(UpdateKeys.GDFT_METRIC).toUpperCase(Locale.ROOT).replace('-', '_');
    return new Gdft(
        new GdftOptions(
            settings.get(UpdateKeys.GDFT_REGIONS),
            shares,
            settings.get(UpdateKeys.GDFT_CONTEXT),
            GdftOptions.Metric.valueOf(metric),
            settings.get(UpdateKeys.GDFT_E),
            settings.get(UpdateKeys.GDFT_TAU),
            settings.get(UpdateKeys.GDFT_STRENGTH),
            -1));
  }

  static GradientMethod.Options gradient(Settings settings) {
    return new GradientMethod.Options(
        settings.get(UpdateKeys.FMMI_REGIONS),
        settings.get(UpdateKeys.FMMI_CONTEXT),
        settings.get(UpdateKeys.FMMI_GAIN),
        settings.get(CriterionKeys.ACOUSTIC_SCALE));
  }
}
