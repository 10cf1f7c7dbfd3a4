package org.latticework.training;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Mixtures;
import org.latticework.acoustic.Topology;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Iteration;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.diagnostic.InputException;
import org.latticework.frontend.FrontEnd;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.statistics.ContextMoments;
import org.latticework.statistics.MlStatistics;
import org.latticework.statistics.Moments;
import org.latticework.store.Keyed;
import org.latticework.store.Table;
import org.latticework.transform.Affine;
import org.latticework.transform.Fit;
import org.latticework.transform.Normaliser;
import org.latticework.transform.Projection;
import org.latticework.transform.Splice;
import org.latticework.transform.Vtln;
import org.latticework.update.MixtureSplitter;
import org.latticework.update.MlUpdate;
import org.latticework.update.TreeBuilder;
import org.latticework.update.WordUnits;

/**
 * Trains a model by maximum likelihood from a flat start. Each phase starts from the alignments of
 * the one before: monophones, tied triphones, and then, as asked, VTLN, LDA with MLLT, SAT and
 * whole words.
 */
public final class MlTraining {
  private static final int SPEECH_STATES = 3;

  /** Monophones only have to align, so a few Gaussians for each state will do. */
  private static final int MONOPHONE_GAUSSIANS_PER_PDF = 6;

  /** Mixtures grow during this share of a phase's iterations, and settle in the rest. */
  private static final double GROWING_SHARE = 0.7;

  /** The iterations, from 0, before which MLLT or the speakers' transforms are estimated again. */
  private static final Set<Integer> TRANSFORM_ITERATIONS = Set.of(1, 3, 6, 11);

  private final DistributedPass pass;
  private final MlPasses sums;
  private final FeatureChain features;
  private Shared<Vocabulary> vocabulary;
  private UnaryOperator<AcousticModel> restore = UnaryOperator.identity();
  private final Table.Draft<Keyed<Alignment>> draft;
  private final MlOptions options;
  private final FrontEnd frontEnd;
  private final List<Normaliser> normalisers = new ArrayList<>();
  private final double frames;
  private AcousticModel model;
  private Aligning.Result aligned;

  /** A model, the steps before it, the lexicon as the data weighs it, and the last alignments. */
  public record Result(
      AcousticModel model,
      List<Normaliser> normalisers,
      Lexicon lexicon,
      Aligning.Result aligned) {}

  /**
   * Makes the flat start.
   *
   * @param features ends as what the final model scores
   * @param draft is written again at each realignment
   */
  public MlTraining(
      DistributedPass pass,
      FeatureChain features,
      Shared<Vocabulary> vocabulary,
      Table.Draft<Keyed<Alignment>> draft,
      FrontEnd frontEnd,
      MlOptions options) {
    this.pass = pass;
    this.features = features;
    this.vocabulary = vocabulary;
    this.draft = draft;
    this.frontEnd = frontEnd;
    this.options = options;
    sums = new MlPasses(pass);
    Lexicon lexicon = vocabulary.get().lexicon();
    List<Topology> topologies =
        IntStream.range(0, lexicon.phones().size())
            .mapToObj(p -> lexicon.isNoise(p) ? Topology.silence() : Topology.chain(SPEECH_STATES))
            .toList();
    Moments all = sums.moments(features.rows(), frontEnd.dimension());
    frames = all.count();
    model = MlUpdate.flatStart(HmmSet.monophones(topologies), all);
    aligned = new Aligning(pass, vocabulary).evenly(features.rows(), model, draft);
  }

  /** About how many jobs training takes. */
  public static int jobs(MlOptions options) {
    int transformed = (options.lda() ? 1 : 0) + (options.sat() ? 1 : 0);
    int phases = 1 + options.trees() + transformed + (options.words() == null ? 0 : 1);
    return options.iterations() / 3 + phases * (options.iterations() * 6 / 5 + 2) + 6 * transformed;
  }

  public Result train() {
    int gaussians = options.gaussiansFor(frames);
    int forAligning = MONOPHONE_GAUSSIANS_PER_PDF * model.mixtures().pdfCount();
    reestimate(
        "monophones",
        options.trees() == 0 && options.words() == null
            ? gaussians
            : Math.min(gaussians, forAligning),
        i -> i > 0 && (i < 8 || i % 3 == 0),
        () -> {});
    for (int tree = 1; tree <= options.trees(); tree++) phase("triphones", () -> {});
    if (options.vtln()) {
      Normaliser.Warping warping = new Normaliser.Warping(model, Vtln.warps(frontEnd));
      normalisers.add(warping);
      adapt("VTLN", SpeakerTransforms.vtln(BySpeaker.Runner.on(pass, paths()), warping));
      if (!options.lda() && !options.sat()) phase("VTLN", () -> {});
    }
    if (options.lda()) trainLda();
    if (options.sat()) trainSat();
    Lexicon lexicon = sums.variants(paths(), vocabulary).weigh(vocabulary.get().lexicon());
    if (options.words() != null) return trainWords(lexicon, options.words());
    try (Shared<Vocabulary> weighed = pass.share(new Vocabulary(lexicon))) {
      aligned = new Aligning(pass, weighed).run(features.rows(), model, draft);
    }
    return new Result(model, List.copyOf(normalisers), lexicon, aligned);
  }

