package org.latticework.recipe;

import static org.latticework.recipe.Key.FILE;
import static org.latticework.recipe.Key.FOLDER;
import static org.latticework.recipe.Key.SWITCH;
import static org.latticework.recipe.Key.number;
import static org.latticework.recipe.Key.oneOf;
import static org.latticework.recipe.Key.whole;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.latticework.diagnostic.InputException;
import org.latticework.diagnostic.Spelling;

/** Every key of a recipe. These are public: a key may be added, but never removed or renamed. */
public final class Keys {
  private static final Map<String, Key<?>> ALL = new LinkedHashMap<>();
  private static final int MANY = 100_000_000;

  public static final Key<String> OUT =
      flagged(
          "out",
          "--out",
          FOLDER,
          "",
          "The folder to write. It must be new, empty, or one that Latticework wrote.");

  static final Key<String> TRAIN =
      flagged("data.train", "--train", FOLDER, "", "The Kaldi data directory to train on.");
  static final Key<String> DEV =
      flagged(
          "data.dev",
          "--dev",
          FOLDER,
          "",
          "The data that choices are made on. Without it, part of the training data is held out.");
  public static final Key<String> TEST =
      flagged("data.test", "--test", FOLDER, "", "The data to report on.");
  public static final Key<String> LEXICON =
      flagged("data.lexicon", "--lexicon", FILE, "", "Pronunciations, in Kaldi or CMU form.");
  public static final Key<Boolean> KEEP_STRESS =
      key("data.keep-stress", SWITCH, "false", "Whether AH0 and AH1 are different phones.");
  static final Key<Double> HOLD_OUT =
      key(
          "data.hold-out",
          number(0.01, 0.5),
          "0.1",
          "Without data.dev, the share of the training data to hold out, up to two hours.");
  public static final Key<Double> MAX_SKIPPED =
      key(
          "data.max-skipped",
          number(0, 1),
          "0.1",
          "The share of a set's utterances that may be skipped before the run fails.");
  public static final Key<Integer> PARTITIONS =
      key(
          "data.partitions",
          whole(0, MANY),
          "0",
          "Partitions of each table; 0 for one for every 20 minutes of speech, and at least 4.");

  static final Key<Double> FRAME_LENGTH =
      key("features.frame-length", number(1, 200), "25", "In milliseconds.");
  static final Key<Double> FRAME_SHIFT =
      key("features.frame-shift", number(1, 200), "10", "In milliseconds.");
  static final Key<Double> PREEMPHASIS =
      key("features.preemphasis", number(0, 1), "0.97", "The pre-emphasis coefficient.");
  static final Key<Integer> MEL_BINS =
      key("features.mel-bins", whole(3, 256), "23", "Triangular mel filters.");
  static final Key<Double> LOW_FREQUENCY =
      key(
          "features.low-frequency",
          number(0, 100_000),
          "20",
          "The lower edge of the first filter, in Hz.");
  static final Key<Double> HIGH_FREQUENCY =
      key(
          "features.high-frequency",
          number(-100_000, 100_000),
          "0",
          "The upper edge of the last filter, in Hz; if 0 or less, an offset from the Nyquist frequency.");
  static final Key<Integer> CEPSTRA =
      key("features.cepstra", whole(1, 256), "13", "Cepstral coefficients, with C0.");
  static final Key<Double> LIFTER =
      key("features.lifter", number(0, 1000), "22", "The cepstral lifter; 0 for none.");
  static final Key<Boolean> USE_ENERGY =
      key("features.use-energy", SWITCH, "false", "Whether log energy takes the place of C0.");
  static final Key<Double> DITHER =
      key(
          "features.dither",
          number(0, 32768),
          "1",
          "The standard deviation of seeded noise, on the 16-bit scale, that keeps digital silence from having features of its own.");
  static final Key<Boolean> SUBTRACT_MEAN =
      key("features.subtract-mean", SWITCH, "true", "Whether each speaker's mean is subtracted.");
  static final Key<Integer> MEAN_FRAMES =
      key(
          "features.mean-frames",
          whole(0, MANY),
          "500",
          "A speaker with fewer frames is made up to this many with the mean of the training data.");
  static final Key<Integer> DELTA_ORDER =
      key("features.delta-order", whole(0, 4), "2", "The highest time derivative; 0 for none.");
  static final Key<Integer> DELTA_WINDOW =
      key("features.delta-window", whole(1, 10), "2", "Frames on each side of a first derivative.");

