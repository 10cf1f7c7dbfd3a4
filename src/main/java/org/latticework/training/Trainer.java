package org.latticework.training;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.Cost;
import org.latticework.cluster.DistributedPass;
import org.latticework.criterion.Objective;
import org.latticework.statistics.Statistics;
import org.latticework.transform.TransformedModel;
import org.latticework.update.Proposal;
import org.latticework.update.Update;

/**
 * What a {@link Schedule} works with. It counts the passes, lets the dev set make the choices, and
 * keeps the models and the time.
 */
public final class Trainer {
  /** A knob is turned no further once so many values in a row have been worse than its best. */
  private static final int PATIENCE = 2;

  private final DistributedPass distributed;
  private final Source source;
  private final Function<TransformedModel, DevScore> dev;
  private final BiConsumer<Checkpoint, TransformedModel> keeper;
  private final List<Double> objectives = new ArrayList<>();
  private final List<Choice> choices = new ArrayList<>();

  private final Deque<Recorded> recorded = new ArrayDeque<>();
  private Cost started;
  private @Nullable TransformedModel lastKept;
  private Cost devCost = Cost.NONE;
  private Cost keepingCost = Cost.NONE;
  private Objective last = Objective.NONE;
  private int iterations;
  private boolean inBatches;
  private boolean judged = true; // until a checkpoint shows that there is no dev set
  private BiConsumer<DevScore, TransformedModel> watcher = (score, model) -> {};

  /** Gives the lattices for a pass. */
  @FunctionalInterface
  public interface Source {
    /** Those for a model, which so many iterations have made. */
    LatticePass at(TransformedModel model, int iterations);
  }

  /** What an earlier command kept, and this one need not make again. */
  public record Recorded(Checkpoint checkpoint, Supplier<TransformedModel> model) {}

  /** On lattices that never change. */
  public Trainer(
      LatticePass lattices,
      Function<TransformedModel, DevScore> dev,
      BiConsumer<Checkpoint, TransformedModel> keeper) {
    this(lattices.pass(), (model, done) -> lattices, dev, keeper);
  }

  /** The keeper stores each model that the schedule keeps. */
  public Trainer(
      DistributedPass distributed,
      Source source,
      Function<TransformedModel, DevScore> dev,
      BiConsumer<Checkpoint, TransformedModel> keeper) {
    this.distributed = distributed;
    this.source = source;
    this.dev = dev;
    this.keeper = keeper;
    started = distributed.clock();
  }

  /** The first iterations, of which the start is one, will be taken from these and not run. */
  public void resume(List<Recorded> earlier) {
    recorded.addAll(earlier);
  }

  /** Runs all of the next iterations, unless every one of them is recorded. */
  void allOrNone(int count) {
    if (recorded.size() < count) recorded.clear();
  }

  /** Judges and keeps the model that training starts from. */
  public void start(TransformedModel model) {
    if (recorded.isEmpty()) keep(model);
    else replay(recorded.remove().checkpoint(), model);
  }

  /** Makes and keeps the next model, or takes it from the record. */
  TransformedModel iterate(TransformedModel model, UnaryOperator<TransformedModel> step) {
    if (recorded.isEmpty()) {
      TransformedModel next = step.apply(model);
      Collapse.check(next.mixtures());
      keep(next);
      return next;
    }
    source.at(model, iterations); // which may change the lattices of the iterations to come
    Recorded earlier = recorded.remove();
    TransformedModel next = earlier.model().get();
    replay(earlier.checkpoint(), next);
    return next;
  }

  private void replay(Checkpoint checkpoint, TransformedModel model) {
    objectives.clear();
    objectives.addAll(checkpoint.objective());
    devCost = checkpoint.devCost();
    keepingCost = Cost.NONE;
    started = distributed.clock().minus(checkpoint.cost()).minus(devCost);
    moveOn(checkpoint.dev(), model);
  }

  private void moveOn(DevScore score, TransformedModel kept) {
    judged = score.measured();
    lastKept = kept;
    if (!objectives.isEmpty()) iterations++;
    watcher.accept(score, kept);
  }

  DistributedPass distributed() {
    return distributed;
  }

  /** One pass over the training lattices. */
  public <S extends Statistics<S>> S pass(TransformedModel model, Update.Blank<S> blank) {
    LatticePass.Sums<S> sums = source.at(model, iterations).run(nextPass(), model, blank);
    count(sums.objective(), model);
    return sums.statistics();
  }

