package org.latticework.training;

import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.BlockScorer;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Topology;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.search.BaumWelch;
import org.latticework.statistics.ContextMoments;
import org.latticework.statistics.MlStatistics;
import org.latticework.statistics.Moments;
import org.latticework.store.Keyed;
import org.latticework.store.Table;
import org.latticework.store.Utterance;
import org.latticework.update.MixtureSplitter;
import org.latticework.update.MlUpdate;
import org.latticework.update.TreeBuilder;

/** Trains a model by maximum likelihood from a flat start: monophones, then tied triphones. */
public final class MlTraining {
  private static final int SPEECH_STATES = 3;

  /** Monophones only have to align, so a few Gaussians for each state will do. */
  private static final int MONOPHONE_GAUSSIANS_PER_PDF = 6;

  /** Mixtures grow during this share of a stage's iterations, and settle in the rest. */
  private static final double GROWING_SHARE = 0.7;

  private final DistributedPass pass;
  private final Rows<Utterance> utterances;
  private final Shared<Vocabulary> vocabulary;
  private final Table.Draft<Keyed<Alignment>> draft;
  private final MlOptions options;

  /**
   * A model with its alignments of the training data.
   *
   * @param unaligned the ids of the utterances that no path fits
   */
  public record Result(
      AcousticModel model, Table<Keyed<Alignment>> alignments, List<String> unaligned) {}

  /** The draft is written again at each realignment. */
  public MlTraining(
      DistributedPass pass,
      Rows<Utterance> utterances,
      Shared<Vocabulary> vocabulary,
      Table.Draft<Keyed<Alignment>> draft,
      MlOptions options) {
    this.pass = pass;
    this.utterances = utterances;
    this.vocabulary = vocabulary;
    this.draft = draft;
    this.options = options;
  }

  /** About how many passes {@link #train} makes. */
  public static int passes(MlOptions options) {
    int iterations = options.iterations();
    int alignments = options.baumWelch() ? 0 : iterations / 2 + options.trees() * iterations / 5;
    return 2 + (options.trees() + 1) * (iterations + 2) + alignments;
  }

  public Result train(int dimension) {
    Moments all =
        pass.reduce("global moments", utterances, dimension, MlTraining::sum, Moments::merge);
    Lexicon lexicon = vocabulary.get().lexicon();
    List<Topology> topologies =
        IntStream.range(0, lexicon.phones().size())
            .mapToObj(p -> lexicon.isNoise(p) ? Topology.silence() : Topology.chain(SPEECH_STATES))
            .toList();
    Result result = alignEvenly(MlUpdate.flatStart(HmmSet.monophones(topologies), all));

    int gaussians = options.gaussiansFor(all.count());
    int forAligning = MONOPHONE_GAUSSIANS_PER_PDF * result.model().mixtures().pdfCount();
    int monophoneGaussians = options.trees() == 0 ? gaussians : Math.min(gaussians, forAligning);
    result =
        reestimate("monophones", result, monophoneGaussians, i -> i > 0 && (i < 8 || i % 3 == 0));
    for (int tree = 1; tree <= options.trees(); tree++) {
      AcousticModel tied = growTree(result, options.pdfsFor(all.count()));
      result = reestimate("triphones", align(tied), gaussians, i -> i % 5 == 4);
    }
    return result;
  }

  private static Moments sum(int dimension, Iterable<Utterance> utterances) {
    Moments moments = new Moments(dimension);
    for (Utterance each : utterances) moments.add(each.features(), 0, each.features().frames());
    return moments;
  }

  private Result reestimate(String name, Result start, int gaussians, IntPredicate realignsAt) {
    Result aligned = start;
    AcousticModel model = start.model();
    int initial = model.mixtures().gaussianCount();
    int growing = (int) Math.ceil(GROWING_SHARE * options.iterations());
    double logLikelihood = Double.NaN;
    for (int i = 0; i < options.iterations(); i++) {
      boolean allPaths = options.baumWelch() && i > 0;
      if (!allPaths && realignsAt.test(i)) aligned = align(model);
      String job = name + ", iteration " + (i + 1);
      MlStatistics statistics = allPaths ? baumWelch(job, model) : viterbi(job, model, aligned);
      logLikelihood = statistics.logLikelihoodPerFrame();
      model = MlUpdate.apply(model, statistics);
      if (i < growing && i + 1 < options.iterations()) {
        int target = initial + (int) ((long) (gaussians - initial) * (i + 1) / growing);
        model =
            model.withMixtures(
                MixtureSplitter.grow(model.mixtures(), statistics.moments(), target));
      }
    }
    pass.progress()
        .say(
            String.format(
                Locale.ROOT,
                "%s: %,d pdfs, %,d Gaussians, log-likelihood %.2f a frame",
                name,
                model.mixtures().pdfCount(),
                model.mixtures().gaussianCount(),
                logLikelihood));
    return align(model);
  }

  private MlStatistics viterbi(String job, AcousticModel current, Result aligned) {
    return pass.reduce(
        job,
        Aligned.rows(utterances, aligned.alignments()),
        current,
        (model, rows) -> {
          MlStatistics statistics = new MlStatistics(model);
          for (Aligned row : rows) {
            statistics.add(
                model.hmms(), new BlockScorer(model.mixtures(), row.features()), row.path());
          }
          return statistics;
        },
        MlStatistics::merge);
  }

  private MlStatistics baumWelch(String job, AcousticModel current) {
    Shared<Vocabulary> words = vocabulary;
    return pass.reduce(
        job,
        utterances,
        current,
        (model, rows) -> {
          MlStatistics statistics = new MlStatistics(model);
          BaumWelch baumWelch = new BaumWelch(model.hmms(), words.get().tree());
          for (Utterance row : rows) {
            BlockScorer scorer = new BlockScorer(model.mixtures(), row.features());
            statistics.add(
                model.hmms(), scorer, baumWelch, words.get().lexicon().encode(row.words()));
          }
          return statistics;
        },
        MlStatistics::merge);
  }

  private AcousticModel growTree(Result aligned, int pdfs) {
    ContextMoments moments =
        pass.reduce(
            "tree statistics",
            Aligned.rows(utterances, aligned.alignments()),
            aligned.model().hmms(),
            (hmms, rows) -> {
              ContextMoments sums = new ContextMoments();
              rows.forEach(row -> sums.add(hmms, row.features(), row.path()));
              return sums;
            },
            ContextMoments::merge);
    return TreeBuilder.build(aligned.model(), moments, pdfs, vocabulary.get().lexicon()::isNoise);
  }

  private Result alignEvenly(AcousticModel flat) {
    return result(flat, new Aligning(pass, vocabulary).evenly(utterances, flat.hmms(), draft));
  }

  private Result align(AcousticModel model) {
    return result(model, new Aligning(pass, vocabulary).run(utterances, model, draft));
  }

  private static Result result(AcousticModel model, Aligning.Result aligned) {
    return new Result(model, aligned.alignments(), aligned.failed());
  }
}
