package org.latticework.training;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.latticework.acoustic.BlockScorer;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.criterion.Criterion;
import org.latticework.criterion.Objective;
import org.latticework.frontend.Features;
import org.latticework.lattice.ScoredLattice;
import org.latticework.statistics.Divisible;
import org.latticework.statistics.Evidence;
import org.latticework.statistics.GaussianPosteriors;
import org.latticework.statistics.MlStatistics;
import org.latticework.statistics.Occupancies;
import org.latticework.statistics.Side;
import org.latticework.statistics.SparseRows;
import org.latticework.statistics.Statistics;
import org.latticework.statistics.TransitionCounts;
import org.latticework.store.Keyed;
import org.latticework.transform.TransformedModel;
import org.latticework.update.MlUpdate;
import org.latticework.update.Update;

/** The E-step of every discriminative method: score, apply the criterion, and accumulate. */
public record LatticePass(DistributedPass pass, Rows<Example> examples, Criterion criterion) {

  /** The statistics of a pass, and the objective of the model that made it. */
  public record Sums<S extends Statistics<S>>(S statistics, Objective objective)
      implements Divisible {
    @Override
    public List<SparseRows> tables() {
      return statistics.tables();
    }

    Sums<S> merge(Sums<S> other) {
      return new Sums<>(statistics.merge(other.statistics), objective.plus(other.objective));
    }
  }

  private record Job<S>(TransformedModel model, Update.Blank<S> blank) implements Serializable {}

  /** One utterance after the E-step. */
  private record Judged(Evidence evidence, Objective objective) {}

  /** The evidence of a pass, which stays on the executors until this is closed. */
  static final class Cached implements AutoCloseable {
    private final Shared<TransformedModel> model;
    private final Rows<Judged> rows;
    private final Map<String, Long> frames = new LinkedHashMap<>();
    private Objective objective = Objective.NONE;

    private Cached(Shared<TransformedModel> model, Rows<Judged> rows) {
      this.model = model;
      this.rows = rows;
    }

    Rows<Evidence> evidence() {
      return rows.map(Judged::evidence);
    }

    /** By id, in the order of the rows. */
    Map<String, Long> frames() {
      return frames;
    }

    Objective objective() {
      return objective;
    }

    @Override
    public void close() {
      rows.close();
      model.close();
    }
  }

  /** Reads each lattice once. */
  public <S extends Statistics<S>> Sums<S> run(
      String name, TransformedModel model, Update.Blank<S> blank) {
    Criterion chosen = criterion;
    return pass.sum(
        name,
        examples,
        new Job<>(model, blank),
        (job, rows) -> {
          S statistics = job.blank().get();
          Set<Side> sides = statistics.sides();
          Objective objective = Objective.NONE;
          for (Example example : rows) {
            Judged judged =
                judge(job.model(), example, chosen, sides, statistics.readsTransitions());
            statistics.add(judged.evidence());
            objective = objective.plus(judged.objective());
          }
          return new Sums<>(statistics, objective);
        },
        Sums::merge,
        blank.get().mostBytes());
  }

  /** Reads each lattice once, and keeps its Gaussian posteriors for as many jobs as need them. */
  Cached cache(String name, TransformedModel current) {
    Criterion chosen = criterion;
    Shared<TransformedModel> model = pass.share(current);
    Set<Side> sides = Set.of(Side.NUMERATOR, Side.DENOMINATOR);
    Cached cached =
        new Cached(
            model,
            examples.map(example -> judge(model.get(), example, chosen, sides, false)).cached());
    List<Keyed<Objective>> objectives =
        pass.gather(
            name,
            cached.rows,
            0,
            (none, rows, output) ->
                rows.forEach(
                    row -> output.accept(new Keyed<>(row.evidence().id(), row.objective()))));
    for (Keyed<Objective> each : objectives) {
      cached.frames.put(each.id(), each.value().frames());
      cached.objective = cached.objective.plus(each.value());
    }
    return cached;
  }

  /** The same pass over one of so many equal batches of the utterances. */
  LatticePass batch(int batch, int batches) {
    // Not by the plain id, whose shares also decide what a transform's context trains on.
    return new LatticePass(
        pass,
        examples.filter(row -> Evidence.share(row.id() + " batch", batches) == batch),
        criterion);
  }

  /** One iteration of maximum likelihood on the references, under the model's transforms. */
  TransformedModel reestimate(TransformedModel current) {
    MlStatistics sums =
        pass.sum(
            "re-estimate",
            examples,
            current,
            (model, rows) -> {
              MlStatistics statistics = new MlStatistics(model.acoustic());
              rows.forEach(
                  row ->
                      statistics.add(model.hmms(), model.scorer(row.features()), row.reference()));
              return statistics;
            },
            MlStatistics::merge,
            new MlStatistics(current.acoustic()).mostBytes());
    return current.with(MlUpdate.apply(current.acoustic(), sums).mixtures());
  }

  private static Judged judge(
      TransformedModel model,
      Example example,
      Criterion criterion,
      Set<Side> sides,
      boolean countTransitions) {
    Features input = model.beforeLast(example.features());
    BlockScorer scorer = new BlockScorer(model.mixtures(), model.finish(input));
    TransitionCounts transitions = new TransitionCounts();
    Occupancies pooled = null;
    Objective objective = Objective.NONE;
    for (Example.Contest contest : example.contests()) {
      ScoredLattice lattice = new ScoredLattice(contest.lattice(), model.hmms(), scorer);
      int runs =
          contest.lattice().segments().runState().length
              + 2 * contest.reference().phones().runState().length;
      Occupancies own = new Occupancies(countTransitions ? transitions : null, 2 * runs);
      if (sides.contains(Side.REFERENCE)) {
        own.add(Side.REFERENCE, contest.reference(), model.hmms(), 1);
      }
      objective = objective.plus(criterion.evaluate(lattice, contest.reference(), own));
      if (pooled == null) pooled = own;
      else pooled.addAll(own);
    }
    GaussianPosteriors posteriors = new GaussianPosteriors(requireNonNull(pooled), scorer, sides);
    return new Judged(new Evidence(example.id(), input, posteriors, transitions), objective);
  }
}