  static final Key<Integer> PDFS =
      flagged(
          "ml.pdfs",
          "--pdfs",
          whole(0, MANY),
          "0",
          "The most tied states; 0 for half the square root of the training frames.");
  static final Key<Integer> GAUSSIANS =
      flagged(
          "ml.gaussians",
          "--gaussians",
          whole(0, MANY),
          "0",
          "The most Gaussians; 0 for one for every 300 training frames, or under four hours for as few as 120.");
  static final Key<Integer> TREES =
      key(
          "ml.trees",
          whole(0, 10),
          "1",
          "How often a triphone tree is grown, each from the last model's alignments; 0 for monophones.");
  static final Key<Integer> ML_ITERATIONS =
      key(
          "ml.iterations",
          whole(1, 1000),
          "20",
          "Iterations for the monophones, and again for each tree.");
  static final Key<String> ML_STATISTICS =
      key(
          "ml.statistics",
          oneOf(List.of("viterbi", "baum-welch")),
          "viterbi",
          "Whether statistics come from the best path or from all paths.");

  static final Key<Boolean> VTLN =
      key("ml.vtln", SWITCH, "false", "Whether each speaker's frequency axis is warped.");
  static final Key<Boolean> LDA =
      key(
          "ml.lda",
          SWITCH,
          "false",
          "Whether spliced frames, projected by LDA and MLLT, take the place of deltas.");
  static final Key<Integer> SPLICE =
      key("ml.splice", whole(0, 15), "4", "Frames on each side that LDA sees.");
  static final Key<Integer> LDA_DIMENSION =
      key("ml.lda-dimension", whole(1, 200), "40", "The most dimensions that LDA keeps.");
  static final Key<Boolean> SAT =
      key(
          "ml.sat",
          SWITCH,
          "false",
          "Whether training and decoding adapt the features to each speaker, by CMLLR.");

  public static final Key<String> LM =
      flagged(
          "lm.arpa",
          "--lm",
          FILE,
          "",
          "An ARPA language model of any order, gzipped or not. Without it, training estimates a bigram from its text.");

  static final Key<Double> LATTICE_SEARCH_BEAM =
      key("lattices.beam", number(1, 1000), "13", "The search beam for denominator lattices.");
  static final Key<Integer> LATTICE_MAX_ACTIVE =
      key(
          "lattices.max-active",
          whole(10, MANY),
          "3000",
          "About how many HMMs may be active in a frame of that search.");
  static final Key<Double> LATTICE_BEAM =
      key(
          "lattices.lattice-beam",
          number(0, 100),
          "7",
          "How far below the best path a lattice's paths may score, for training and dev lattices.");

  static final Key<Double> BEAM =
      flagged(
          "decode.beam",
          "--beam",
          number(1, 1000),
          "14",
          "The search beam for dev, test and new audio.");
  static final Key<Integer> MAX_ACTIVE =
      key(
          "decode.max-active",
          whole(10, MANY),
          "6000", "About how many HMMs may be active in a frame of that search. While under an eighth of that are, the beam widens, up to double.");

  static final Key<Boolean> MLLR =
      key(
          "evaluate.mllr",
          SWITCH,
          "false",
          "Whether the saved models adapt their means to each speaker by MLLR, and decode again.");

