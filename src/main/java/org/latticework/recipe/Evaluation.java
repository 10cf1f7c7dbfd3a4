package org.latticework.recipe;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latticework.cluster.Cost;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Shared;
import org.latticework.language.Grammar;
import org.latticework.report.Figures;
import org.latticework.report.ReportPage;
import org.latticework.report.Results;
import org.latticework.report.Results.SystemResult;
import org.latticework.report.StageRecord;
import org.latticework.report.Verdict;
import org.latticework.store.Json;
import org.latticework.store.Model;
import org.latticework.store.ModelFile;
import org.latticework.store.Provenance;
import org.latticework.store.Storage;
import org.latticework.training.Checkpoint;
import org.latticework.training.Decoding;
import org.latticework.training.DevScore;
import org.latticework.training.Vocabulary;

/** Chooses a model on dev, measures it and the baseline on test, and writes the results. */
public final class Evaluation {
  public static final String RESULTS = "results.json";
  public static final String REPORT = "report.html";

  private static final String NAME = "evaluate";
  private static final String BASELINE = "ml";

  private final Session session;
  private final RunFolder out;
  private final TrainingRecord training;
  private final WorkFolder work;
  private final int chosen;
  private final Map<Integer, SystemResult> systems = new HashMap<>();
  private final Map<Integer, Scoring> scorings = new HashMap<>();

  private Evaluation(Session session, RunFolder out) {
    this.session = session;
    this.out = out;
    Storage storage = session.storage();
    String file = out.require(TrainingRecord.FILE, TrainStage.NAME);
    training = Json.read(storage, file, TrainingRecord.FORMAT, TrainingRecord.class);
    work =
        new WorkFolder(
            storage, training.work() == null ? out : RunFolder.open(storage, training.work()));
    chosen = Checkpoint.best(training.checkpoints());
  }

  /** Evaluates the training in a folder. */
  public static Results run(Session session, RunFolder out, Settings settings) {
    Evaluation evaluation = new Evaluation(session, out);
    int passes = (int) evaluation.listed().distinct().count();
    out.record(session.stage(NAME, passes, settings, evaluation::measure));
    Results results = evaluation.results();
    Json.write(session.storage(), out.file(RESULTS), Results.FORMAT, results);
    session.storage().writeText(out.file(REPORT), ReportPage.of(results));
    return results;
  }

  /** The checkpoints that results list: the baseline, the last one, and the one chosen. */
  private IntStream listed() {
    int last = training.checkpoints().size() - 1;
    return chosen == last ? IntStream.of(0, last) : IntStream.of(0, last, chosen);
  }

  private String nameOf(int checkpoint) {
    if (checkpoint == 0) return BASELINE;
    boolean last = checkpoint == training.checkpoints().size() - 1;
    return last
        ? training.name()
        : training.name() + "-pass-" + training.checkpoints().get(checkpoint).passes();
  }

  private void measure(Settings settings) {
    Model ml = work.mlModel();
    Grammar grammar = work.grammar(WorkFolder.DECODING_LM, ml.lexicon());
    out.requireCurrent(
        out.file(TrainingRecord.FILE),
        Map.of("ML model", training.baseline(), "language model", training.languageModel()),
        Map.of("ML model", ml.fingerprint(), "language model", ModelFile.fingerprint(grammar)),
        TrainStage.NAME);
    listed().distinct().forEach(checkpoint -> measure(checkpoint, grammar, settings));
  }

  private void measure(int index, Grammar grammar, Settings settings) {
    Storage storage = session.storage();
    Checkpoint checkpoint = training.checkpoints().get(index);
    DevScore dev = checkpoint.dev();
    String name = nameOf(index);
    Model model =
        ModelFile.read(storage, out.file(TrainingRecord.modelFile(index)))
            .withGrammar(grammar, dev.weights());
    String file = "models/" + name + ".model";
    ModelFile.write(storage, out.file(file), model);
    if (index == chosen) ModelFile.write(storage, out.file(RunFolder.FINAL_MODEL), model);

    Results.TestResult test = null;
    if (work.has(DataSet.TEST)) {
      Scoring scoring = decodeTest(model, grammar, settings);
      scorings.put(index, scoring);
      storage.writeText(out.file("hypotheses/" + name + ".txt"), scoring.text());
      test = scoring.result(requireNonNull(scorings.get(0)));
      session.say(name + ": test WER " + Figures.fixed(test.wer(), 2));
    }
    Cost cost =
        index > 0
            ? checkpoint.cost()
            : work.folder()
                .recordOf(MlStage.NAME)
                .map(ml -> new Cost(ml.seconds(), ml.cpuSeconds()))
                .orElse(Cost.NONE);
    systems.put(
        index,
        new SystemResult(
            name,
            checkpoint.passes(),
            checkpoint.objective(),
            cost.seconds(),
            cost.cpuSeconds(),
            checkpoint.devCost().seconds(),
            file,
            model.weights().lmWeight(),
            model.weights().wordPenalty(),
            new Results.DevResult(dev.wer(), dev.bestErrors(), dev.words()),
            test));
  }

  private Scoring decodeTest(Model model, Grammar grammar, Settings settings) {
    DistributedPass pass = session.pass();
    try (Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(model.lexicon()))) {
      Decoding.Search search =
          new Decoding.Search(
              model.acoustic(), grammar, model.weights(), Recogniser.pruning(settings));
      return new Scoring(
          new Decoding(pass, vocabulary)
              .hypotheses(pass.rows(work.utterances(DataSet.TEST)), search),
          model.lexicon());
    }
  }

  private Results results() {
    List<SystemResult> listed = listed().mapToObj(i -> requireNonNull(systems.get(i))).toList();
    List<Checkpoint> checkpoints = training.checkpoints();
    Results.Curve curve =
        new Results.Curve(
            training.name(),
            checkpoints.get(checkpoints.size() - 1).objective(),
            checkpoints.stream().map(Checkpoint::passes).toList(),
            checkpoints.stream().map(checkpoint -> checkpoint.dev().wer()).toList());
    Stream<Optional<StageRecord>> stages =
        Stream.concat(
            Stage.preparation().stream().map(stage -> work.folder().recordOf(stage.name())),
            Stream.of(TrainStage.NAME, NAME).map(out::recordOf));
    return new Results(
        Provenance.currentRelease(),
        session.kernel(),
        nameOf(chosen),
        Verdict.of(listed.get(0), listed.get(listed.size() - 1)),
        listed,
        List.of(curve),
        Optional.ofNullable(scorings.get(chosen)).map(Scoring::worst).orElse(List.of()),
        stages.flatMap(Optional::stream).toList());
  }
}
