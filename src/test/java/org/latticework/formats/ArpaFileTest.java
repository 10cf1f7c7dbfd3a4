package org.latticework.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latticework.SharedData;
import org.latticework.language.Lexicon;
import org.latticework.language.NgramCompiler;
import org.latticework.language.Pronunciation;

/** ARPA models from other toolkits, from our writer, and damaged. */
class ArpaFileTest {
  private static final String MODEL =
      """
      Made by some toolkit.
      \\data\\
      ngram 1=3
      ngram  2 = 1

      \\1-grams:
      -99 <S> -0.5
      -1 </S>
      -2\ta

      \\2-grams:
      -1 <s> a
      \\end\\
      """;

  private record Ngram(List<String> words, float logProbability, float logBackoff) {}

  private static List<Ngram> read(FileSource files, String location) {
    List<Ngram> ngrams = new ArrayList<>();
    ArpaFile.read(files, location, (words, p, backoff) -> ngrams.add(new Ngram(words, p, backoff)));
    return ngrams;
  }

  private static List<Ngram> read(String text) {
    return read(MemoryFiles.of(text), "file");
  }

  @Test
  void givesNaturalLogsAndStandardMarks() {
    List<Ngram> ngrams = read(MODEL);
    assertThat(ngrams.get(0).words()).containsExactly("<s>");
    assertThat(ngrams.get(0).logBackoff()).isEqualTo((float) -Math.log(Math.sqrt(10)));
    assertThat(ngrams.get(1)).isEqualTo(new Ngram(List.of("</s>"), (float) Math.log(0.1), 0));
  }

  @ParameterizedTest
  @CsvSource({
    "kaldi/input.arpa,8",
    "kaldi/missing_backoffs.arpa,7",
    "kaldi/missing_bos.arpa,5",
    "kaldi/unused_backoffs.arpa,10",
    "sphinx4/an4_full.bigram.lm,1630",
    "sphinx4/an4_full.trigram.lm,5426"
  })
  void readsOtherToolkitsModels(String name, int ngrams) {
    assertThat(read(new LocalFiles(), SharedData.path("formats/arpa/" + name).toString()))
        .hasSize(ngrams);
  }

  @Test
  void faultsNameTheirLine() {
    assertThatThrownBy(() -> read(MODEL.replace("1=3", "1=4")))
        .hasMessageContaining("file:6: the header counts 4 1-grams, but there are 3");
    assertThatThrownBy(() -> read(MODEL.replace("\\end\\", "")))
        .hasMessageContaining("ends before");
    assertThatThrownBy(() -> read(MODEL.replace("-2", "-2f"))).hasMessageContaining("file:9:");
    assertThatThrownBy(() -> read(MODEL.replace("-2", "2"))).hasMessageContaining("above zero");
    assertThatThrownBy(() -> read("a b c")).hasMessageContaining("no '\\data\\'");
  }

  @Property(tries = 50, seed = "1")
  void whatIsWrittenIsReadBack(@ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int order)
      throws IOException {
    Random random = new Random(seed);
    List<Ngram> ngrams = new ArrayList<>();
    for (int i = 0; i < 3 * order; i++) {
      List<String> words = random.ints(1 + i / 3, 0, 99).mapToObj(w -> "é" + w).toList();
      ngrams.add(new Ngram(words, -9 * random.nextFloat(), random.nextInt(3) - 1));
    }
    StringWriter text = new StringWriter();
    ArpaFile.write(
        text, sink -> ngrams.forEach(n -> sink.add(n.words(), n.logProbability(), n.logBackoff())));
    assertThat(read(MemoryFiles.of(Bytes.gzip(text.toString().getBytes(UTF_8))), "file"))
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 3e-6, Float.class)
        .isEqualTo(ngrams);
  }

  @Test
  void damageGivesAModelOrAnError() {
    Lexicon lexicon = Lexicon.of(List.of(new Pronunciation("a", List.of("A"), 1)));
    int refused =
        Fuzz.run(
            MODEL,
            1000,
            damaged -> {
              NgramCompiler compiler = new NgramCompiler(lexicon);
              ArpaFile.read(MemoryFiles.of(damaged), "file", compiler);
              compiler.compile();
            });
    assertThat(refused).isPositive();
  }
}
