package org.latticework.recipe;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The keys of discriminative training: those in which the systems of a comparison may differ. */
public final class TrainingKeys {
  private TrainingKeys() {}

  /** The options of Kaldi's training scripts that are not flags already, with the key of each. */
  public static SortedMap<String, Key<?>> kaldiFlags() {
    return new TreeMap<>(
        Map.of(
            "--acwt",
            CriterionKeys.ACOUSTIC_SCALE,
            "--num-iters",
            UpdateKeys.ITERATIONS,
            "--drop-frames",
            CriterionKeys.DROP_FRAMES,
            "--cancel",
            CriterionKeys.CANCEL,
            "--weight-tau",
            UpdateKeys.WEIGHT_TAU));
  }

  public static List<Key<?>> all() {
    return Stream.of(List.<Key<?>>of(Presets.KEY), CriterionKeys.all(), UpdateKeys.all())
        .flatMap(List::stream)
        .toList();
  }
}
