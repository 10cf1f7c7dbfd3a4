package org.latticework.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latticework.LocalSpark;
import org.latticework.examples.PipelineExample;
import org.latticework.examples.PlainJavaExample;
import org.latticework.formats.audio.AudioFile;
import org.latticework.frontend.Resampler;
import org.latticework.frontend.Waveform;
import org.latticework.ml.SpeechEstimator;
import org.latticework.ml.SpeechModel;
import org.latticework.ml.SpeechRecogniser;

/** The package ml and its examples, against what the commands give. */
class JavaApiTest {
  private static final Path SAMPLE = Path.of("datasets-sample").toAbsolutePath();
  private static final String LEXICON = SAMPLE.resolve("lexicon.txt").toString();
  private static final StructType SCHEMA =
      StructType.fromDDL("file string, audio binary, text string, speaker string");

  @TempDir static Path folder;
  private static List<Row> tests;
  private static Dataset<Row> decoded;
  private static Path work;

  private static List<Row> rows(String set, int most) throws IOException {
    Map<String, String> texts = new HashMap<>();
    Files.readAllLines(SAMPLE.resolve(set + "/text"))
        .forEach(line -> texts.put(line.split(" ")[0], line.split(" ", 2)[1]));
    List<Row> rows = new ArrayList<>();
    for (String line : Files.readAllLines(SAMPLE.resolve(set + "/wav.scp"))) {
      Path file = SAMPLE.resolve(line.split(" ")[1]);
      if (Files.size(file) < 40_000 && rows.size() < most) {
        rows.add(
            RowFactory.create(
                file.toString(),
                Files.readAllBytes(file),
                texts.get(line.split(" ")[0]),
                "allison"));
      }
    }
    return rows;
  }

  private static Dataset<Row> frame(List<Row> rows) {
    return LocalSpark.session().createDataFrame(rows, SCHEMA);
  }

  @BeforeAll
  static void fit() throws IOException {
    tests = rows("test", 8);
    decoded =
        PipelineExample.run(
            frame(rows("train", 200)),
            frame(tests).drop("text", "speaker"),
            LEXICON,
            folder + "/with a space");
    work = folder.resolve("with a space/work");
  }

  /** Each file is its own speaker. */
  private static List<String> decodedByCommand(Path model) {
    Map<String, String> texts = new HashMap<>();
    Cli.succeed(
            Stream.concat(Stream.of("decode", model), tests.stream().map(row -> row.getString(0)))
                .toArray())
        .out()
        .lines()
        .forEach(line -> texts.put(line.split(" ")[0] + ".flac", line.replaceFirst("\\S+ ?", "")));
    return tests.stream()
        .map(row -> texts.get(Path.of(row.getString(0)).getFileName().toString()))
        .toList();
  }

  @Test
  void aLoadedPipelineDecodesAsTheCommandDoes() {
    assertThat(decoded.select("transcript.text").collectAsList())
        .map(row -> row.getString(0))
        .isEqualTo(decodedByCommand(work))
        .anyMatch(text -> tests.stream().anyMatch(row -> row.getString(2).equals(text)));
    assertThat(work.resolve("report.html")).exists();
  }

  @Test
  void aModelAlignsAndGivesABadRowItsError() throws IOException {
    Row good = tests.get(0);
    List<Row> rows =
        List.of(
            good,
            RowFactory.create("", new byte[99], "a", ""),
            RowFactory.create("", null, "a", ""),
            RowFactory.create("", good.get(1), "please ".repeat(200), ""));
    SpeechModel.of(LocalSpark.session(), work.toString())
        .setMode("align")
        .setOutputCol("a.b")
        .save(folder + "/aligner");
    List<Row> aligned =
        SpeechModel.load(folder + "/aligner")
            .transform(frame(rows))
            .selectExpr("concat_ws(' ', `a.b`.words.label)", "`a.b`.error")
            .collectAsList();

    assertThat(aligned.get(0).getString(0)).isEqualTo(good.getString(2));
    assertThat(aligned).map(row -> row.isNullAt(1)).containsExactly(true, false, false, false);
    assertThat(aligned.get(3).getString(1)).contains("too short");
  }

