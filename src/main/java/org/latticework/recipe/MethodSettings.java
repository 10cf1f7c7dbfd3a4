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
    boolean cancel =
        !settings.get(TrainingKeys.UPDATE).equals("gbw") && settings.get(TrainingKeys.CANCEL);
    return new Mmi(
        settings.get(TrainingKeys.ACOUSTIC_SCALE),
        boost,
        cancel,
        settings.get(TrainingKeys.DROP_FRAMES));
  }

  static ModelUpdate model(Settings settings, GaussianRule rule, int steps) {
    double weightTau =
        settings.get(TrainingKeys.UPDATE_WEIGHTS)
            ? settings.get(TrainingKeys.WEIGHT_TAU)
            : Double.POSITIVE_INFINITY;
    return new ModelUpdate(
        rule,
        damping(settings),
        settings.get(TrainingKeys.ML_TAU),
        new EbwWeights(weightTau),
        steps);
  }

  private static Damping damping(Settings settings) {
    return new Damping(
        settings.get(TrainingKeys.E),
        settings.get(TrainingKeys.TAU),
        settings.get(TrainingKeys.SAFETY));
  }

  static GbwMethod gbw(Settings settings) {
    return new GbwMethod(
        damping(settings),
        new GbwMethod.Options(
            settings.get(TrainingKeys.GBW_START).equals("ebw") ? -1 : 0,
            settings.get(TrainingKeys.GBW_TARGET),
            settings.get(TrainingKeys.GBW_UNIT).equals("percent"),
            settings.get(TrainingKeys.GBW_STEPS)));
  }

  static Gdft gdft(Settings settings, int shares) {
    String metric =
        settings.get(TrainingKeys.GDFT_METRIC).toUpperCase(Locale.ROOT).replace('-', '_');
    return new Gdft(
        new GdftOptions(
            settings.get(TrainingKeys.GDFT_REGIONS),
            shares,
            settings.get(TrainingKeys.GDFT_CONTEXT),
            GdftOptions.Metric.valueOf(metric),
            settings.get(TrainingKeys.GDFT_E),
            settings.get(TrainingKeys.GDFT_TAU),
            settings.get(TrainingKeys.GDFT_STRENGTH),
            -1));
  }

  static GradientMethod.Options gradient(Settings settings) {
    return new GradientMethod.Options(
        settings.get(TrainingKeys.FMMI_REGIONS),
        settings.get(TrainingKeys.FMMI_CONTEXT),
        settings.get(TrainingKeys.FMMI_GAIN),
        settings.get(TrainingKeys.ACOUSTIC_SCALE));
  }
}
