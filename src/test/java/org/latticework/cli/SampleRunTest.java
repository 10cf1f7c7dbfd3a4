package org.latticework.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README's command, and the use of the model that it trains. */
class SampleRunTest {
  private static final Path SAMPLE = Path.of("datasets-sample").toAbsolutePath();

  @TempDir static Path temporary;
  private static Path run;
  private static Cli outcome;
  private static JsonNode systems;

  @BeforeAll
  static void train() throws IOException {
    run = temporary.resolve("a run");
    outcome = Cli.succeed("run", "conf/sample.conf", "--out", run);
    systems = Cli.results(run).get("systems");
  }

  /** The longest test utterance: its id, and then its words. */
  private static List<String> longest() throws IOException {
    return List.of(
        Collections.max(
                Files.readAllLines(SAMPLE.resolve("test/text")),
                Comparator.comparing(String::length))
            .split(" "));
  }

  private static Path audio(String id) throws IOException {
    String line =
        Files.readAllLines(SAMPLE.resolve("test/wav.scp")).stream()
            .filter(l -> l.startsWith(id + " "))
            .findFirst()
            .orElseThrow();
    return SAMPLE.resolve(line.substring(id.length() + 1));
  }

  @Test
  void discriminativeTrainingBeatsMl() {
    JsonNode ml = systems.get(0);
    JsonNode recommended = systems.get(systems.size() - 1);

    assertThat(ml.get("name").asText()).isEqualTo("ml");
    assertThat(ml.get("passes").asInt()).isZero();
    assertThat(ml.at("/test/words").asInt()).isEqualTo(515);
    assertThat(ml.at("/test/wer").asDouble()).isLessThan(30);
    assertThat(recommended.get("objective"))
        .hasSize(recommended.get("passes").asInt())
        .isNotEmpty();
    assertThat(recommended.at("/test/errors").asInt()).isLessThan(ml.at("/test/errors").asInt());
  }

  @Test
  void theRunShowsItsTableAndKernelAndKeepsSparksLogInAFile() {
    assertThat(outcome.out()).contains("Test WER", "ml ", "report.html");
    assertThat(outcome.err())
        .contains("kernel: vector", "oracle WER")
        .doesNotContain("DAGScheduler", "\r");
    assertThat(run.resolve("spark.log")).content().contains("DAGScheduler");
    assertThat(run.resolve("report.html"))
        .content()
        .contains(
            "<svg", "Worst utterances", "Test errors by speaker", "Time by stage", "train.boost")
        .doesNotContain("<script", "src=", "href=", "NaN");
  }

  @Test
  void theSavedModelDecodesAsTheRunDid() throws IOException {
    String name = Cli.results(run).get("recommended").asText();
    Path out = temporary.resolve("decoded");

    assertThat(
            Cli.succeed("decode", run.resolve("final.model"), SAMPLE.resolve("test"), "--out", out)
                .out())
        .isEqualTo(Files.readString(run.resolve("hypotheses/" + name + ".txt")))
        .isEqualTo(Files.readString(out.resolve("text")));
  }

  @Test
  void aLooseFileIsDecodedAndAligned() throws IOException {
    List<String> words = longest().subList(1, longest().size());
    Path file = Files.copy(audio(longest().get(0)), temporary.resolve("new speech.flac"));
    Files.writeString(
        temporary.resolve("new speech.txt"),
        String.join(" ", words).toUpperCase(Locale.ROOT) + ".");
    Path out = temporary.resolve("aligned");

    List<String> decoded = List.of(Cli.succeed("decode", run, file).out().strip().split(" "));
    assertThat(decoded.get(0)).isEqualTo("new_speech");
    assertThat(words.stream().filter(decoded::contains).count())
        .isGreaterThan(words.size() * 2L / 3);

    List<String[]> ctm =
        Cli.succeed("align", run, file, "--out", out)
            .out()
            .lines()
            .map(line -> line.split(" "))
            .toList();
    assertThat(ctm)
        .map(fields -> fields[4].toLowerCase(Locale.ROOT).replace(".", ""))
        .isEqualTo(words);
    assertThat(ctm).map(fields -> Double.parseDouble(fields[2])).isSorted().doesNotHaveDuplicates();
    assertThat(out.resolve("phones.ctm")).content().contains(" SIL");
    assertThat(out.resolve("textgrids/new_speech.TextGrid"))
        .content()
        .contains("\"words\"", "\"phones\"");
  }

  @Test
  void audioThatDoesNotSuitTheModelOrItsTranscriptIsRefused() throws IOException {
    Path fast = ToyCorpus.writeWav(temporary.resolve("fast.wav"), 16_000, new short[8000]);
    Path brief = ToyCorpus.writeWav(temporary.resolve("brief.wav"), 8000, new short[800]);

    assertThat(Cli.succeed("decode", run, fast).err())
        .contains("resampled from 16000 Hz", "the model has audio at 8000 Hz");
    assertThat(Cli.refuse("align", run, brief, "--text", "please enter your password"))
        .contains("'brief'", "cannot be aligned");
    assertThat(Cli.refuse("decode", run.resolve("ml.model"), brief)).contains("no language model");
    assertThat(Cli.refuse("decode", "pom.xml", brief))
        .contains("pom.xml: this is not a Latticework model");
  }
}
