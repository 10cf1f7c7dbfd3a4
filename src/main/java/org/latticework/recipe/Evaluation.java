package org.latticework.recipe;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.Cost;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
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
import org.latticework.training.Decoding;
import org.latticework.training.DevScore;
import org.latticework.training.Vocabulary;

/** Chooses a model on dev, measures it and the others on test, and writes the results. */
public final class Evaluation {
  public static final String RESULTS = "results.json";
  public static final String REPORT = "report.html";

  private static final String NAME = "evaluate";

  private final Session session;
  private final RunFolder out;
  private final TrainingRecord training;
  private final WorkFolder work;
  private final List<Candidate> listed;
  private final Map<String, SystemResult> systems = new HashMap<>();
  private final Map<String, Scoring> scorings = new HashMap<>();

  private Evaluation(Session session, RunFolder out) {
    this.session = session;
    this.out = out;
    Storage storage = session.storage();
    String file = out.require(TrainingRecord.FILE, TrainStage.NAME);
    training = Json.read(storage, file, TrainingRecord.FORMAT, TrainingRecord.class);
    work =
        new WorkFolder(
            storage, training.work() == null ? out : RunFolder.open(storage, training.work()));
    listed = Candidate.listed(training.systems());
  }

  /** Evaluates the training in a folder. */
  public static Results run(Session session, RunFolder out, Settings settings) {
    Evaluation evaluation = new Evaluation(session, out);
    int jobs =
        (int) evaluation.listed.stream().distinct().count() * (settings.get(Keys.MLLR) ? 2 : 1);
    out.record(session.stage(NAME, jobs, settings, evaluation::measure));
    Results results = evaluation.results();
    Json.write(session.storage(), out.file(RESULTS), Results.FORMAT, results);
    session.storage().writeText(out.file(REPORT), ReportPage.of(results));
    return results;
  }

  private Candidate chosen() {
    return listed.get(listed.size() - 1);
  }

  private void measure(Settings settings) {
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
      systems.put(candidate.name(), result(candidate, file, test));
    }
  }

  private Results.TestResult test(
      String name, Model model, Table<Utterance> utterances, Settings settings) {
    DistributedPass pass = session.pass();
    Scoring scoring;
    try (Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(model.lexicon()))) {
      Rows<Utterance> rows = pass.rows(utterances);
      Decoding decoding = new Decoding(pass, vocabulary);
      Decoding.Search search =
          decoding.prepare(
              rows, model, requireNonNull(model.grammar()), Recogniser.pruning(settings));
      scoring = new Scoring(decoding.hypotheses(rows, search), model.lexicon());
    }
    scorings.put(name, scoring);
    session.storage().writeText(out.file("hypotheses/" + name + ".txt"), scoring.text());
    Results.TestResult test = scoring.result(requireNonNull(scorings.get(listed.get(0).name())));
    session.say(name + ": test WER " + Figures.fixed(test.wer(), 2));
    return test;
  }

  private SystemResult result(Candidate candidate, String file, Results.@Nullable TestResult test) {
    Checkpoint checkpoint = candidate.checkpoint();
    DevScore dev = checkpoint.dev();
    boolean baseline = candidate.index() == 0;
    Cost cost =
        baseline
            ? work.folder()
                .recordOf(MlStage.NAME)
                .map(ml -> new Cost(ml.seconds(), ml.cpuSeconds()))
                .orElse(Cost.NONE)
            : checkpoint.cost();
    return new SystemResult(
        candidate.name(),
        checkpoint.passes(),
        checkpoint.objective(),
        cost.seconds(),
        cost.cpuSeconds(),
        checkpoint.devCost().seconds(),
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
        Stream.concat(
            Stream.concat(
                    Stream.of(KaldiImport.NAME), Stage.preparation().stream().map(Stage::name))
                .map(work.folder()::recordOf),
            Stream.of(TrainStage.NAME, NAME).map(out::recordOf));
    return new Results(
        Provenance.currentRelease(),
        session.kernel(),
        chosen().name(),
        Verdict.of(measured.get(0), measured.get(measured.size() - 1)),
        measured,
        training.systems().stream().map(Evaluation::curve).toList(),
        Optional.ofNullable(scorings.get(chosen().name())).map(Scoring::worst).orElse(List.of()),
        stages.flatMap(Optional::stream).toList());
  }

  private static Results.Curve curve(TrainingRecord.Trained system) {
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
        system.settings());
  }
}
