package org.latticework.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.latticework.SharedData;
import org.latticework.diagnostic.Fault;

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

  @Property(tries = 300, seed = "1")
  void damageGivesALexiconOrAnError(@ForAll long seed) {
    byte[] damaged = Bytes.mutate((CMU + "a 0.5 0.1 1.0 1.0 AH\n").getBytes(UTF_8), seed);
    Bytes.resultOrRefusal(() -> read(MemoryFiles.of(damaged), "file", false));
  }
}