  static final Key<String> CRITERION =
      flagged(
          "train.criterion",
          "--criterion",
          oneOf(Methods.criteria()),
          "bmmi",
          "What training maximises.");
  static final Key<String> UPDATE =
      flagged(
          "train.update",
          "--update",
          oneOf(Methods.updates()),
          Methods.AUTO,
          "How statistics become a new model; auto is recursive-ebw for one or two passes, else ebw.");
  static final Key<String> TRANSFORM =
      flagged(
          "train.transform",
          "--transform",
          oneOf(Methods.transforms()),
          Methods.AUTO,
          "A feature transform to train beside the update; auto is none if iterated or incremental, else gdft.");
  static final Key<String> SCHEDULE =
      flagged(
          "train.schedule",
          "--schedule",
          oneOf(Methods.schedules()),
          Methods.AUTO,
          "The order of passes and updates; auto is single-pass, but iterated if an update or iterations are given, and feature-then-model for fmmi and rdlt.");
  static final Key<Integer> ITERATIONS =
      flagged(
          "train.iterations",
          "--iterations",
          whole(0, 10_000),
          "0",
          "Iterations of each part of the schedule; 0 for 4, or 1 if incremental.");
  static final Key<Double> BOOST =
      flagged(
          "train.boost",
          "--boost",
          number(0, 10),
          "0.3",
          "What boosted MMI adds to a path's score for each frame in a wrong phone.");
  static final Key<Double> ACOUSTIC_SCALE =
      key(
          "train.acoustic-scale",
          number(0.001, 10),
          "0.1",
          "The weight of acoustic log-likelihoods in the criterion.");
  static final Key<Boolean> CANCEL =
      key(
          "train.cancel",
          SWITCH,
          "true",
          "Whether numerator and denominator cancel in each frame and pdf.");
  static final Key<Boolean> DROP_FRAMES =
      key(
          "train.drop-frames",
          SWITCH,
          "true",
          "Whether to leave out frames whose reference pdf is not in the lattice.");

  static final Key<Double> E =
      key(
          "ebw.e",
          number(0, 1000),
          "2",
          "D is at least this times the denominator count, plus ebw.tau.");
  static final Key<Double> TAU =
      flagged(
          "ebw.tau",
          "--tau",
          number(0, 1e9),
          "400",
          "I-smoothing towards the current model, in frames.");
  static final Key<Double> ML_TAU =
      key(
          "ebw.ml-tau",
          number(0, 1e9),
          "0",
          "I-smoothing towards the maximum-likelihood estimate, in frames.");
  static final Key<Boolean> UPDATE_WEIGHTS =
      key("ebw.weights", SWITCH, "true", "Whether mixture weights are updated.");
  static final Key<Double> WEIGHT_TAU =
      key(
          "ebw.weight-tau",
          number(0, 1e9),
          "10",
          "The prior of a pdf's weights towards their current values, in frames.");

  static final Key<Double> SAFETY =
      key(
          "ebw.safety",
          number(0, 100),
          "2",
          "D is at least this times the least D that keeps the variances positive.");
  static final Key<Integer> STEPS =
      flagged(
          "ebw.steps",
          "--steps",
          whole(0, 100),
          "0",
          "M, the steps that recursive EBW takes on one pass's statistics; 0 to choose on dev.");
  static final Key<Double> LIMIT =
      key(
          "ebw.limit",
          number(0, 1),
          "0.5",
          "L: statistical EBW drops D for a Gaussian whose D / (count + D) is at most this.");

  static final Key<String> GBW_START =
      key(
          "gbw.start",
          oneOf(List.of("ebw", "bw")),
          "ebw",
          "The update whose multipliers GBW starts from.");
  static final Key<Double> GBW_TARGET =
      key(
          "gbw.target",
          number(0, 1000),
          "10",
          "How much better each reference is to score, and how much worse its competitors.");
  static final Key<String> GBW_UNIT =
      key(
          "gbw.target-unit",
          oneOf(List.of("percent", "nats")),
          "percent",
          "Whether the target is in percent of the score, or in nats a frame.");
  static final Key<Integer> GBW_STEPS =
      key("gbw.dual-steps", whole(0, 1000), "4", "Steps of the multipliers after each pass.");

