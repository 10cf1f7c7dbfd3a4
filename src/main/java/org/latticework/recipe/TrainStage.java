package org.latticework.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.latticework.acoustic.AcousticModel;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.criterion.Criterion;
import org.latticework.criterion.Objective;
import org.latticework.language.Grammar;
import org.latticework.report.Figures;
import org.latticework.store.Json;
import org.latticework.store.Model;
import org.latticework.store.ModelFile;
import org.latticework.store.Provenance;
import org.latticework.training.Checkpoint;
import org.latticework.training.Decoded;
import org.latticework.training.DevSet;
import org.latticework.training.Example;
import org.latticework.training.LatticePass;
import org.latticework.training.Schedule;
import org.latticework.training.Trainer;
import org.latticework.training.Vocabulary;

/** Trains discriminatively from a prepared folder, into that or another. */
public record TrainStage(RunFolder source) implements Stage {
  static final String NAME = "train";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int passes(Settings settings) {
    return 1 + Methods.schedule(settings).jobs();
  }

  @Override
  public void work(Session session, RunFolder out, Settings settings) {
    WorkFolder work = new WorkFolder(session.storage(), source);
    DistributedPass pass = session.pass();
    Model ml = work.mlModel();
    Grammar grammar = work.grammar(WorkFolder.DECODING_LM, ml.lexicon());
    Criterion criterion = Methods.criterion(settings);
    Schedule schedule = Methods.schedule(settings);
    String parent = ml.fingerprint();
    List<Checkpoint> checkpoints = new ArrayList<>();
    BiConsumer<Checkpoint, AcousticModel> keeper =
        (checkpoint, acoustic) -> {
          Provenance provenance = Provenance.now(ml.provenance().data(), parent, settings.read());
          Model model = checkpoints.isEmpty() ? ml : ml.child(acoustic, provenance);
          ModelFile.write(
              session.storage(), out.file(TrainingRecord.modelFile(checkpoints.size())), model);
          checkpoints.add(checkpoint);
          session.say(describe(checkpoint));
        };

    try (Rows<Example> examples =
            Example.rows(
                    pass.rows(work.utterances(DataSet.TRAIN)),
                    work.references(ml),
                    work.trainingLattices(ml))
                .cached();
        Rows<Decoded> dev =
            Decoded.rows(pass.rows(work.utterances(DataSet.DEV)), work.devLattices(ml, grammar))
                .cached();
        Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(ml.lexicon()))) {
      session
          .storage()
          .delete(out.file(TrainingRecord.FILE)); // its checkpoints are about to change
      Trainer trainer =
          new Trainer(
              new LatticePass(pass, examples, criterion),
              new DevSet(pass, dev, vocabulary),
              keeper);
      trainer.keep(ml.acoustic());
      schedule.run(trainer, ml.acoustic());
      session.say(describe(trainer.lastObjective()));
    }
    String elsewhere = source.location().equals(out.location()) ? null : source.location();
    Json.write(
        session.storage(),
        out.file(TrainingRecord.FILE),
        TrainingRecord.FORMAT,
        new TrainingRecord(
            settings.get(Keys.CRITERION),
            elsewhere,
            parent,
            ModelFile.fingerprint(grammar),
            checkpoints));
  }

  private static String describe(Checkpoint checkpoint) {
    String dev = "dev WER " + Figures.fixed(checkpoint.dev().wer(), 2);
    int passes = checkpoint.passes();
    if (passes == 0) return "ML: " + dev;
    return "pass %d: objective %s, then %s"
        .formatted(passes, Figures.fixed(checkpoint.objective().get(passes - 1), 5), dev);
  }

  private static String describe(Objective objective) {
    return "of %s, %s lack their reference and %s have no path; %s of the frames are dropped"
        .formatted(
            Figures.count(objective.utterances(), "lattice"),
            Figures.count(objective.withoutReference()),
            Figures.count(objective.withoutPath()),
            Figures.percent(objective.droppedFrames(), objective.frames()));
  }
}
