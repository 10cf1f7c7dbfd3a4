package org.latticework.recipe;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.criterion.Objective;
import org.latticework.report.Figures;
import org.latticework.report.Results;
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
import org.latticework.transform.TransformedModel;

/** Trains one system into a folder, from where an earlier command left off. */
final class SystemTraining {

  private final Session session;
  private final RunFolder out;
  private final LatticeSettings stored;
  private final String name;
  private final Settings settings;
  private final Map<String, String> inputs;
  private Objective last = Objective.NONE;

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
    this.inputs = inputs;
  }

  /** A collapse ends the training, and is named in the result. */
  TrainingRecord.Trained run(@Nullable Rows<Decoded> dev, boolean showsBaseline) {
    Model ml = stored.ml();
    DistributedPass pass = session.pass();
    Schedule schedule = Methods.schedule(settings);
    try (TrainingLattices lattices = stored.open(settings, schedule)) {
      Provenance provenance =
          Provenance.now(ml.provenance().data(), stored.work().fingerprint(ml), settings.read());
      Checkpoints<TransformedModel> checkpoints =
          new Checkpoints<>(
              session,
              out,
              name,
              settings,
              inputs,
              new Checkpoints.Files<>(
                  (file, model) ->
                      ModelFile.write(session.storage(), file, ml.child(model, provenance)),
                  file -> ModelFile.read(session.storage(), file).trained()),
              checkpoint -> {
                if (checkpoint.passes() > 0 || showsBaseline) {
                  session.say(describe(name, checkpoint));
                }
              });
      Trainer trainer =
          checkpoints.open(
              pass,
              lattices,
              model ->
                  dev == null
                      ? DevScore.NONE
                      : new DevSet(pass, lattices.dev(model, dev), stored.vocabulary())
                          .score(model),
              model -> model,
              model -> model);
      String stopped = null;
      try {

        trainer.start(ml.trained());
        schedule.run(trainer, ml.trained());
        last = trainer.lastObjective();
      } catch (Collapse e) {
        stopped = checkpoints.stopped(e, "ML");
      }
      return new TrainingRecord.Trained(name, settings.read(), checkpoints.all(), stopped);
    }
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

  static String describe(String name, Checkpoint checkpoint) {
    return describe(name, checkpoint, Results.WER);
  }

  static String describe(String name, Checkpoint checkpoint, String measure) {
    boolean measured = checkpoint.dev().measured();
    String dev = "dev " + measure + " " + Figures.fixed(checkpoint.dev().wer(), 2);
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
