package org.latticework.recipe;

import static org.latticework.recipe.Key.FILE;
import static org.latticework.recipe.Key.FOLDER;
import static org.latticework.recipe.Key.SWITCH;
import static org.latticework.recipe.Key.number;
import static org.latticework.recipe.Key.oneOf;
import static org.latticework.recipe.Key.whole;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latticework.diagnostic.InputException;
import org.latticework.diagnostic.Spelling;
import org.latticework.formats.audio.AudioFile;

/**
 * The keys of a recipe, but for those of training and of the other tasks. Keys are public: one may
 * be added, but never removed or renamed.
 */
public final class Keys {
  private static final KeyList OWN = new KeyList();
  private static final int MANY = 100_000_000;

  public static final Key<String> OUT =
      OWN.flagged(
          "out",
          "--out",
          FOLDER,
          "",
          "The folder to write. It must be new, empty, or one that Latticework wrote.");

  public static final Key<Boolean> REDO =
      OWN.flagged(
          "redo",
          "--redo",
          SWITCH,
          "false",
          "Whether to do the work again where an earlier command has done the same.");

  public static final Key<String> TRAIN =
      OWN.flagged(
          "data.train",
          "--train",
          FOLDER,
          "",
          "The corpus to train on: a Kaldi data directory, a folder of audio, a manifest or a Parquet table.");
  static final Key<String> DEV =
      OWN.flagged(
          "data.dev",
          "--dev",
          FOLDER,
          "",
          "The data that choices are made on. Without it, part of the training data is held out.");
  public static final Key<String> TEST =
      OWN.flagged("data.test", "--test", FOLDER, "", "The data to report on.");
  public static final Key<String> LEXICON =
      OWN.flagged("data.lexicon", "--lexicon", FILE, "", "Pronunciations, in Kaldi or CMU form.");
  public static final Key<Boolean> KEEP_STRESS =
      OWN.key("data.keep-stress", SWITCH, "false", "Whether AH0 and AH1 are different phones.");
  public static final Key<Integer> CHANNEL =
      OWN.flagged(
          "data.channel",
          "--channel",
          whole(0, 65_534),
          "0",
          "The channel to take of audio that has several, from 0, unless the corpus names one.");
  public static final Key<Integer> SAMPLE_RATE =
      OWN.flagged(
          "data.sample-rate",
          "--sample-rate",
          whole(1000, AudioFile.MAX_SAMPLE_RATE),
          "",
          "The rate in Hz that all audio is resampled to. Without it, the most common in the training data.");
  public static final Key<Boolean> ALLOW_COMMANDS =
      OWN.flagged(
          "data.allow-commands",
          "--allow-commands",
          SWITCH,
          "false",
          "Whether to run the shell commands that a corpus lists. A recipe file cannot turn this on.");
  static final Key<Double> HOLD_OUT =
      OWN.key(
          "data.hold-out",
          number(0.01, 0.5),
          "0.1",
          "Without data.dev, the share of the training data to hold out, up to two hours.");
  public static final Key<Double> MAX_SKIPPED =
      OWN.key(
          "data.max-skipped",
          number(0, 1),
          "0.1",
          "The share of a set's utterances that may be skipped before the run fails.");
  public static final Key<Integer> PARTITIONS =
      OWN.key(
          "data.partitions",
          whole(0, MANY),
          "0",
          "Partitions of each table; 0 for one for every 20 minutes of speech, and at least 4.");

