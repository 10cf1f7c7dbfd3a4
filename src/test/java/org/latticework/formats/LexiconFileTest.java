package org.latticework.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latticework.SharedData;
import org.latticework.diagnostic.Fault;
import org.latticework.language.Lexicon;

/** Lexicons in each form, with and without bad lines. */
class LexiconFileTest {
  private static final String CMU =
      """
      ;;; a comment
      READ  R IY1 D
      READ(2)  R EH1 D # past tense
      READ(3)  R EH2 D
      #HASH  HH AE1 SH
      (1)  m a1
      """;

  private final List<Fault> faults = new ArrayList<>();

  private List<String> read(FileSource files, String location, boolean keepStress) {
    return LexiconFile.read(files, location, keepStress, faults::add).stream()
        .map(p -> p.word() + " " + p.probability() + " " + String.join(" ", p.phones()))
        .toList();
  }

  private List<String> read(String text) {
    return read(MemoryFiles.of(text), "file", false);
  }

  @Test
  void cmuFormLosesVariantMarksCommentsAndStress() {
    assertThat(read(CMU))
        .containsExactly(
            "READ 1.0 R IY D", "READ 1.0 R EH D", "#HASH 1.0 HH AE SH", "(1) 1.0 m a1");
    assertThat(read(MemoryFiles.of(CMU), "file", true)).hasSize(5).contains("READ 1.0 R EH2 D");
    assertThat(faults).isEmpty();
  }

  @Test
  void numbersAreProbabilitiesOrPhonesAsTheFileSuggests() {
    assertThat(read("a 1 AH\na 2e-1 EY\neux 1.0 2"))
        .containsExactly("a 1.0 AH", "a 0.2 EY", "eux 1.0 2");
    assertThat(read("eux 2\nil i l\ny 1 l"))
        .containsExactly("eux 1.0 2", "il 1.0 i l", "y 1.0 1 l");
  }

  @Test
  void readsTheAlignersSilenceColumns() {
    String file = SharedData.path("formats/lexicon/kalpy/test_sat.txt").toString();
    assertThat(read(new LocalFiles(), file, false))
        .startsWith("'m 0.99 m", "'m 0.5 ə m", "this 0.91 ð ɪ s");
    assertThat(faults).isEmpty();
  }

  @Test
  void badLinesAreReportedAndPassedOver() {
    assertThat(read("a\nb 1.5 B\nc 0.5\nd D")).containsExactly("d 1.0 D");
    assertThat(faults).extracting(Fault::place).containsExactly("file:1", "file:2", "file:3");
    assertThatThrownBy(() -> read(";;; nothing")).hasMessageContaining("no pronunciations");
  }

  @ParameterizedTest
  @CsvSource(
      value = {
        "kalpy/test_basic.txt,'m 1.0 m",
        "pocketsphinx/turtle.dic,a 1.0 EY",
        "pocketsphinx/tidigits/lm/tidigits.dic,eight 1.0 EY_eight T_eight"
      },
      quoteCharacter = '"')
  void readsOtherToolkitsLexicons(String name, String entry) throws IOException {
    Path file = SharedData.path("formats/lexicon/" + name);
    long lines =
        Files.readAllLines(file).stream()
            .map(line -> line.replaceAll("\\(\\d\\)|\\s+", " ").replaceAll(" +", " "))
            .distinct()
            .count();
    assertThat(read(new LocalFiles(), file.toString(), false)).contains(entry).hasSize((int) lines);
    assertThat(faults).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "My words\n\nWord;Probability;Pronunciation\na;0,5;EY\n;;\nb;1;B IY",
        "WORD,PROB,PHONES\na,0.5,EY\nb,1.0,\"B IY\"",
        "\"a\"\t0.5\t\"EY\"\n\"b\"\t1\t\"B IY\"",
        "Phones\tNote\tProb\tWord\nEY\t\t0.5\ta\nB\u00a0IY\tnew\t1\tb",
        "word prob phones\na 0.5 EY\nb 1 B IY"
      })
  void aSpreadsheetsLexiconIsTheSame(String text) {
    assertThat(read(text)).containsExactly("a 0.5 EY", "b 1.0 B IY");
    assertThat(faults).isEmpty();
  }

  @Test
  void aTitleWithoutAHeaderIsNamed() {
    String words =
        IntStream.range(0, 60).mapToObj(i -> "w" + i + " A B\n").collect(Collectors.joining());
    assertThat(read("Lexicon of 2024\n" + words)).hasSize(60);
    assertThat(faults).singleElement().asString().contains("file:1", "title");
  }

  @ParameterizedTest
  @ValueSource(strings = {CMU + "a 0.5 0.1 1.0 1.0 AH\n", "word;phones\na;AH\n\"b\";B IY\n"})
  void damageGivesALexiconOrAnError(String text) {
    Fuzz.run(
        text,
        500,
        damaged ->
            Lexicon.of(LexiconFile.read(MemoryFiles.of(damaged), "file", false, faults::add)));
  }
}
