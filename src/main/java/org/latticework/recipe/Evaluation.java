package org.latticework.recipe;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
import org.latticework.store.Table;
import org.latticework.store.Utterance;
import org.latticework.training.Checkpoint;
import org.latticework.training.DevScore;
import org.latticework.training.Vocabulary;

/** Chooses a model on dev, measures it and the others on test, and writes the results. */
public final class Evaluation implements Stage {
  public static final String RESULTS = "results.json";
  public static final String REPORT = "report.html";

  static final String NAME = "evaluate";
  static final List<String> OUTPUTS = List.of(RunFolder.FINAL_MODEL, RESULTS, REPORT);

  private final Session session;
  private final RunFolder out;
  private final TrainingRecord training;
  private final WorkFolder work;
  private final List<Candidate> listed;
  private final Map<String, SystemResult> systems = new HashMap<>();
  private final Map<String, Scoring> scorings = new HashMap<>();

  private Evaluation(Session session, RunFolder out, @Nullable RunFolder source) {
    this.session = session;
    this.out = out;
    Storage storage = session.storage();
    training = TrainingRecord.read(storage, out);
    work = source != null ? new WorkFolder(storage, source) : training.source(storage, out);
    listed = Candidate.listed(training.systems());
  }

  /**
   * Evaluates the training in a folder, unless that has been done.
   *
   * @param source the folder that it was trained from; null to take the one that it names
   */
  public static Results of(
      Session session, RunFolder out, @Nullable RunFolder source, Settings settings) {
    Evaluation evaluation = new Evaluation(session, out, source);
    evaluation.run(session, out, settings);
    return read(session.storage(), out);
  }

  /** Those that an earlier evaluation wrote. */
  static Results read(Storage storage, RunFolder folder) {
    return Json.read(storage, folder.require(RESULTS, NAME), Results.FORMAT, Results.class);
  }

  /** Of all the stages that a folder may have a record of, in order. */
  static List<String> stageNames() {
    return Stream.of(
            Stream.of(KaldiImport.NAME),
            Stage.preparation().stream().map(Stage::name),
            Stream.of(TrainStage.NAME, NAME))
        .flatMap(names -> names)
        .toList();
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int passes(Settings settings) {
    return (int) listed.stream().distinct().count() * (settings.get(Keys.MLLR) ? 2 : 1);
  }

  @Override
  public Optional<Map<String, String>> inputs(
      Storage storage, RunFolder folder, Settings settings) {
    Map<String, String> inputs =
        work.folder()
            .fingerprints(
                DataSet.tables(
                    List.of(DataSet.TEST),
                    List.of(WorkFolder.RECORDINGS, WorkFolder.UTTERANCES, WorkFolder.NORMALISED),
                    RunFolder.ML_MODEL,
                    WorkFolder.DECODING_LM));
    inputs.putAll(out.fingerprints(List.of(TrainingRecord.FILE)));
    return Optional.of(inputs);
  }

  @Override
  public List<String> outputs() {
    return OUTPUTS;
  }

  /** The results list the stages, this one among them. */
  @Override
  public void report() {
    publish(session.storage(), out, results());
  }

  static void publish(Storage storage, RunFolder out, Results results) {
    Json.write(storage, out.file(RESULTS), Results.FORMAT, results);
    storage.writeText(out.file(REPORT), ReportPage.of(results));
  }

  private Candidate chosen() {
    return listed.get(listed.size() - 1);
  }

  @Override
  public void work(Session running, RunFolder folder, Settings settings) {
    Model ml = work.mlModel();
    Grammar grammar = work.grammar(WorkFolder.DECODING_LM, ml.lexicon());
    out.requireCurrent(
        out.file(TrainingRecord.FILE),
        Map.of("ML model", training.baseline(), "language model", training.languageModel()),
        Map.of("ML model", work.fingerprint(ml), "language model", ModelFile.fingerprint(grammar)),
        TrainStage.NAME);
    for (Candidate candidate : listed.stream().distinct().toList()) {
      String checkpoint =
          out.file(TrainingRecord.modelFile(candidate.training().name(), candidate.index()));
      Model model =
          (candidate.index() == 0 ? ml : ModelFile.read(session.storage(), checkpoint))
              .toDecode(grammar, candidate.checkpoint().dev().weights(), settings.get(Keys.MLLR));
      String file = "models/" + candidate.name() + ".model";
      ModelFile.write(session.storage(), out.file(file), model);
      if (candidate.equals(chosen())) {
        ModelFile.write(session.storage(), out.file(RunFolder.FINAL_MODEL), model);
      }
      Results.TestResult test =
          work.has(DataSet.TEST) && settings.get(Keys.USE_TEST)
              ? test(candidate.name(), model, work.scored(DataSet.TEST, ml), settings)
              : null;
      Checkpoint kept = candidate.checkpoint();
      Cost cost = candidate.index() == 0 ? costOf(work.folder(), MlStage.NAME) : kept.cost();
      systems.put(
          candidate.name(), result(candidate.name(), kept, cost, kept.devCost(), file, test));
    }
  }

  private Results.TestResult test(
      String name, Model model, Table<Utterance> utterances, Settings settings) {
    DistributedPass pass = session.pass();
    Scoring scoring;
    try (Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(model.lexicon()))) {
      scoring = Scoring.ofDecode(pass, vocabulary, pass.rows(utterances), model, settings);
    }
    scorings.put(name, scoring);
    session.storage().writeText(out.file("hypotheses/" + name + ".txt"), scoring.text());
    Results.TestResult test = scoring.result(requireNonNull(scorings.get(listed.get(0).name())));
    session.say(name + ": test WER " + Figures.fixed(test.wer(), 2));
    return test;
  }