  static final Key<Double> FRAME_LENGTH =
      OWN.key("features.frame-length", number(1, 200), "25", "In milliseconds.");
  static final Key<Double> FRAME_SHIFT =
      OWN.key("features.frame-shift", number(1, 200), "10", "In milliseconds.");
  static final Key<Double> PREEMPHASIS =
      OWN.key("features.preemphasis", number(0, 1), "0.97", "The pre-emphasis coefficient.");
  static final Key<Integer> MEL_BINS =
      OWN.key("features.mel-bins", whole(3, 256), "23", "Triangular mel filters.");
  static final Key<Double> LOW_FREQUENCY =
      OWN.key(
          "features.low-frequency",
          number(0, 100_000),
          "20",
          "The lower edge of the first filter, in Hz.");
  static final Key<Double> HIGH_FREQUENCY =
      OWN.key(
          "features.high-frequency",
          number(-100_000, 100_000),
          "0",
          "The upper edge of the last filter, in Hz; if 0 or less, an offset from the Nyquist frequency.");
  static final Key<Integer> CEPSTRA =
      OWN.key("features.cepstra", whole(1, 256), "13", "Cepstral coefficients, with C0.");
  static final Key<Double> LIFTER =
      OWN.key("features.lifter", number(0, 1000), "22", "The cepstral lifter; 0 for none.");
  static final Key<Boolean> USE_ENERGY =
      OWN.key("features.use-energy", SWITCH, "false", "Whether log energy takes the place of C0.");
  static final Key<Double> DITHER =
      OWN.key(
          "features.dither",
          number(0, 32768),
          "1",
          "The standard deviation of seeded noise, on the 16-bit scale, that keeps digital silence from having features of its own.");
  static final Key<Boolean> SUBTRACT_MEAN =
      OWN.key(
          "features.subtract-mean", SWITCH, "true", "Whether each speaker's mean is subtracted.");
  static final Key<Integer> MEAN_FRAMES =
      OWN.key(
          "features.mean-frames",
          whole(0, MANY),
          "500",
          "A speaker with fewer frames is made up to this many with the mean of the training data.");
  static final Key<Integer> DELTA_ORDER =
      OWN.key("features.delta-order", whole(0, 4), "2", "The highest time derivative; 0 for none.");
  static final Key<Integer> DELTA_WINDOW =
      OWN.key(
          "features.delta-window", whole(1, 10), "2", "Frames on each side of a first derivative.");

  static final Key<Integer> PDFS =
      OWN.flagged(
          "ml.pdfs",
          "--pdfs",
          whole(0, MANY),
          "0",
          "The most tied states; 0 for half the square root of the training frames.");
  static final Key<Integer> GAUSSIANS =
      OWN.flagged(
          "ml.gaussians",
          "--gaussians",
          whole(0, MANY),
          "0",
          "The most Gaussians; 0 for one for every 300 training frames, or under four hours for as few as 120.");
  static final Key<Integer> TREES =
      OWN.key(
          "ml.trees",
          whole(0, 10),
          "1",
          "How often a triphone tree is grown, each from the last model's alignments; 0 for monophones.");
  static final Key<String> UNITS =
      OWN.key(
          "ml.units",
          oneOf(List.of("phones", "words")),
          "phones",
          "Whether frequent words get whole-word HMMs; the others then keep monophones.");
  static final Key<Integer> WORD_USES =
      OWN.key(
          "ml.word-uses",
          whole(1, MANY),
          "10",
          "The fewest uses in training for which a word gets an HMM of its own.");
  static final Key<Integer> WORD_STATES =
      OWN.key(
          "ml.word-states",
          whole(0, 100),
          "0",
          "The states of a whole-word HMM; 0 for three for each of its phones.");
  static final Key<Integer> ML_ITERATIONS =
      OWN.key(
          "ml.iterations",
          whole(1, 1000),
          "20",
          "Iterations for the monophones, and again for each tree.");
  static final Key<String> ML_STATISTICS =
      OWN.key(
          "ml.statistics",
          oneOf(List.of("viterbi", "baum-welch")),
          "viterbi",
          "Whether statistics come from the best path or from all paths.");

  static final Key<Boolean> VTLN =
      OWN.key("ml.vtln", SWITCH, "false", "Whether each speaker's frequency axis is warped.");
  static final Key<Boolean> LDA =
      OWN.key(
          "ml.lda",
          SWITCH,
          "false",
          "Whether spliced frames, projected by LDA and MLLT, take the place of deltas.");
  static final Key<Integer> SPLICE =
      OWN.key("ml.splice", whole(0, 15), "4", "Frames on each side that LDA sees.");
  static final Key<Integer> LDA_DIMENSION =
      OWN.key("ml.lda-dimension", whole(1, 200), "40", "The most dimensions that LDA keeps.");
  static final Key<Boolean> SAT =
      OWN.key(
          "ml.sat",
          SWITCH,
          "false",
          "Whether training and decoding adapt the features to each speaker, by CMLLR.");

  public static final Key<String> LM =
      OWN.flagged(
          "lm.arpa",
          "--lm",
          FILE,
          "",
          "An ARPA language model of any order, gzipped or not. Without it, training estimates a bigram from its text.");

