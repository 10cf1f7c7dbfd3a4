package org.latticework.scorespace;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Scope;
import org.latticework.cluster.Shared;
import org.latticework.criterion.MaximumLikelihood;
import org.latticework.lattice.Lattice;
import org.latticework.store.Utterance;
import org.latticework.training.CheckpointStore;
import org.latticework.training.DevScore;
import org.latticework.training.Example;
import org.latticework.training.Iterated;
import org.latticework.training.Joint;
import org.latticework.training.LatticePass;
import org.latticework.training.Trainer;
import org.latticework.training.Vocabulary;
import org.latticework.transform.TransformedModel;
import org.latticework.update.Damping;
import org.latticework.update.Ebw;
import org.latticework.update.EbwWeights;
import org.latticework.update.ModelUpdate;
import org.latticework.update.Update;

/**
 * VTS adaptive training (Ragni 2013, equations 2.184 and 2.185): maximum likelihood for the clean
 * model, on noisy utterances that each have their own noise. Noise and model are updated in turn.
 */
public final class AdaptiveTraining implements Trainer.Source, AutoCloseable {
  /** The model's EM steps are short, and cheap beside the noise's, so it takes several in a row. */
  private static final int UPDATES_A_ROUND = 4;

  /** A prior towards the current Gaussian, in frames, for those that have few. */
  private static final double TAU = 20;

  private final DistributedPass pass;
  private final Shared<Vocabulary> vocabulary;
  private final Rows<Utterance> utterances;
  private final FirstPass start;
  private final Scope round = new Scope();
  private @Nullable Rows<Example> examples;

  public AdaptiveTraining(
      DistributedPass pass,
      Shared<Vocabulary> vocabulary,
      Rows<Utterance> utterances,
      FirstPass start) {
    this.pass = pass;
    this.vocabulary = vocabulary;
    this.utterances = utterances;
    this.start = start;
  }

  /** Estimates the noise so many times, and keeps every model. */
  public void train(int rounds, CheckpointStore<RobustModel> store) {
    Trainer trainer =
        store.open(
            pass,
            this,
            model -> DevScore.NONE,
            part -> RobustModel.of(start.with(part.mixtures())),
            whole -> TransformedModel.of(whole.first().model()));
    Update<?> update =
        new ModelUpdate(new Ebw(), new Damping(0, TAU, 2), 0, new EbwWeights(TAU), 1);
    trainer.start(TransformedModel.of(start.model()));
    new Iterated(new Joint(List.of(update)), rounds * UPDATES_A_ROUND)
        .run(trainer, TransformedModel.of(start.model()));
  }

  @Override
  public LatticePass at(TransformedModel model, int iterations) {
    if (examples == null || iterations % UPDATES_A_ROUND == 0) {
      round.close();
      examples =
          round.add(
              aligned(utterances, round.add(pass.share(start.with(model.mixtures()))), vocabulary)
                  .cached());
    }
    return new LatticePass(pass, examples, new MaximumLikelihood());
  }

  private static Rows<Example> aligned(
      Rows<Utterance> utterances, Shared<FirstPass> first, Shared<Vocabulary> known) {
    return utterances.mapEach(
        () -> {
          FirstSearch search = new FirstSearch(first.get(), known.get());
          return row ->
              search
                  .align(row.features(), known.get().lexicon().encode(row.words()))
                  .map(
                      found ->
                          new Example(
                              row.id(),
                              row.features(),
                              List.of(new Example.Contest(found.path(), Lattice.empty())),
                              found.noise()));
        });
  }

  @Override
  public void close() {
    round.close();
  }
}
