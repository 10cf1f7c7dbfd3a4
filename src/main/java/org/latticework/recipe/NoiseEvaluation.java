package org.latticework.recipe;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.latticework.cluster.Cost;
import org.latticework.cluster.Shared;
import org.latticework.language.Lexicon;
import org.latticework.report.Figures;
import org.latticework.report.Results;
import org.latticework.report.Results.SystemResult;
import org.latticework.report.Verdict;
import org.latticework.scorespace.RobustEntries;
import org.latticework.scorespace.RobustModel;
import org.latticework.scorespace.SecondPass;
import org.latticework.scorespace.features.Classifier;
import org.latticework.scorespace.noise.Condition;
import org.latticework.search.ErrorCounts;
import org.latticework.search.WordEdits;
import org.latticework.store.Model;
import org.latticework.store.Provenance;
import org.latticework.store.Storage;
import org.latticework.training.Decoding;

/** Measures the systems of a run on noise, lets dev recommend one, and writes the results. */
final class NoiseEvaluation implements Stage {
  private final Session session;
  private final RunFolder out;
  private final List<RobustSystem> systems;
  private final boolean tested;
  private final List<String> stages;
  private final Map<String, Scoring> scorings = new HashMap<>();
  private final Map<String, SystemResult> results = new LinkedHashMap<>();

  /** The baseline is the first system. The stages are those that have run. */
  NoiseEvaluation(
      Session session,
      RunFolder out,
      List<RobustSystem> systems,
      boolean tested,
      List<String> stages) {
    this.session = session;
    this.out = out;
    this.systems = systems;
    this.tested = tested;
    this.stages = stages;
  }

  @Override
  public String name() {
    return Evaluation.NAME;
  }

  @Override
  public int passes(Settings settings) {
    return systems.size();
  }

  @Override
  public Optional<Map<String, String>> inputs(
      Storage storage, RunFolder folder, Settings settings) {
    Map<String, String> inputs =
        new TreeMap<>(
            Map.of(
                "the list of systems",
                tested + " " + systems.stream().map(RobustSystem::name).toList()));
    for (RobustSystem system : systems) {
      inputs.putAll(out.fingerprints(List.of(system.modelFile(), system.recordFile())));
      inputs.putAll(out.fingerprints(system.first().outputs(List.of(DataSet.TEST))));
    }
    return Optional.of(inputs);
  }

  @Override
  public List<String> outputs() {
    return Evaluation.OUTPUTS;
  }

  @Override
  public void work(Session running, RunFolder folder, Settings settings) {
    for (RobustSystem system : systems) {
      Checkpoints.Outcome outcome = system.outcome();
      Cost before = session.pass().clock();
      Results.TestResult test = tested ? test(system) : null;
      Cost cost =
          system.kind() == RobustSystem.Kind.PLAIN ? firstPassCost(system) : outcome.last().cost();
      results.put(
          system.name(),
          Evaluation.result(
              system.name(),
              outcome.checkpoint(),
              cost,
              outcome.last().devCost(),
              system.modelFile(),
              test == null ? null : test.timed(session.pass().clock().minus(before).cpuSeconds())));
    }
    session.storage().copy(out.file(recommended().model()), out.file(RunFolder.FINAL_MODEL));
  }

  private Cost firstPassCost(RobustSystem system) {
    return Evaluation.costOf(
        out, system.first().training(system.settings()).map(Step::name).orElse(MlStage.NAME));
  }

  /** The first of those with the fewest dev errors. */
  private SystemResult recommended() {
    return Collections.min(
        results.values(), Comparator.comparingLong(each -> requireNonNull(each.dev()).errors()));
  }

  /** The totals are over the noisy copies, unless there are none. */
  private Results.TestResult test(RobustSystem system) {
    Model model = system.model();
    RobustModel robust = RobustEntries.read(model, system.modelFile());
    List<Decoding.Hypothesis> all;
    try (Shared<Classifier.Context> context =
        session
            .pass()
            .share(
                new Classifier.Context(
                    model.lexicon(), requireNonNull(model.grammar()), model.weights()))) {
      all =
          new SecondPass(
                  session.pass(), system.first().decoded(robust.first(), DataSet.TEST), context)
              .hypotheses(robust);
    }
    session
        .storage()
        .writeText(
            out.file("hypotheses/" + system.name() + ".txt"),
            new Scoring(all, model.lexicon()).text());
    List<Decoding.Hypothesis> noisy =
        all.stream().filter(each -> !Condition.in(each.id()).isClean()).toList();
    Scoring scoring =
        new Scoring(noisy.isEmpty() ? all : noisy, model.lexicon(), Condition::source);
    scorings.put(system.name(), scoring);
    Results.TestResult test = scoring.result(requireNonNull(scorings.get(systems.get(0).name())));
    session.say(system.name() + ": test WER " + Figures.fixed(test.wer(), 2));
    Results.Versus versus =
        control(system)
            .map(
                other ->
                    Results.Versus.of(other, scoring.against(requireNonNull(scorings.get(other)))))
            .orElse(null);
    return test.with(versus, byCondition(all, model.lexicon()));
  }

  /**
   * The earlier system that differs least: the nearest that it starts from, or else a plainer
   * model.
   */
  private Optional<String> control(RobustSystem system) {
    for (RobustSystem parent = system.parent(); parent != null; parent = parent.parent()) {
      if (parent.listed()) return Optional.of(parent.name());
    }
    return Stream.of("vts", "multi", "clean")
        .flatMap(
            first ->
                systems.subList(0, systems.indexOf(system)).stream()
                    .filter(
                        each ->
                            each.kind() == RobustSystem.Kind.PLAIN
                                && each.first().name().equals(first)))
        .map(RobustSystem::name)
        .findFirst();
  }

  private static List<Results.ConditionResult> byCondition(
      List<Decoding.Hypothesis> all, Lexicon lexicon) {
    SortedMap<Condition, ErrorCounts> counts =
        new TreeMap<>(Comparator.comparingDouble(Condition::snr).thenComparing(Condition::noise));
    for (Decoding.Hypothesis each : all) {
      counts.merge(
          Condition.in(each.id()),
          WordEdits.of(lexicon, each.transcript(), each.words()).counts(),
          ErrorCounts::plus);
    }
    List<Results.ConditionResult> rows = new ArrayList<>();
    counts.forEach(
        (condition, own) ->
            rows.add(
                new Results.ConditionResult(
                    condition.noise(),
                    condition.isClean() ? null : condition.snr(),
                    own.wer(),
                    own.errors(),
                    own.words())));
    return rows;
  }

  @Override
  public void report() {
    SystemResult chosen = recommended();
    SystemResult baseline = requireNonNull(results.get(systems.get(0).name()));
    List<SystemResult> listed = new ArrayList<>(List.of(baseline));
    results.values().stream().skip(1).filter(each -> !each.equals(chosen)).forEach(listed::add);
    listed.add(chosen);
    Evaluation.publish(
        session.storage(),
        out,
        new Results(
            Provenance.currentRelease(),
            session.kernel(),
            chosen.name(),
            Verdict.of(baseline, chosen),
            listed,
            systems.stream().map(system -> Evaluation.curve(system.outcome().training())).toList(),
            Optional.ofNullable(scorings.get(chosen.name())).map(Scoring::worst).orElse(List.of()),
            Stream.concat(stages.stream(), Stream.of(name()))
                .map(out::recordOf)
                .flatMap(Optional::stream)
                .toList()));
  }
}