  @Test
  void anEstimatorSavesLoadsAndNamesWhatIsWrong() throws IOException {
    new SpeechEstimator()
        .setLexicon(LEXICON)
        .setSettings("ml.gausians=1")
        .save(folder + "/estimator");
    SpeechEstimator loaded = SpeechEstimator.load(folder + "/estimator").copy(ParamMap.empty());

    assertThat(loaded.getOrDefault(loaded.lexicon())).isEqualTo(LEXICON);
    assertThatThrownBy(() -> loaded.fit(frame(tests).drop("text")))
        .hasMessageContaining("no string column 'text'");
    assertThatThrownBy(() -> loaded.fit(frame(tests))).hasMessageContaining("Set workFolder");
    assertThatThrownBy(() -> loaded.setWorkFolder(folder + "/other").fit(frame(tests)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("Did you mean 'ml.gaussians'?");
  }

  @Test
  void plainJavaGivesWhatTheCommandsGiveAlsoWithAdaptation() throws IOException {
    Path adapted = folder.resolve("adapted");
    Cli.succeed(
        "run",
        "--train",
        work.resolve("estimator-rows"),
        "--lexicon",
        LEXICON,
        "--set=ml.iterations=4",
        "--set=ml.gaussians=300",
        "--set=ml.vtln=true",
        "--set=ml.lda=true",
        "--set=ml.sat=true",
        "--set=evaluate.mllr=true",
        "--out",
        adapted);
    SpeechRecogniser recogniser = SpeechRecogniser.load(adapted.toString());
    assertThat(tests.parallelStream().map(row -> recogniser.decode((byte[]) row.get(1)).text()))
        .isEqualTo(decodedByCommand(adapted));

    // Long enough for transforms of its own.
    Path file =
        Collections.max(
            ToyRun.files(SAMPLE.resolve("audio")),
            Comparator.comparing(each -> each.toFile().length()));
    String text = Cli.succeed("decode", adapted, file).out().strip().split(" ", 2)[1];
    Cli aligned = Cli.succeed("align", adapted, file, "--text", text);
    assertThat(aligned.err()).containsPattern("CMLLR transforms of speakers: 1 (?!none|identity)");
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PlainJavaExample.run(adapted.toString(), file, text, new PrintStream(printed, true, UTF_8));
    List<String> lines = printed.toString(UTF_8).lines().toList();
    assertThat(lines.get(0)).isEqualTo(text);
    assertThat(lines.subList(1, lines.size()))
        .map(line -> Double.parseDouble(line.split(" ")[0]))
        .isEqualTo(
            aligned.out().lines().map(line -> Double.parseDouble(line.split(" ")[2])).toList());
  }

  @Test
  void samplesAtAnyRateAreTakenAndBadOnesRefused() {
    SpeechRecogniser recogniser = SpeechRecogniser.load(work.resolve("final.model").toString());
    float[] samples = AudioFile.read(LocalSpark.STORAGE, tests.get(0).getString(0)).samples();
    for (int i = 0; i < samples.length; i++) samples[i] /= 32_768;
    float[] faster = Resampler.resample(new Waveform(8000, samples), 16_000).samples();

    assertThat(recogniser.decode(samples, 8000))
        .isEqualTo(recogniser.decode((byte[]) tests.get(0).get(1)));
    assertThat(recogniser.align(faster, 16_000, tests.get(0).getString(2)).orElseThrow().text())
        .isEqualTo(tests.get(0).getString(2));
    assertThat(recogniser.decode(new float[0], 8000).words()).isEmpty();
    assertThatThrownBy(() -> recogniser.decode(new float[] {Float.NaN}, 8000))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("NaN");
    assertThatThrownBy(() -> SpeechRecogniser.load("pom.xml"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("not a Latticework model");
  }

  @ParameterizedTest
  @ValueSource(strings = {"PlainJavaExample", "PipelineExample"})
  void theDocsShowTheExamplesAsTheyAre(String name) throws IOException {
    String source =
        Files.readString(Path.of("src/test/java/org/latticework/examples", name + ".java"));
    String body =
        source.substring(
            source.indexOf("IOException {") + "IOException {".length(), source.lastIndexOf("  }"));
    assertThat(Path.of("docs/java.md")).content().containsIgnoringWhitespaces(body);
  }
}