  /** That of a stage which has run in a folder. */
  static Cost costOf(RunFolder folder, String stage) {
    return folder
        .recordOf(stage)
        .map(done -> new Cost(done.seconds(), done.cpuSeconds()))
        .orElse(Cost.NONE);
  }

  static SystemResult result(
      String name,
      Checkpoint checkpoint,
      Cost cost,
      Cost devCost,
      String file,
      Results.@Nullable TestResult test) {
    DevScore dev = checkpoint.dev();
    return new SystemResult(
        name,
        checkpoint.passes(),
        checkpoint.objective(),
        cost.seconds(),
        cost.cpuSeconds(),
        devCost.seconds(),
        file,
        dev.weights().lmWeight(),
        dev.weights().wordPenalty(),
        !dev.measured() ? null : new Results.DevResult(dev.wer(), dev.errors(), dev.words()),
        test);
  }

  private Results results() {
    List<SystemResult> measured =
        listed.stream().map(each -> requireNonNull(systems.get(each.name()))).toList();
    Stream<Optional<StageRecord>> stages =
        stageNames().stream()
            .map(
                name ->
                    (Set.of(TrainStage.NAME, NAME).contains(name) ? out : work.folder())
                        .recordOf(name));
    List<Results.Curve> curves = training.systems().stream().map(Evaluation::curve).toList();
    return new Results(
        Provenance.currentRelease(),
        session.kernel(),
        chosen().name(),
        Verdict.of(curves, measured.get(0), measured.get(measured.size() - 1), Results.WER),
        Results.WER,
        measured,
        curves,
        Optional.ofNullable(scorings.get(chosen().name())).map(Scoring::worst).orElse(List.of()),
        stages.flatMap(Optional::stream).toList());
  }

  static Results.Curve curve(TrainingRecord.Trained system) {
    List<Checkpoint> checkpoints = system.checkpoints();
    return new Results.Curve(
        system.name(),
        checkpoints.get(checkpoints.size() - 1).objective(),
        checkpoints.stream().map(Checkpoint::passes).toList(),
        checkpoints.stream()
            .map(Checkpoint::dev)
            .filter(DevScore::measured)
            .map(DevScore::wer)
            .toList(),
        checkpoints.stream().flatMap(checkpoint -> checkpoint.choices().stream()).toList(),
        system.settings(),
        system.stopped());
  }
}
