package org.latticework.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.latticework.SharedData;
import org.latticework.formats.ArpaFile;
import org.latticework.formats.LocalFiles;

class LanguageTest {
  private static final List<String> WORDS = List.of("a", "b", "c", "d");
  private static final Lexicon LEXICON = lexiconOf(WORDS);

  private static Lexicon lexiconOf(List<String> words) {
    return Lexicon.of(
        words.stream().map(word -> new Pronunciation(word, List.of("P"), 1)).toList());
  }

  @Property(tries = 300, seed = "1")
  void aGrammarScoresAsTheBackOffRecursionDoes(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int order) {
    Random random = new Random(seed);
    ToyNgrams ngrams = new ToyNgrams(random, WORDS, order);
    Grammar grammar = ngrams.compile(LEXICON);
    for (int length = 0; length < 12; length++) {
      List<String> sentence = random.ints(length, 0, WORDS.size()).mapToObj(WORDS::get).toList();
      assertThat(grammar.score(LEXICON.encode(sentence)))
          .isCloseTo(ngrams.score(sentence), within(1e-4));
    }
  }

  @Test
  void scoresKaldisTestSentencesAsKaldiDoes() {
    NgramCompiler compiler = new NgramCompiler(LEXICON);
    ArpaFile.read(
        new LocalFiles(), SharedData.path("formats/arpa/kaldi/input.arpa").toString(), compiler);
    Grammar grammar = compiler.compile();

    assertThat(grammar.score(LEXICON.encode(List.of("b", "b", "b", "a"))))
        .isCloseTo(-59.2649, within(1e-3));
    assertThat(grammar.score(LEXICON.encode(List.of("a", "b")))).isCloseTo(-4.36082, within(1e-3));
  }

  @Property(tries = 100, seed = "2")
  void theEstimatedBigramSumsToOneAndCoversUnseenWords(@ForAll long seed) {
    Random random = new Random(seed);
    BigramCounts counts = new BigramCounts();
    for (int sentence = 0; sentence <= random.nextInt(20); sentence++) {
      counts.add(
          LEXICON.encode(random.ints(random.nextInt(6), 0, 3).mapToObj(WORDS::get).toList()));
    }
    NgramCompiler compiler = new NgramCompiler(LEXICON);
    counts.bigram(LEXICON, compiler);
    Grammar grammar = compiler.compile();

    for (int state = 0; state < grammar.stateCount(); state++) {
      double total = Math.exp(grammar.endScore()[state]);
      for (String word : WORDS) total += Math.exp(grammar.step(state, LEXICON.find(word)).score());
      assertThat(total).isCloseTo(1, within(1e-5));
      assertThat(grammar.step(state, LEXICON.find("d")).score()).isFinite();
    }
    assertThat(grammar.vocabulary().get(LEXICON.unknown())).isFalse();
  }

  @Test
  void theUnigramOfMergedCountsHasTheRelativeFrequencies() {
    BigramCounts first = new BigramCounts();
    BigramCounts second = new BigramCounts();
    first.add(LEXICON.encode(List.of("a", "a", "b")));
    second.add(LEXICON.encode(List.of("a", "zebra", "a")));
    Map<String, Double> eighths = new HashMap<>();
    first
        .merge(second)
        .unigram(LEXICON, (words, p, b) -> eighths.put(words.get(0), Math.rint(8 * Math.exp(p))));

    assertThat(eighths)
        .isEqualTo(Map.of("<s>", 0.0, "a", 4.0, "b", 1.0, "<unk>", 1.0, "</s>", 2.0));
  }

  @Test
  void transcriptsMatchTheLexiconWhateverTheirCaseAndPunctuation() {
    Lexicon lexicon =
        Lexicon.of(
            List.of(
                new Pronunciation("DON'T", List.of("D"), 1),
                new Pronunciation("A.M.", List.of("M"), 1),
                new Pronunciation("!SIL", List.of("sil"), 1)));
    int[] words = lexicon.encode(List.of("<s>", "“Don’t,”", "—", "!SIL", "a.m.", "go", "</s>"));

    assertThat(Arrays.stream(words).mapToObj(lexicon::word))
        .containsExactly("DON'T", "A.M.", "<unk>");
    assertThat(lexicon.phones()).containsExactly("SIL", "D", "M", "SPN");
  }
}
