package org.latticework.recipe;

import static org.latticework.recipe.Key.oneOf;

import java.util.Map;
import java.util.TreeMap;

/** Named sets of defaults. A key that the user gives still overrides its preset. */
final class Presets {
  private static final Map<String, String> ALL = new TreeMap<>(Map.of());

  static final Key<String> KEY =
      new Key<>(
          "train.preset",
          "--preset",
          oneOf(ALL.keySet()),
          "",
          "Settings that follow one of Kaldi's recipes exactly.");

  private Presets() {}

  static Map<Key<?>, String> implied(Settings settings) {
    return settings
        .unread()
        .find(KEY)
        .map(name -> Contender.parse(name + ":" + ALL.get(name), name).overrides())
        .orElse(Map.of());
  }
}
