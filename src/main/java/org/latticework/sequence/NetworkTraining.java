package org.latticework.sequence;

import java.util.Locale;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.frontend.Features;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.data.Standardiser;
import org.latticework.sequence.data.Tagged;
import org.latticework.sequence.hope.FeatureMap;
import org.latticework.sequence.neural.Network;
import org.latticework.sequence.neural.SequentialRbm;
import org.latticework.training.Course;

/**
 * Trains a network by backpropagation.
 *
 * @param features what is learnt first, without labels, and then frozen; null for nothing
 * @param pretraining the rounds of contrastive divergence for each layer of Markov units
 */
public record NetworkTraining(
    Architecture architecture,
    @Nullable FeatureLearning features,
    int pretraining,
    double rate,
    int rounds)
    implements LabellerMethod {
  /** Contrastive divergence on Gaussian inputs runs away at the rate of backpropagation. */
  private static final double PRETRAINING_RATE = 0.001;

  @Override
  public void train(TrainingSet data, Course<Labeller> course) {
    DistributedPass pass = data.pass();
    FeatureMap map = features == null ? null : features.learn(data);
    int dimension = map == null ? data.domain().dimension() : map.dimension();
    Rows<Tagged> mapped =
        map == null
            ? data.rows()
            : data.scope().add(mapped(data.rows(), data.scope().add(pass.share(map))).cached());
    Standardiser standardiser = data.standardiser(mapped, dimension);
    Rows<Tagged> rows =
        data.scope()
            .add(
                mapped
                    .map(
                        row ->
                            row.with(Features.rounded(dimension, standardiser.apply(row.frames()))))
                    .cached());
    Network network = architecture.network(dimension, data.labels());
    Sgd sgd = new Sgd(rate, data.seed());
    // The rate falls to the end, so the last rounds are the best, and dev does not stop them.
    course.best(
        new Labeller.Blank(),
        rounds,
        rounds,
        from -> {
          double[] parameters =
              from instanceof NetworkLabeller last
                  ? last.trained().parameters()
                  : start(pass, rows, network, data.seed());
          Sgd.Round round = sgd.round(pass, rows, network, parameters, course.passes(), rounds);
          course.count(-round.loss());
          return new NetworkLabeller(
              map, standardiser, new Network.Trained(network, round.parameters()));
        });
  }

  private static Rows<Tagged> mapped(Rows<Tagged> rows, Shared<FeatureMap> map) {
    return rows.map(row -> row.with(map.get().apply(row.frames())));
  }

  private double[] start(DistributedPass pass, Rows<Tagged> rows, Network network, long seed) {
    Network.Trained trained =
        new Network.Trained(network, network.initial(new SplittableRandom(seed)));
    for (int layer = 0; pretraining > 0 && layer < architecture.layers(); layer++) {
      SequentialRbm rbm = new SequentialRbm(trained, 2 * layer);
      Sgd.Round round = new Sgd.Round(rbm.initial(), 0);
      for (int i = 0; i < pretraining; i++) {
        round =
            new Sgd(PRETRAINING_RATE, seed + layer)
                .round(pass, rows, rbm, round.parameters(), i, pretraining);
      }
      pass.progress()
          .say(
              String.format(
                  Locale.ROOT,
                  "layer %d is pretrained, to a squared error of %.3f",
                  layer + 1,
                  round.loss()));
      trained = rbm.insert(round.parameters());
    }
    return trained.parameters();
  }
}