  static final Key<Double> LATTICE_SEARCH_BEAM =
      OWN.key("lattices.beam", number(1, 1000), "13", "The search beam for denominator lattices.");
  static final Key<Integer> LATTICE_MAX_ACTIVE =
      OWN.key(
          "lattices.max-active",
          whole(10, MANY),
          "3000",
          "About how many HMMs may be active in a frame of that search.");
  static final Key<Double> LATTICE_BEAM =
      OWN.key(
          "lattices.lattice-beam",
          number(0, 100),
          "7",
          "How far below the best path a lattice's paths may score, for training and dev lattices.");
  static final Key<String> LATTICE_LM =
      OWN.key(
          "lattices.lm",
          oneOf(TrainingLm.KINDS),
          TrainingLm.UNIGRAM,
          "The language model of the training lattices, from the training text.");
  static final Key<Double> LATTICE_LM_SCALE =
      OWN.key("lattices.lm-scale", number(0, 2), "1", "A factor on its log probabilities.");
  static final Key<String> SECOND_LM =
      OWN.key(
          "lattices.second-lm",
          oneOf(Stream.concat(Stream.of(LatticeStage.NO_LM), TrainingLm.KINDS.stream()).toList()),
          LatticeStage.NO_LM,
          "The language model of a second set of training lattices, for train.pool.");

  static final Key<Double> BEAM =
      OWN.flagged(
          "decode.beam",
          "--beam",
          number(1, 1000),
          "14",
          "The search beam for dev, test and new audio.");
  static final Key<Integer> MAX_ACTIVE =
      OWN.key(
          "decode.max-active",
          whole(10, MANY),
          "6000",
          "About how many HMMs may be active in a frame of that search. While under an eighth of that are, the beam widens, up to double.");

  static final Key<Boolean> MLLR =
      OWN.key(
          "evaluate.mllr",
          SWITCH,
          "false",
          "Whether the saved models adapt their means to each speaker by MLLR, and decode again.");

  static final Key<Boolean> USE_DEV =
      OWN.key(
          "evaluate.dev",
          SWITCH,
          "true",
          "Whether training consults the dev set. If not, steps have their usual size and the last model is final.");
  static final Key<Boolean> USE_TEST =
      OWN.key("evaluate.test", SWITCH, "true", "Whether the test set is decoded.");

  static final Key<String> FROM =
      OWN.flagged(
          "retrain.from",
          "--from",
          FOLDER,
          "",
          "The run folder whose model, data and dev set a new model store starts with.");
  static final Key<Integer> MAX_LATTICE_AGE =
      OWN.key(
          "retrain.max-lattice-age",
          whole(0, MANY),
          "3",
          "Lattices are made anew once the current model is more than so many updates from the one that made them.");

  static final Key<String> TASK =
      OWN.flagged(
          "task",
          "--task",
          oneOf(List.of(Task.RECOGNITION, Task.NOISE, Task.LABELLING)),
          Task.RECOGNITION,
          "What run trains: a recogniser, systems for noisy audio, or sequence labellers.");
  public static final Key<Integer> SEED =
      OWN.flagged(
          "seed",
          "--seed",
          whole(0, Integer.MAX_VALUE),
          "1",
          "The seed of added noise, and of all that a system draws at random.");

  private Keys() {}

  /** In the order of the stages that read them. */
  public static List<Key<?>> all() {
    return Stream.of(OWN.keys(), TrainingKeys.all(), NoiseKeys.all(), LabelKeys.all())
        .flatMap(List::stream)
        .toList();
  }

  /** The key of a name that was written at a place. */
  public static Key<?> named(String name, String place) {
    for (Key<?> key : all()) {
      if (key.name().equals(name)) return key;
    }
    throw new InputException(
        place,
        "there is no key '" + name + "'",
        Spelling.suggest(
            name,
            all().stream().map(Key::name).toList(),
            "The keys are listed in docs/recipes.md."));
  }

  /** The key and the value's text of {@code KEY=VALUE}. */
  public static Map.Entry<Key<?>, String> assignment(String text, String place) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      throw new InputException(place, "'" + text + "' has no '='", "Write KEY=VALUE.");
    }
    return Map.entry(named(text.substring(0, equals).strip(), place), text.substring(equals + 1));
  }
}
