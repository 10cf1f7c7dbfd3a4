package org.latticework.recipe;

import java.util.List;
import java.util.stream.Stream;

/** The keys of discriminative training: those in which the systems of a comparison may differ. */
public final class TrainingKeys {
  private TrainingKeys() {}

  public static List<Key<?>> all() {
    return Stream.of(List.<Key<?>>of(Presets.KEY), CriterionKeys.all(), UpdateKeys.all())
        .flatMap(List::stream)
        .toList();
  }
}
