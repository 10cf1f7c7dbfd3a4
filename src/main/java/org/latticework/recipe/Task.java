package org.latticework.recipe;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.latticework.report.Results;
import org.latticework.store.Storage;

/** What {@code run} does: every stage, from a corpus to results. */
public interface Task {
  String RECOGNITION = "recognition";
  String NOISE = "noise";
  String LABELLING = "labelling";

  /**
   * Fails on what can be seen without starting Spark or making a folder.
   *
   * @param listed the systems; if none, those that the settings describe
   */
  static Task of(Storage storage, List<Contender> listed, Settings settings) {
    return switch (settings.get(Keys.TASK)) {
      case NOISE -> NoiseRun.of(storage, listed, settings);
      case LABELLING -> LabelRun.of(storage, listed, settings);
      default -> WholeRun.of(storage, listed, settings);
    };
  }

  /** The groups of the keys that any task reads. */
  static Set<String> keys() {
    return Keys.all().stream()
        .map(Key::group)
        .filter(group -> !group.equals(Keys.FROM.group()))
        .collect(Collectors.toSet());
  }

  Results run(Session session, RunFolder folder);
}
