package org.latticework.scorespace;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.BlockScorer;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Scope;
import org.latticework.cluster.Shared;
import org.latticework.language.Lexicon;
import org.latticework.primitives.Interner;
import org.latticework.scorespace.features.Audition;
import org.latticework.scorespace.features.Classifier;
import org.latticework.scorespace.features.Confusion;
import org.latticework.scorespace.features.FeatureVector;
import org.latticework.scorespace.features.Hearing;
import org.latticework.scorespace.features.WordSpan;
import org.latticework.scorespace.margin.Ballot;
import org.latticework.scorespace.margin.BinarySvm;
import org.latticework.scorespace.margin.PairwiseSvms;
import org.latticework.scorespace.margin.Voting;
import org.latticework.scorespace.margin.WordPair;
import org.latticework.scorespace.noise.Compensation;
import org.latticework.scorespace.synthesis.ConfusionSvms;
import org.latticework.scorespace.synthesis.Synthesiser;
import org.latticework.scorespace.synthesis.Trajectory;
import org.latticework.search.Weights;
import org.latticework.statistics.Distortion;
import org.latticework.store.Keyed;
import org.latticework.training.CheckpointStore;
import org.latticework.training.Course;
import org.latticework.training.Example;
import org.latticework.training.Sampling;

/**
 * Trains SVMs for pairs of words, on real or generated examples (Ragni 2013, chapter 4). Dev then
 * chooses how far to trust them against the decoder.
 *
 * @param pairs how many: those that the training lattices confuse most; 0 to train each on demand
 * @param generated whether the examples are generated
 * @param trajectory that of generated examples; null for the Gaussians' means
 * @param c that of each SVM, in units of its examples' mean squared norm
 */
