package org.latticework.training;

import java.io.Serializable;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.BlockScorer;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.criterion.Criterion;
import org.latticework.criterion.Objective;
import org.latticework.lattice.ScoredLattice;
import org.latticework.statistics.GaussianPosteriors;
import org.latticework.statistics.Occupancies;
import org.latticework.statistics.Side;
import org.latticework.statistics.Statistics;

/** The E-step of every discriminative method: score, apply the criterion, and accumulate. */
public record LatticePass(DistributedPass pass, Rows<Example> examples, Criterion criterion) {

  /** The statistics of a pass, and the objective of the model that made it. */
  public record Sums<S extends Statistics<S>>(S statistics, Objective objective)
      implements Serializable {
    Sums<S> merge(Sums<S> other) {
      return new Sums<>(statistics.merge(other.statistics), objective.plus(other.objective));
    }
  }

  /** Reads each lattice once. */
  public <S extends Statistics<S>> Sums<S> run(
      String name, AcousticModel current, Rows.Mapper<AcousticModel, S> newStatistics) {
    Criterion chosen = criterion;
    return pass.reduce(
        name,
        examples,
        current,
        (model, rows) -> sum(model, rows, chosen, newStatistics.apply(model)),
        Sums::merge);
  }

  private static <S extends Statistics<S>> Sums<S> sum(
      AcousticModel model, Iterable<Example> examples, Criterion criterion, S statistics) {
    Objective objective = Objective.NONE;
    for (Example example : examples) {
      BlockScorer scorer = new BlockScorer(model.mixtures(), example.features());
      ScoredLattice lattice = new ScoredLattice(example.lattice(), model.hmms(), scorer);
      Occupancies occupancies = new Occupancies();
      objective = objective.plus(criterion.evaluate(lattice, example.reference(), occupancies));
      if (statistics.sides().contains(Side.REFERENCE)) {
        occupancies.add(Side.REFERENCE, example.reference(), model.hmms(), 1);
      }
      statistics.add(new GaussianPosteriors(occupancies, scorer, statistics.sides()));
    }
    return new Sums<>(statistics, objective);
  }
}
