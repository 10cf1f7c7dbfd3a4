package org.latticework.recipe;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latticework.diagnostic.InputException;

/**
 * One system to train: a name, and the keys in which it differs from the recipe.
 *
 * @param overrides the text of each key's value
 */
public record Contender(String name, Map<Key<?>, String> overrides) {
  private static final Pattern NAME = Pattern.compile("(?!ml$)[A-Za-z0-9][A-Za-z0-9+_-]{0,59}");

  /** What {@code compare} trains when it is given no systems. */
  public static List<Contender> usual() {
    return Stream.of(
            "mmi: train.criterion=mmi train.schedule=iterated",
            "bmmi: train.schedule=iterated",
            "single-pass: train.schedule=single-pass",
            "two-pass: train.schedule=two-pass")
        .map(text -> parse(text, "compare"))
        .toList();
  }

  /** From the form {@code NAME: KEY=VALUE KEY=VALUE}. */
  public static Contender parse(String text, String place) {
    String[] halves = text.split(":", 2);
    String name = halves[0].strip();
    if (!NAME.matcher(name).matches()) {
      throw new InputException(
          place,
          "'" + name + "' cannot name a system",
          "Write NAME: KEY=VALUE ..., with a name of letters, digits, +, _ and - that is not ml.");
    }
    Map<Key<?>, String> overrides = new LinkedHashMap<>();
    for (String assignment :
        Pattern.compile("[\\s,]+")
            .splitAsStream(halves.length == 1 ? "" : halves[1].strip())
            .filter(a -> !a.isEmpty())
            .toList()) {
      Map.Entry<Key<?>, String> parsed = Keys.assignment(assignment, place);
      Key<?> key = parsed.getKey();
      if (Stream.of(TrainingKeys.all(), NoiseKeys.ofSystem(), LabelKeys.ofSystem())
          .noneMatch(keys -> keys.contains(key))) {
        throw new InputException(
            place,
            "all systems share their lattices, so one cannot set " + key.name(),
            "Set it for the whole recipe.");
      }
      key.parse(parsed.getValue(), place);
      overrides.put(key, parsed.getValue());
    }
    return new Contender(name, overrides);
  }

  /** The one system that some settings describe. */
  public static Contender of(Settings settings) {

    return new Contender(
        settings.find(Presets.KEY).orElseGet(() -> Methods.name(settings)), Map.of());
  }

  /** Fails if two systems have one name, or one sets a key that the task does not let differ. */
  static void check(List<Contender> systems, List<Key<?>> allowed, String task) {
    Set<String> names = new HashSet<>();
    for (Contender system : systems) {
      if (!names.add(system.name())) {
        throw new InputException(
            "--system", "two systems are named " + system.name(), "Rename one.");
      }
      for (Key<?> key : system.overrides().keySet()) {
        if (allowed.contains(key)) continue;
        throw new InputException(
            system.name(),
            "the systems of the task " + task + " cannot differ in " + key.name(),
            "Remove it from the system, or change the key task.");
      }
    }
  }

  Settings over(Settings recipe) {
    Settings settings = recipe.unread();
    for (Map.Entry<Key<?>, String> own : overrides.entrySet()) {
      settings = settings.with(own.getKey(), own.getValue(), name);
    }
    settings = Presets.apply(settings);
    return settings.over(Criteria.implied(settings));
  }
}
