package org.latticework.training;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.latticework.acoustic.AcousticModel;
import org.latticework.cluster.Cost;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.criterion.Objective;
import org.latticework.statistics.Statistics;

/** What a {@link Schedule} works with. It counts the passes, and keeps the models and the time. */
public final class Trainer {
  private final DistributedPass pass;
  private final LatticePass lattices;
  private final DevSet dev;
  private final BiConsumer<Checkpoint, AcousticModel> keeper;
  private final List<Double> objectives = new ArrayList<>();
  private final Cost started;
  private Cost devCost = Cost.NONE;
  private Cost keepingCost = Cost.NONE;
  private Objective last = Objective.NONE;

  /** The keeper stores each model that the schedule keeps. */
  public Trainer(LatticePass lattices, DevSet dev, BiConsumer<Checkpoint, AcousticModel> keeper) {
    pass = lattices.pass();
    this.lattices = lattices;
    this.dev = dev;
    this.keeper = keeper;
    started = pass.clock();
  }

  /** One pass over the training lattices. */
  <S extends Statistics<S>> S pass(
      AcousticModel model, Rows.Mapper<AcousticModel, S> newStatistics) {
    LatticePass.Sums<S> sums =
        lattices.run("pass " + (objectives.size() + 1), model, newStatistics);
    last = sums.objective();
    objectives.add(last.perFrame());
    return sums.statistics();
  }

  /** Judges a model on the dev set, and stores it as a checkpoint. */
  public void keep(AcousticModel model) {
    Cost before = pass.clock();
    Cost training = before.minus(started).minus(devCost).minus(keepingCost);
    DevScore score = dev.score(model);
    Cost scored = pass.clock();
    devCost = devCost.plus(scored.minus(before));
    keeper.accept(new Checkpoint(List.copyOf(objectives), training, devCost, score), model);
    keepingCost = keepingCost.plus(pass.clock().minus(scored));
  }

  /** The criterion's account of the latest pass. */
  public Objective lastObjective() {
    return last;
  }
}
