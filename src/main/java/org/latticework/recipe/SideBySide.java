package org.latticework.recipe;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latticework.cluster.Cost;
import org.latticework.report.Figures;
import org.latticework.report.Results;
import org.latticework.report.Results.SystemResult;
import org.latticework.report.Verdict;
import org.latticework.search.Bootstrap;
import org.latticework.store.Provenance;
import org.latticework.store.Storage;

/** Measures systems that were trained apart, lets dev recommend one, and writes the results. */
final class SideBySide implements Stage {
  private final List<? extends Entrant> systems;
  private final boolean tested;
  private final String measure;
  private final List<String> stages;
  private final Map<String, Entrant.Tested> tests = new HashMap<>();
  private final List<SystemResult> results = new ArrayList<>();

  /** The baseline is the first system. The stages are those that have run. */
  SideBySide(
      List<? extends Entrant> systems, boolean tested, String measure, Collection<String> stages) {
    this.systems = systems;
    this.tested = tested;
    this.measure = measure;
    this.stages = List.copyOf(stages);
  }

  /** Evaluates, unless that has been done. */
  Results results(Session session, RunFolder folder, Settings settings) {
    run(session, folder, settings);
    return Evaluation.read(session.storage(), folder);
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
    List<String> names =
        IntStream.range(0, systems.size())
            .mapToObj(i -> systems.get(i).name() + ":" + control(i).orElse(""))
            .toList();
    Map<String, String> inputs =
        folder.fingerprints(
            systems.stream()
                .flatMap(
                    system ->
                        Stream.concat(
                            Stream.of(system.modelFile(), system.outcomeFile()),
                            system.testInputs().stream()))
                .distinct()
                .toList());
    inputs.put("the list of systems", tested + " " + names);
    return Optional.of(inputs);
  }

  @Override
  public List<String> outputs() {
    return Evaluation.OUTPUTS;
  }

  private Optional<String> control(int index) {
    return systems.get(index).control(systems.subList(0, index));
  }

  @Override
  public void work(Session session, RunFolder folder, Settings settings) {
    for (int i = 0; i < systems.size(); i++) {
      Entrant system = systems.get(i);
      Checkpoints.Outcome outcome = system.outcome();
      results.add(
          Evaluation.result(
              system.name(),
              outcome.checkpoint(),
              system.cost(),
              outcome.last().devCost(),
              system.modelFile(),
              tested ? test(i) : null));
    }
    session.storage().copy(folder.file(recommended().model()), folder.file(RunFolder.FINAL_MODEL));
  }

  private Results.TestResult test(int index) {
    Entrant system = systems.get(index);
    Cost before = system.session().pass().clock();
    Entrant.Tested test = system.test();
    double cpu = system.session().pass().clock().minus(before).cpuSeconds();
    tests.put(system.name(), test);
    system
        .session()
        .say(
            "%s: test %s %s"
                .formatted(system.name(), measure, Figures.fixed(test.result().wer(), 2)));
    Function<String, Bootstrap> against =
        other -> Bootstrap.compare(requireNonNull(tests.get(other)).bySource(), test.bySource());
    return test.result()
        .compared(
            index == 0 ? null : against.apply(systems.get(0).name()),
            control(index)
                .map(other -> Results.Versus.of(other, against.apply(other)))
                .orElse(null),
            cpu);
  }

  /** The first of those with the lowest error rate on dev. */
  private SystemResult recommended() {
    return Collections.min(
        results, Comparator.comparingDouble(each -> requireNonNull(each.dev()).wer()));
  }

  @Override
  public void report() {
    Session session = systems.get(0).session();
    RunFolder out = systems.get(0).folder();
    SystemResult chosen = recommended();
    List<SystemResult> listed = new ArrayList<>(results);
    if (!chosen.equals(results.get(0)) || results.size() == 1) listed.remove(chosen);
    listed.add(chosen);
    List<Results.Curve> curves =
        systems.stream().map(system -> Evaluation.curve(system.outcome().training())).toList();
    Evaluation.publish(
        session.storage(),
        out,
        new Results(
            Provenance.currentRelease(),
            session.kernel(),
            chosen.name(),
            Verdict.of(curves, results.get(0), chosen, measure),
            measure,
            listed,
            curves,
            Optional.ofNullable(tests.get(chosen.name()))
                .map(Entrant.Tested::worst)
                .orElse(List.of()),
            Stream.concat(stages.stream(), Stream.of(name()))
                .map(out::recordOf)
                .flatMap(Optional::stream)
                .toList()));
  }
}
