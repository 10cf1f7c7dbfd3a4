package org.latticework.recipe;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.latticework.report.Results;
import org.latticework.store.Storage;

/** Every stage, from a corpus to results. */
public record WholeRun(List<Contender> systems, Settings settings) {
  /**
   * Fails on what can be seen without starting Spark or making a folder.
   *
   * @param listed the systems; if none, the one that the settings describe
   */
  public static WholeRun of(Storage storage, List<Contender> listed, Settings settings) {
    IngestStage.precheck(storage, settings);
    List<Contender> systems = listed.isEmpty() ? List.of(Contender.of(settings)) : listed;
    TrainStage.precheck(systems, settings);
    return new WholeRun(systems, settings);
  }

  /** The groups of the keys that it reads. */
  public static Set<String> keys() {
    return Keys.all().stream()
        .map(Key::group)
        .filter(group -> !group.equals(Keys.FROM.group()))
        .collect(Collectors.toSet());
  }

  public Results run(Session session, RunFolder folder) {
    for (Stage stage : Stage.preparation()) stage.run(session, folder, settings);
    new TrainStage(folder, systems).run(session, folder, settings);
    return Evaluation.of(session, folder, folder, settings);
  }
}
