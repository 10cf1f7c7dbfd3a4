package org.latticework.recipe;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latticework.training.Checkpoint;

/**
 * The content of training.json: what discriminative training made, for evaluation to choose from.
 *
 * @param work the folder that it read, unless that is the one that it wrote
 * @param baseline the fingerprint of the ML model
 * @param languageModel the fingerprint of the grammar that the dev scores come from
 * @param checkpoints the ML model's first
 */
record TrainingRecord(
    String name,
    @Nullable String work,
    String baseline,
    String languageModel,
    List<Checkpoint> checkpoints) {
  static final String FILE = "training.json";
  static final String FORMAT = "latticework-training";

  /** The file of a checkpoint's model, within the folder. */
  static String modelFile(int checkpoint) {
    return "checkpoints/" + checkpoint + ".model";
  }
}