  static final Key<Integer> GDFT_REGIONS =
      key(
          "gdft.regions",
          whole(0, 100_000),
          "0",
          "The most regions; 0 for one for every 16 Gaussians, up to 2048, or 32 on posterior features.");
  static final Key<String> GDFT_METRIC =
      key(
          "gdft.metric",
          oneOf(List.of("denominator", "denominator-by-row", "frobenius")),
          "denominator",
          "What holds a step back; frobenius is the thesis's regulariser.");
  static final Key<Double> GDFT_E =
      key("gdft.e", number(0, 1000), "2", "The weight of the metric.");
  static final Key<Double> GDFT_TAU =
      key("gdft.tau", number(0, 1e9), "100", "The ridge, in frames.");
  static final Key<Double> GDFT_STRENGTH =
      key(
          "gdft.strength",
          number(0, 100),
          "0",
          "The multiple of the step to take; 0 to choose on dev.");
  static final Key<Integer> GDFT_CONTEXT =
      key(
          "gdft.context",
          whole(0, 15),
          "0",
          "Frames on each side of the context projection; 0 for none.");

  static final Key<Integer> FMMI_REGIONS =
      key(
          "fmmi.regions",
          whole(0, 100_000),
          "0",
          "The most regions of fMMI and RDLT; 0 for one for every 64 Gaussians, up to 512.");
  static final Key<Integer> FMMI_CONTEXT =
      key(
          "fmmi.context",
          whole(0, 15),
          "7",
          "Frames on each side of fMMI's context expansion; 7 gives nine blocks.");
  static final Key<Double> FMMI_GAIN =
      key(
          "fmmi.gain",
          number(0.0001, 10),
          "0.25",
          "The share of the objective that a step of fMMI or RDLT is predicted to gain, at most.");

  static final Key<Double> MCE_SLOPE =
      key(
          "mce.slope",
          number(1e-6, 100),
          "0.02",
          "The slope of the sigmoid, for each nat that the rivals are ahead.");
  static final Key<Double> MCE_OFFSET =
      key("mce.offset", number(-100, 100), "0", "The offset of the sigmoid.");

  static final Key<Integer> BATCHES =
      key(
          "incremental.batches",
          whole(1, 10_000),
          "4",
          "Batches in a pass, each followed by an update.");
  static final Key<Boolean> KEEP_STATISTICS =
      key(
          "incremental.keep-statistics",
          SWITCH,
          "false",
          "Whether a batch's Gaussian statistics are added to those before it.");

  private Keys() {}

  /** In the order of the stages that read them. */
  public static List<Key<?>> all() {
    return List.copyOf(ALL.values());
  }

  /** The key of a name that was written at a place. */
  public static Key<?> named(String name, String place) {
    Key<?> key = ALL.get(name);
    if (key != null) return key;
    throw new InputException(
        place,
        "there is no key '" + name + "'",
        Spelling.suggest(name, ALL.keySet(), "The keys are listed in docs/recipes.md."));
  }

  /** The key and the value's text of {@code KEY=VALUE}. */
  public static Map.Entry<Key<?>, String> assignment(String text, String place) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      throw new InputException(place, "'" + text + "' has no '='", "Write KEY=VALUE.");
    }
    return Map.entry(named(text.substring(0, equals).strip(), place), text.substring(equals + 1));
  }

  private static <T> Key<T> key(String name, Key.Type<T> type, String fallback, String help) {
    return flagged(name, null, type, fallback, help);
  }

  private static <T> Key<T> flagged(
      String name, @Nullable String flag, Key.Type<T> type, String fallback, String help) {
    Key<T> key = new Key<>(name, flag, type, fallback, help);
    ALL.put(name, key);
    return key;
  }
}