public record PairTraining(
    int pairs, boolean generated, @Nullable Trajectory trajectory, double c, long seed)
    implements RobustMethod {
  private static final double[] TRUSTS = {0.5, 1, 2, 4, 8, 16, 32};

  /** The noise models that generated examples draw from. */
  private static final int NOISES = 100;

  private record PairSample(int pair, String id, BinarySvm.Sample sample) implements Serializable {}

  private record Trained(WordPair pair, double[] weights) implements Serializable {}

  @Override
  public void train(Material data, RobustModel start, CheckpointStore<RobustModel> store) {
    try (Scope scope = new Scope()) {
      Shared<RobustModel> shared = scope.add(data.pass().share(start));
      // The SVMs are trained within the first iteration, so that their time counts.
      List<Rows<SecondPass.Prepared<List<Ballot>>>> ballots = new ArrayList<>();
      Course<RobustModel> course =
          store.open(
              data.pass(),
              model -> {
                if (!(model.classifier() instanceof Voting voting)) return data.dev().score(model);
                if (ballots.isEmpty()) {
                  Shared<Voting> svms = scope.add(data.pass().share(voting));
                  ballots.add(
                      scope.add(
                          data.dev()
                              .prepare(
                                  shared,
                                  (audition, context) -> svms.get().evidence(audition, context))));
                }
                return data.dev().scoreWords(ballots.get(0), voting);
              });
      course.start(start);
      RobustModel model = start;
      for (double trust : TRUSTS) {
        model =
            course.iterate(
                model,
                from -> {
                  course.count(trust);
                  return from.with(
                      (from.classifier() instanceof Voting voting ? voting : svms(data, shared))
                          .trusting(trust));
                });
      }
    }
  }

  private Voting svms(Material data, Shared<RobustModel> model) {
    if (pairs == 0) return new ConfusionSvms(synthesiser(data, model.get()), c, 0);
    List<WordPair> chosen = confused(data, model);
    SortedMap<WordPair, double[]> weights = new TreeMap<>();
    if (!chosen.isEmpty()) {
      (generated
              ? fromGenerated(data, synthesiser(data, model.get()), chosen)
              : fromReal(data, model, chosen))
          .forEach(each -> weights.put(each.pair(), each.weights()));
    }
    return new PairwiseSvms(weights, 0);
  }

  private Synthesiser synthesiser(Material data, RobustModel model) {
    Rows<Keyed<Compensation>> noises =
        data.examples()
            .flatMap(
                row ->
                    row.distortion() instanceof Compensation noise
                        ? List.of(new Keyed<>(row.id(), noise))
                        : List.of());
    return new Synthesiser(
        model.rescoring(), Sampling.of(data.pass(), noises, NOISES, seed), trajectory, seed);
  }

  /** By the posterior that the second of a slot's two words takes. */
  private List<WordPair> confused(Material data, Shared<RobustModel> model) {
    int unknown = data.lexicon().unknown();
    Map<WordPair, Double> confusions =
        data.pass()
            .reduce(
                "count confusions",
                data.examples(),
                0,
                (none, rows) -> {
                  Map<WordPair, Double> own = new TreeMap<>();
                  for (Example row : rows) {
                    Audition audition = model.get().audition(row);
                    Confusion.of(
                            audition.lattice(),
                            audition.logLikelihoods(),
                            audition.hearing().hmms(),
                            Weights.DEFAULT,
                            WordSpan.of(audition.background()))
                        .forEach(
                            slot ->
                                slot.ifPresent(
                                    found ->
                                        own.merge(
                                            WordPair.of(found.span().word(), found.rival()),
                                            found.other(),
                                            Double::sum)));
                  }
                  return own;
                },
                (all, more) -> {
                  more.forEach((pair, count) -> all.merge(pair, count, Double::sum));
                  return all;
                });
    return confusions.entrySet().stream()
        .filter(each -> !each.getKey().has(unknown))
        .sorted(Comparator.comparingDouble(each -> -each.getValue()))
        .limit(pairs)
        .map(Map.Entry::getKey)
        .toList();
  }

  private List<Trained> fromGenerated(
      Material data, Synthesiser synthesiser, List<WordPair> chosen) {
    Shared<Classifier.Context> context = data.context();
    double cost = c;
    return data.pass()
        .gather(
            "train SVMs",
            data.pass().rows(chosen.stream().map(List::of).toList()),
            synthesiser,
            (source, rows, output) -> {
              Lexicon lexicon = context.get().lexicon();
              rows.forEach(
                  pair ->
                      output.accept(
                          new Trained(
                              pair,
                              pair.train(
                                  source.samples(pair, lexicon), source.model(), lexicon, cost))));
            });
  }

  /** Cuts the references' words, and brings those of each pair to one task. */
  private List<Trained> fromReal(Material data, Shared<RobustModel> model, List<WordPair> chosen) {
    Shared<Classifier.Context> context = data.context();
    double cost = c;
    Rows<PairSample> samples =
        data.examples()
            .flatMap(row -> samples(row, model.get(), chosen, context.get().lexicon()))
            .placed(chosen.size(), row -> Interner.pair(row.pair(), 0));
    return data.pass()
        .gather(
            "train SVMs",
            samples,
            chosen,
            (all, rows, output) -> {
              List<PairSample> own =
                  StreamSupport.stream(rows.spliterator(), false)
                      .sorted(Comparator.comparing(PairSample::id))
                      .toList();
              if (own.isEmpty()) return;
              WordPair pair = all.get(own.get(0).pair());
              output.accept(
                  new Trained(
                      pair,
                      pair.train(
                          own.stream().map(PairSample::sample).toList(),
                          model.get().rescoring(),
                          context.get().lexicon(),
                          cost)));
            });
  }

  private static List<PairSample> samples(
      Example row, RobustModel model, List<WordPair> pairs, Lexicon lexicon) {
    Hearing hearing =
        new Hearing(
            model.first().model().hmms(),
            new BlockScorer(Distortion.of(model.second(), row.distortion()), row.features()));
    List<PairSample> samples = new ArrayList<>();
    for (WordSpan span : WordSpan.of(row.reference())) {
      for (int i = 0; i < pairs.size(); i++) {
        WordPair pair = pairs.get(i);
        Optional<FeatureVector> features =
            pair.has(span.word()) ? pair.features(hearing, span, lexicon) : Optional.empty();
        if (features.isEmpty()) continue;
        samples.add(
            new PairSample(
                i,
                row.id() + " " + span.start(),
                new BinarySvm.Sample(features.get(), span.word() == pair.first())));
      }
    }
    return samples;
  }
}
