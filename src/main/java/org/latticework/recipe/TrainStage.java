package org.latticework.recipe;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.criterion.Objective;
import org.latticework.diagnostic.InputException;
import org.latticework.language.Grammar;
import org.latticework.report.Figures;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.Side;
import org.latticework.store.Json;
import org.latticework.store.Model;
import org.latticework.store.ModelFile;
import org.latticework.store.Provenance;
import org.latticework.training.Checkpoint;
import org.latticework.training.Decoded;
import org.latticework.training.DevScore;
import org.latticework.training.DevSet;
import org.latticework.training.Example;
import org.latticework.training.LatticePass;
import org.latticework.training.Schedule;
import org.latticework.training.Trainer;
import org.latticework.training.TrainingLattices;
import org.latticework.training.Vocabulary;
import org.latticework.transform.TransformedModel;

/**
 * Trains systems discriminatively from a prepared folder's lattices, into that folder or another.
 */
public record TrainStage(RunFolder source, List<Contender> systems) implements Stage {
  static final String NAME = "train";

  /** Fails if two systems have one name, or the methods of one do not go together. */
  public static void precheck(List<Contender> systems, Settings settings) {
    Set<String> names = new HashSet<>();
    for (Contender system : systems) {
      Settings own = system.over(settings);
      Criteria.check(own, Methods.schedule(own));
      if (names.add(system.name())) continue;
      throw new InputException("--system", "two systems are named " + system.name(), "Rename one.");
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int passes(Settings settings) {
    return systems.stream()
        .mapToInt(system -> 1 + Methods.schedule(system.over(settings)).jobs())
        .sum();
  }

  @Override
  public void work(Session session, RunFolder out, Settings settings) {
    WorkFolder work = new WorkFolder(session.storage(), source);
    DistributedPass pass = session.pass();
    Model ml = work.mlModel();
    Grammar grammar = work.grammar(WorkFolder.DECODING_LM, ml.lexicon());
    List<TrainingRecord.Trained> trained = new ArrayList<>();
    try (Rows<Example> examples =
            Example.rows(
                    pass.rows(work.scored(DataSet.TRAIN, ml)),
                    work.references(ml),
                    work.trainingLattices(ml))
                .cached();
        Rows<Decoded> dev =
            work.has(DataSet.DEV) && settings.get(Keys.USE_DEV)
                ? Decoded.rows(
                        pass.rows(work.scored(DataSet.DEV, ml)), work.devLattices(ml, grammar))
                    .cached()
                : null;
        Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(ml.lexicon()))) {
      LatticeSettings stored = new LatticeSettings(work, ml, pass, examples, vocabulary);
      for (Contender system : systems) stored.check(system.over(settings));
      session
          .storage()
          .delete(out.file(TrainingRecord.FILE)); // its checkpoints are about to change
      if (systems.size() > 1) warmUp(stored.plain(settings.unread()), ml);
      for (Contender system : systems) {
        trained.add(train(session, out, stored, dev, system.name(), system.over(settings)));
      }
    }
    String elsewhere = source.location().equals(out.location()) ? null : source.location();
    Json.write(
        session.storage(),
        out.file(TrainingRecord.FILE),
        TrainingRecord.FORMAT,
        new TrainingRecord(
            elsewhere, work.fingerprint(ml), ModelFile.fingerprint(grammar), trained));
  }

  /**
   * So that the first of several systems does not pay alone for loading data and compiling code.
   */
  private static void warmUp(LatticePass lattices, Model ml) {
    GaussianMoments blank =
        new GaussianMoments(ml.trained().mixtures(), Side.NUMERATOR, Side.DENOMINATOR);
    lattices.run("warm up", ml.trained(), blank::emptyCopy);
  }

  private TrainingRecord.Trained train(
      Session session,
      RunFolder out,
      LatticeSettings stored,
      @Nullable Rows<Decoded> dev,
      String name,
      Settings settings) {
    Model ml = stored.ml();
    DistributedPass pass = session.pass();
    Schedule schedule = Methods.schedule(settings);
    List<Checkpoint> checkpoints = new ArrayList<>();
    try (TrainingLattices lattices = stored.open(settings, schedule)) {
      Provenance provenance =
          Provenance.now(ml.provenance().data(), stored.work().fingerprint(ml), settings.read());
      Function<TransformedModel, DevScore> judge =
          model ->
              dev == null
                  ? DevScore.NONE
                  : new DevSet(pass, lattices.dev(model, dev), stored.vocabulary()).score(model);
      BiConsumer<Checkpoint, TransformedModel> keeper =
          (checkpoint, model) -> {
            if (!checkpoints.isEmpty()) {
              String file = out.file(TrainingRecord.modelFile(name, checkpoints.size()));
              ModelFile.write(session.storage(), file, ml.child(model, provenance));
            }
            if (!checkpoints.isEmpty() || name.equals(systems.get(0).name())) {
              session.say(describe(name, checkpoint));
            }
            checkpoints.add(checkpoint);
          };
      Trainer trainer = new Trainer(pass, lattices, judge, keeper);
      trainer.keep(ml.trained());
      schedule.run(trainer, ml.trained());
      if (systems.size() == 1) session.say(describe(trainer.lastObjective()));
    }
    return new TrainingRecord.Trained(name, settings.read(), checkpoints);
  }

  private static String describe(String name, Checkpoint checkpoint) {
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

  private static String describe(Objective objective) {
    return "of %s, %s lack their reference and %s have no path; %s of the frames are dropped"
        .formatted(
            Figures.count(objective.utterances(), "lattice"),
            Figures.count(objective.withoutReference()),
            Figures.count(objective.withoutPath()),
            Figures.percent(objective.droppedFrames(), objective.frames()));
  }
}
