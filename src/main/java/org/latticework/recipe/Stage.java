package org.latticework.recipe;

import java.util.List;

/** A step of a recipe that prepares a run folder, and is also a command of its own. */
public interface Stage {

  /** The stages that come before discriminative training, in order. */
  static List<Stage> preparation() {
    return List.of(
        new IngestStage(),
        new FeatureStage(),
        new LmStage(),
        new MlStage(),
        new AdaptStage(),
        new LatticeStage());
  }

  /** Its command. */
  String name();

  /** About how many distributed passes it makes. */
  int passes(Settings settings);

  /** Does the work. Use {@link #run}, which also shows and records it. */
  void work(Session session, RunFolder folder, Settings settings);

  default void run(Session session, RunFolder folder, Settings settings) {
    folder.record(
        session.stage(name(), passes(settings), settings, own -> work(session, folder, own)));
  }
}