  private Result trainWords(Lexicon lexicon, MlOptions.Words words) {
    int[] uses = MlPasses.wordUses(pass, paths().map(Aligned::path), lexicon.wordCount());
    BitSet frequent = new BitSet();
    for (int word = 0; word < uses.length; word++) {
      frequent.set(word, uses[word] >= words.leastUses() && word != lexicon.unknown());
    }
    WordUnits units = WordUnits.of(lexicon, model, frequent, words.states());
    model = units.model();
    restore = units::restore;
    try (Shared<Vocabulary> whole = pass.share(new Vocabulary(units.lexicon()))) {
      vocabulary = whole;
      realign();
      reestimate(
          frequent.cardinality() + " whole words",
          options.gaussiansFor(frames) + units.borrowedGaussians(),
          i -> i % 3 == 2,
          () -> {});
    }
    return new Result(model, List.copyOf(normalisers), units.lexicon(), aligned);
  }

  private void trainLda() {
    Splice splice = new Splice(options.spliceContext(), frontEnd.baseDimension());
    Projection lda = sums.lda(paths(), model, splice).estimate(options.ldaDimension());
    normalisers.add(new Normaliser.Fixed(lda));
    features.then(lda);
    phase("LDA and MLLT", () -> sums.mllt(paths(), model).ifPresent(this::rotate));
  }

  /** Applies an MLLT to the features, the means and the stored projection. */
  private void rotate(Affine mllt) {
    Projection lda = ((Normaliser.Fixed) normalisers.remove(normalisers.size() - 1)).projection();
    normalisers.add(new Normaliser.Fixed(new Projection(lda.splice(), mllt.after(lda.map()))));
    features.then(Projection.of(mllt));
    model =
        model.withMixtures(
            model
                .mixtures()
                .mapGaussians((g, old) -> new Gaussian(mllt.apply(old.mean()), old.variance())));
  }

  /** A new speaker is adapted twice, as these are: to the model before SAT, and then to its own. */
  private void trainSat() {
    normalisers.add(new Normaliser.Adapting(model));
    adapt("CMLLR", SpeakerTransforms.cmllr(BySpeaker.Runner.on(pass, paths()), model));
    phase(
        "SAT",
        () ->
            features.then(
                SpeakerTransforms.cmllrOnce(
                    BySpeaker.Runner.on(pass, paths()),
                    new SpeakerTransforms.Target(model, Map.of()))));
    normalisers.add(new Normaliser.Adapting(model));
  }

  private void adapt(String name, Map<String, Fit<Affine>> fits) {
    pass.progress().say(SpeakerTransforms.describe(name, fits.values()));
    features.then(fits);
  }

  /** Grows a tree on the current features, and trains its pdfs from one Gaussian each. */
  private void phase(String name, Runnable updateTransforms) {
    int pdfs = options.trees() == 0 ? 0 : options.pdfsFor(frames);
    ContextMoments contexts = sums.contexts(paths(), model.hmms());
    model = TreeBuilder.build(model.hmms(), contexts, pdfs, vocabulary.get().lexicon()::isNoise);
    reestimate(name, options.gaussiansFor(frames), i -> i % 5 == 4, updateTransforms);
  }

  private void reestimate(
      String name, int gaussians, IntPredicate realignsAt, Runnable updateTransforms) {
    int initial = model.mixtures().gaussianCount();
    int growing = (int) Math.ceil(GROWING_SHARE * options.iterations());
    double logLikelihood = Double.NaN;
    for (int i = 0; i < options.iterations(); i++) {
      boolean allPaths = options.baumWelch() && i > 0;
      if (!allPaths && realignsAt.test(i) && i + 1 < options.iterations()) realign();
      if (TRANSFORM_ITERATIONS.contains(i)) updateTransforms.run();
      String job = name + ", iteration " + (i + 1);
      MlStatistics statistics =
          allPaths
              ? sums.baumWelch(job, features.rows(), model, vocabulary)
              : sums.viterbi(job, paths(), model);
      logLikelihood = statistics.logLikelihoodPerFrame();
      Collapse.check(
          job, logLikelihood, logLikelihood, false); // features change, so only a NaN tells
      pass.progress().measured(new Iteration(name, i + 1, logLikelihood, null));
      model = restore.apply(MlUpdate.apply(model, statistics));
      if (i < growing && i + 1 < options.iterations()) {
        int target = initial + (int) ((long) (gaussians - initial) * (i + 1) / growing);
        model =
            model.withMixtures(
                MixtureSplitter.grow(model.mixtures(), statistics.moments(), target));
        model = restore.apply(model);
      }
    }
    realign();
    Mixtures mixtures = model.mixtures();
    pass.progress()
        .say(
            String.format(
                Locale.ROOT,
                "%s: %,d pdfs, %,d Gaussians, log-likelihood %.2f a frame",
                name,
                mixtures.pdfCount(),
                mixtures.gaussianCount(),
                logLikelihood));
  }

  private void realign() {
    aligned = new Aligning(pass, vocabulary).run(features.rows(), model, draft);
  }

  /** The current features with their paths, in the states of the current tree. */
  private Rows<Aligned> paths() {
    if (aligned.alignments().rows() == 0) {
      throw new InputException(
          "the training data",
          "no utterance can be aligned: each is too short for its transcript",
          "Check that the transcripts belong to this audio, and the frame shift.");
    }
    Rows<Aligned> rows = Aligned.rows(features.rows(), aligned.alignments());
    HmmSet from = aligned.hmms();
    HmmSet to = model.hmms();
    return from.isTiedAs(to)
        ? rows
        : rows.map(row -> new Aligned(row.utterance(), row.path().retied(from, to)));
  }
}
