package org.latticework.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.latticework.store.Json;
import org.latticework.training.Checkpoint;
import org.latticework.training.CheckpointStore;
import org.latticework.training.Collapse;
import org.latticework.training.Course;
import org.latticework.training.DevScore;

/**
 * One system's checkpoints in a run folder. Those of an earlier command count for as long as the
 * keys and inputs are the same.
 *
 * @param <M> a model
 */
final class Checkpoints<M> implements CheckpointStore<M> {
  private static final String FORMAT = "latticework-progress";

  private final Session session;
  private final RunFolder out;
  private final String name;
  private final Settings settings;
  private final SortedMap<String, String> inputs;
  private final Files<M> files;
  private final Consumer<Checkpoint> listener;
  private final List<Checkpoint> checkpoints = new ArrayList<>();

  /** What is written after each checkpoint's model, and so commits it. */
  record Progress(Basis basis, List<Checkpoint> checkpoints) {}

  /**
   * How a model goes to a location, and comes back.
   *
   * @param <M> a model
   */
  record Files<M>(BiConsumer<String, M> writer, Function<String, M> reader) {}

  /** The inputs are the fingerprints of all that training and the dev set are read from. */
  Checkpoints(
      Session session,
      RunFolder out,
      String name,
      Settings settings,
      Map<String, String> inputs,
      Files<M> files,
      Consumer<Checkpoint> listener) {
    this.listener = listener;
    this.session = session;
    this.out = out;
    this.name = name;
    this.settings = settings;
    this.inputs = new TreeMap<>(inputs);
    this.files = files;
  }

  /** The start's first. */
  List<Checkpoint> all() {
    return List.copyOf(checkpoints);
  }

  @Override
  public List<Course.Recorded<M>> recorded() {
    if (settings.unread().get(Keys.REDO)) return List.of();
    Json.readIfWhole(session.storage(), progressFile(), FORMAT, Progress.class)
        .filter(progress -> progress.basis().changes(settings, inputs).isEmpty())
        .ifPresent(progress -> checkpoints.addAll(progress.checkpoints()));
    List<Course.Recorded<M>> recorded = new ArrayList<>();
    for (Checkpoint checkpoint : checkpoints) {
      int number = recorded.size();
      if (number > 0 && !session.storage().isFile(modelFile(number))) break;
      recorded.add(new Course.Recorded<>(checkpoint, () -> model(number)));
    }
    if (recorded.size() > 1) {
      session.say(
          "%s: an earlier command came as far as pass %d"
              .formatted(name, checkpoints.get(recorded.size() - 1).passes()));
    }
    return recorded;
  }

  /** The start has no file. */
  @Override
  public void keep(Checkpoint checkpoint, M model) {
    // A method that cannot resume makes some of the recorded checkpoints again.
    if (checkpoints.removeIf(earlier -> earlier.passes() >= checkpoint.passes())) commit();
    int number = checkpoints.size();
    if (number > 0) {
      files.writer().accept(modelFile(number), model);
      session.pass().progress().measured(checkpoint.asIteration(name, number));
    }
    checkpoints.add(checkpoint);
    commit();
    listener.accept(checkpoint);
  }

  /** That of any checkpoint but the start. */
  M model(int number) {
    return files.reader().apply(modelFile(number));
  }

  /** Drops the checkpoint that a collapse blames, and says what is left. */
  String stopped(Collapse cause, String start) {
    if (cause.blamesLastKept() && checkpoints.size() > 1) {
      checkpoints.remove(checkpoints.size() - 1);
      commit();
      session.storage().delete(modelFile(checkpoints.size()));
    }
    String account =
        "%s was stopped, since %s. Its last good model is that of %s."
            .formatted(
                name,
                cause.getMessage(),
                checkpoints.size() == 1
                    ? start
                    : "pass " + checkpoints.get(checkpoints.size() - 1).passes());
    session.say(account);
    return account;
  }

  /** What training came to. */
  record Outcome(TrainingRecord.Trained training, int chosen) {
    static final String FORMAT = "latticework-system";

    Checkpoint checkpoint() {
      return training.checkpoints().get(chosen);
    }

    Checkpoint last() {
      return training.checkpoints().get(training.checkpoints().size() - 1);
    }
  }

  /**
   * Runs some training, and takes the checkpoint with the fewest smoothed dev errors, or else the
   * last.
   */
  Outcome run(Consumer<CheckpointStore<M>> training) {
    String stopped = null;
    try {
      training.accept(this);
    } catch (Collapse e) {
      stopped = stopped(e, "its start");
    }
    List<DevScore> scores = checkpoints.stream().map(Checkpoint::dev).toList();
    return new Outcome(
        new TrainingRecord.Trained(name, settings.read(), all(), stopped),
        scores.get(0).measured() ? DevScore.lowest(scores) : scores.size() - 1);
  }

  /** Deletes the models, once the one that is wanted has been saved elsewhere. */
  void discard() {
    for (int number = checkpoints.size() - 1; number > 0; number--) {
      session.storage().delete(modelFile(number));
    }
  }

  private void commit() {
    Json.write(
        session.storage(),
        progressFile(),
        FORMAT,
        new Progress(new Basis(settings.asked(), inputs), checkpoints));
  }

  private String modelFile(int checkpoint) {
    return out.file(TrainingRecord.modelFile(name, checkpoint));
  }

  private String progressFile() {
    return out.file("checkpoints/" + name + "/progress.json");
  }
}
