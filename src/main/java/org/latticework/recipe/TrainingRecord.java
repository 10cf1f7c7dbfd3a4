package org.latticework.recipe;

import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.latticework.store.Json;
import org.latticework.store.Storage;
import org.latticework.training.Checkpoint;

/**
 * The content of training.json: what discriminative training made, for evaluation to choose from.
 *
 * @param work the folder that it read, unless that is the one that it wrote
 * @param baseline the fingerprint of the ML model
 * @param languageModel the fingerprint of the grammar that the dev scores come from
 */
record TrainingRecord(
    @Nullable String work, String baseline, String languageModel, List<Trained> systems) {
  static final String FILE = "training.json";
  static final String FORMAT = "latticework-training";

  /**
   * One system's training.
   *
   * @param settings the keys that it read
   * @param checkpoints the ML model's first
   * @param stopped why it ended early, if it did
   */
  record Trained(
      String name,
      SortedMap<String, String> settings,
      List<Checkpoint> checkpoints,
      @Nullable String stopped) {}

  static TrainingRecord read(Storage storage, RunFolder folder) {
    return Json.read(storage, folder.require(FILE, TrainStage.NAME), FORMAT, TrainingRecord.class);
  }

  /** The folder that the training read, given the one that it wrote. */
  WorkFolder source(Storage storage, RunFolder own) {
    return new WorkFolder(storage, work == null ? own : RunFolder.open(storage, work));
  }

  /** The file of a checkpoint's model, within the folder. Checkpoint 0 has none. */
  static String modelFile(String system, int checkpoint) {
    return "checkpoints/" + system + "/" + checkpoint + ".model";
  }
}
