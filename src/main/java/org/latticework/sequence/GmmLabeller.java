package org.latticework.sequence;

import java.io.Reader;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.BlockScorer;
import org.latticework.language.Grammar;
import org.latticework.language.Lexicon;
import org.latticework.language.Pronunciation;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.Paths;
import org.latticework.lattice.ScoredLattice;
import org.latticework.search.Decoder;
import org.latticework.search.LexiconTree;
import org.latticework.search.Pruning;
import org.latticework.search.Weights;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.data.Tagged;
import org.latticework.store.AcousticEntries;
import org.latticework.store.Entries;

/**
 * A triphone GMM-HMM whose words are the labels, under their bigram.
 *
 * @param acoustic the entries that a model file has for it
 * @param silence the label of a pause
 */
public record GmmLabeller(
    int labels, int silence, SortedMap<String, byte[]> acoustic, Grammar grammar)
    implements Labeller {
  /** Phones need less of their language model than words do. */
  private static final Weights WEIGHTS = new Weights(5, 0);

  private static final Pruning PRUNING = new Pruning(12, 1500, 3);

  /** Each label is a word of one phone, and both are named by its number. */
  static Lexicon lexicon(int labels, int silence) {
    return Lexicon.of(
        IntStream.range(0, labels)
            .filter(label -> label != silence)
            .mapToObj(String::valueOf)
            .map(name -> new Pronunciation(name, List.of(name), 1))
            .toList());
  }

  /** A sequence's labels as such words. */
  static List<String> words(int[] labels, int silence) {
    int[] bounds = Tagged.runBounds(labels);
    return Arrays.stream(bounds, 0, bounds.length - 1)
        .map(t -> labels[t])
        .filter(label -> label != silence)
        .mapToObj(String::valueOf)
        .toList();
  }

  @Override
  public Reader prepare() {
    Lexicon lexicon = lexicon(labels, silence);
    AcousticModel model = AcousticEntries.get(Entries.of(acoustic), "the labeller");
    Decoder decoder = new Decoder(model.hmms(), new LexiconTree(lexicon), grammar, WEIGHTS);
    int[] labelOf =
        lexicon.phones().stream()
            .mapToInt(name -> Lexicon.isNoise(name) ? silence : Integer.parseInt(name))
            .toArray();
    return sequence -> {
      BlockScorer scorer = new BlockScorer(model.mixtures(), sequence.frames());
      Lattice lattice = decoder.lattice(scorer, PRUNING);
      double[] scores =
          new ScoredLattice(lattice, model.hmms(), scorer).segmentScores(WEIGHTS.acousticScale());
      return penalty -> {
        int[] phones =
            Alignment.along(lattice, Paths.best(lattice, lattice.arcScores(scores, penalty)))
                .framePhones();
        return Arrays.stream(Arrays.copyOf(phones, sequence.length()))
            .map(phone -> labelOf[phone])
            .toArray();
      };
    };
  }
}
