package org.latticework.recipe;

import java.util.List;
import org.latticework.report.Results;
import org.latticework.store.Storage;

/** Trains a recogniser: an ML baseline, and discriminative systems from its lattices. */
public record WholeRun(List<Contender> systems, Settings settings) implements Task {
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

  @Override
  public Results run(Session session, RunFolder folder) {
    for (Stage stage : Stage.preparation()) stage.run(session, folder, settings);
    new TrainStage(folder, systems).run(session, folder, settings);
    return Evaluation.of(session, folder, folder, settings);
  }
}
