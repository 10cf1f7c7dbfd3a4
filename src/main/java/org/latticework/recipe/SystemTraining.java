package org.latticework.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.criterion.Objective;
import org.latticework.report.Figures;
import org.latticework.store.Json;
import org.latticework.store.Model;
import org.latticework.store.ModelFile;
import org.latticework.store.Provenance;
import org.latticework.training.Checkpoint;
import org.latticework.training.Collapse;
import org.latticework.training.Decoded;
import org.latticework.training.DevScore;
import org.latticework.training.DevSet;
import org.latticework.training.Schedule;
import org.latticework.training.Trainer;
import org.latticework.training.TrainingLattices;

/** Trains one system into a folder, from where an earlier command left off. */
final class SystemTraining {
  private static final String FORMAT = "latticework-progress";

  private final Session session;
  private final RunFolder out;
  private final LatticeSettings stored;
  private final String name;
  private final Settings settings;
  private final SortedMap<String, String> inputs;
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private Objective last = Objective.NONE;

  /** What is written after each checkpoint's model, and so commits it. */
  record Progress(Basis basis, List<Checkpoint> checkpoints) {}

  /** The inputs are the fingerprints of all that the lattices and the dev set are read from. */
  SystemTraining(
      Session session,
      RunFolder out,
      LatticeSettings stored,
      String name,
      Settings settings,
      Map<String, String> inputs) {
    this.session = session;
    this.out = out;
    this.stored = stored;
    this.name = name;
    this.settings = settings;
    this.inputs = new TreeMap<>(inputs);
  }

  /** A collapse ends the training, and is named in the result. */
  TrainingRecord.Trained run(@Nullable Rows<Decoded> dev, boolean showsBaseline) {
    Model ml = stored.ml();
    DistributedPass pass = session.pass();
    Schedule schedule = Methods.schedule(settings);
    String stopped = null;
    try (TrainingLattices lattices = stored.open(settings, schedule)) {
      Provenance provenance =
          Provenance.now(ml.provenance().data(), stored.work().fingerprint(ml), settings.read());
      Trainer trainer =
          new Trainer(
              pass,
              lattices,
              model ->
                  dev == null
                      ? DevScore.NONE
                      : new DevSet(pass, lattices.dev(model, dev), stored.vocabulary())
                          .score(model),
              (checkpoint, model) -> keep(checkpoint, ml.child(model, provenance), showsBaseline));
      trainer.resume(recorded());
      trainer.start(ml.trained());
      schedule.run(trainer, ml.trained());
      last = trainer.lastObjective();
    } catch (Collapse e) {
      if (e.blamesLastKept() && checkpoints.size() > 1) {
        checkpoints.remove(checkpoints.size() - 1);
        commit();
        session.storage().delete(modelFile(checkpoints.size()));
      }
      stopped =
          "%s was stopped, since %s. Its last good model is that of %s."
              .formatted(
                  name,
                  e.getMessage(),
                  checkpoints.size() == 1
                      ? "ML"
                      : "pass " + checkpoints.get(checkpoints.size() - 1).passes());
      session.say(stopped);
    }
    return new TrainingRecord.Trained(name, settings.read(), checkpoints, stopped);
  }

  /** The criterion's account of the last pass that this command made, if it made any. */
  Optional<String> account() {
    if (last.utterances() == 0) return Optional.empty();
    return Optional.of(
        "of %s, %s lack their reference and %s have no path; %s of the frames are dropped"
            .formatted(
                Figures.count(last.utterances(), "lattice"),
                Figures.count(last.withoutReference()),
                Figures.count(last.withoutPath()),
                Figures.percent(last.droppedFrames(), last.frames())));
  }

  private List<Trainer.Recorded> recorded() {
    if (settings.unread().get(Keys.REDO)) return List.of();
    Json.readIfWhole(session.storage(), progressFile(), FORMAT, Progress.class)
        .filter(progress -> progress.basis().changes(settings, inputs).isEmpty())
        .ifPresent(progress -> checkpoints.addAll(progress.checkpoints()));
    List<Trainer.Recorded> recorded = new ArrayList<>();
    for (Checkpoint checkpoint : checkpoints) {
      String file = modelFile(recorded.size());
      if (!recorded.isEmpty() && !session.storage().isFile(file)) break;
      recorded.add(
          new Trainer.Recorded(
              checkpoint, () -> ModelFile.read(session.storage(), file).trained()));
    }
    if (recorded.size() > 1) {
      session.say(
          "%s: an earlier command came as far as pass %d"
              .formatted(name, checkpoints.get(recorded.size() - 1).passes()));
    }
    return recorded;
  }

  private void keep(Checkpoint checkpoint, Model model, boolean showsBaseline) {
    // A method that cannot resume makes some of the recorded checkpoints again.
    if (checkpoints.removeIf(earlier -> earlier.passes() >= checkpoint.passes())) commit();
    int number = checkpoints.size();
    if (number > 0) {
      ModelFile.write(session.storage(), modelFile(number), model);
      session.pass().progress().measured(checkpoint.asIteration(name, number));
    }
    checkpoints.add(checkpoint);
    commit();
    if (number > 0 || showsBaseline) session.say(describe(name, checkpoint));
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

  static String describe(String name, Checkpoint checkpoint) {
    boolean measured = checkpoint.dev().measured();
    String dev = "dev WER " + Figures.fixed(checkpoint.dev().wer(), 2);
    int passes = checkpoint.passes();
    if (passes == 0) {
      return measured ? "ML: " + dev : "with no dev set, every step has its usual size";
    }
    String choices =
        checkpoint.choices().stream()
            .map(choice -> choice.knob() + " " + Figures.plain(choice.chosen()) + ", ")
            .collect(Collectors.joining());
    return "%s, pass %d: objective %s%s"
        .formatted(
            name,
            passes,
            Figures.fixed(checkpoint.objective().get(passes - 1), 5),
            measured ? ", " + choices + "then " + dev : "");
  }
}