  /** One pass, whose posteriors are kept. */
  LatticePass.Cached cachedPass(TransformedModel model) {
    LatticePass.Cached cached = source.at(model, iterations).cache(nextPass(), model);
    try {
      count(cached.objective(), model);
    } catch (Collapse e) {
      cached.close();
      throw e;
    }
    return cached;
  }

  /** One batch of a pass. The pass is counted with its last batch. */
  <S extends Statistics<S>> S batch(
      TransformedModel model, Update.Blank<S> blank, int batch, int batches) {
    LatticePass.Sums<S> sums =
        source
            .at(model, iterations)
            .batch(batch, batches)
            .run(nextPass() + ", batch " + (batch + 1), model, blank);
    last = batch == 0 ? sums.objective() : last.plus(sums.objective());
    inBatches = batch < batches - 1;
    if (!inBatches) count(last, model);
    return sums.statistics();
  }

  /** Maximum likelihood under the model's transforms. It reads no lattice, so it is no pass. */
  TransformedModel reestimate(TransformedModel model) {
    return source.at(model, iterations).reestimate(model);
  }

  private String nextPass() {
    return "pass " + (objectives.size() + 1);
  }

  @SuppressWarnings("ReferenceEquality")
  private void count(Objective objective, TransformedModel by) {
    double value = objective.average();
    Collapse.check(
        nextPass(), objectives.isEmpty() ? value : objectives.get(0), value, by == lastKept);
    last = objective;
    objectives.add(value);
  }

  /** Makes the proposed changes. Dev sets each knob in turn, with the later ones at their usual. */
  TransformedModel choose(TransformedModel model, List<Proposal> proposals) {
    int[] chosen = proposals.stream().mapToInt(Proposal::usual).toArray();
    for (int knob = 0; knob < chosen.length; knob++) {
      List<Proposal.Option> options = proposals.get(knob).options();
      if (options.size() == 1 || !judged) continue;
      Cost before = distributed().clock();
      List<DevScore> scores = new ArrayList<>();
      while (scores.size() < options.size()
          && scores.size() <= DevScore.lowest(scores) + PATIENCE) {
        chosen[knob] = scores.size();
        scores.add(dev.apply(changed(model, proposals, chosen)));
      }
      chosen[knob] = nearestUnbeaten(scores, proposals.get(knob).usual());
      devCost = devCost.plus(distributed().clock().minus(before));
      choices.add(
          new Choice(
              objectives.size() + (inBatches ? 1 : 0),
              proposals.get(knob).knob(),
              options.stream().limit(scores.size()).map(Proposal.Option::value).toList(),
              scores.stream().map(DevScore::smoothedWer).toList(),
              options.get(chosen[knob]).value()));
    }
    return changed(model, proposals, chosen);
  }

  /** Of two options that are as far from the usual one, the more cautious is preferred. */
  private static int nearestUnbeaten(List<DevScore> scores, int usual) {
    List<Integer> preferred =
        IntStream.range(0, scores.size())
            .boxed()
            .sorted(Comparator.comparingInt(i -> Math.abs(i - usual)))
            .toList();
    return preferred.get(DevScore.choose(preferred.stream().map(scores::get).toList()));
  }

  private static TransformedModel changed(
      TransformedModel model, List<Proposal> proposals, int[] chosen) {
    TransformedModel result = model;
    for (int i = 0; i < chosen.length; i++) {
      result = proposals.get(i).options().get(chosen[i]).change().apply(result);
    }
    return result;
  }

  /** Judges a model on the dev set, and stores it as a checkpoint. */
  private void keep(TransformedModel model) {
    Cost before = distributed().clock();
    Cost training = before.minus(started).minus(devCost).minus(keepingCost);
    DevScore score = dev.apply(model);
    Cost scored = distributed().clock();
    devCost = devCost.plus(scored.minus(before));
    keeper.accept(
        new Checkpoint(List.copyOf(objectives), training, devCost, score, List.copyOf(choices)),
        model);
    choices.clear();
    moveOn(score, model);
    keepingCost = keepingCost.plus(distributed().clock().minus(scored));
  }

  /** Runs a schedule, and returns the one of its models that dev chooses, or else the last. */
  TransformedModel bestOf(Schedule schedule, TransformedModel start) {
    List<DevScore> scores = new ArrayList<>();
    List<TransformedModel> models = new ArrayList<>();
    watcher =
        (score, model) -> {
          scores.add(score);
          models.add(model);
        };
    schedule.run(this, start);
    watcher = (score, model) -> {};
    return models.get(judged ? DevScore.choose(scores) : models.size() - 1);
  }

  /** The criterion's account of the latest pass. */
  public Objective lastObjective() {
    return last;
  }
}
