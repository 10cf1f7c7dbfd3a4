package org.latticework.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latticework.LocalSpark;
import org.latticework.ml.SpeechEstimator;
import org.latticework.ml.SpeechModel;
import org.latticework.store.Fingerprint;
import org.latticework.store.ModelFile;

/**
 * What earlier releases stored, in src/test/resources/stored. A release that changes a format adds
 * an archive there, and never replaces one. Each has the data directories that its folders were
 * made from, and under decoded/ the name of a model followed by what its release recognised with
 * it.
 */
class CompatibilityTest {
  private static final Path STORED = Path.of("src/test/resources/stored");

  @TempDir Path folder;

  private void unpack(String archive) throws IOException {
    try (ZipFile zip = new ZipFile(STORED.resolve(archive).toFile())) {
      for (ZipEntry entry : zip.stream().filter(each -> !each.isDirectory()).toList()) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip.getInputStream(entry), file);
      }
    }
  }

  @Test
  void noArchiveHasBeenReplaced() {
    assertThat(LocalSpark.STORAGE.list(STORED.toString()))
        .map(name -> name + " " + Fingerprint.ofFile(LocalSpark.STORAGE, STORED + "/" + name))
        .containsExactly(
            "1-run.zip 46db37be0bac1349",
            "1-store.zip 7eadc5033d029ae4",
            "1-tasks.zip a6bbcdc2591b18b7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1-run.zip", "1-store.zip"})
  void itsModelsRecogniseWhatTheyDidAndItsRunCanGoOn(String archive) throws IOException {
    unpack(archive);
    for (Path file : ToyRun.files(folder.resolve("decoded"))) {
      String[] expected = Files.readString(file).split("\n", 2);
      assertThat(Cli.succeed("decode", folder.resolve(expected[0]), folder.resolve("test")).out())
          .as(expected[0])
          .isEqualTo(expected[1])
          .hasLineCount(6);
    }
    Path run = folder.resolve("run");
    JsonNode before = Cli.results(run);
    assertThat(Cli.succeed("inspect", run, "--check").out())
        .contains("recordings/train, 24 rows", "lattices/dev, 8 rows", "Test WER");

    Cli.succeed(
        "evaluate",
        run,
        "--redo",
        "--set=evaluate.mllr=" + ModelFile.read(LocalSpark.STORAGE, run + "/final.model").mllr());
    assertThat(Cli.results(run).at("/systems/0/test/errors"))
        .isEqualTo(before.at("/systems/0/test/errors"));
    Cli.succeed("train", run, "--iterations=1", "--out", folder.resolve("again"));
    assertThat(Cli.results(folder.resolve("again")).at("/curves/0/objective/0").asDouble())
        .isCloseTo(before.at("/curves/0/objective/0").asDouble(), within(1e-9));
    Cli.succeed(
        "retrain",
        "--from",
        run,
        "--train",
        folder.resolve("train"),
        "--out",
        folder.resolve("new store"));
  }

  @Test
  void modelsForNoiseAndLabellersGiveWhatTheyDidAndTheirTablesOpen() throws IOException {
    unpack("1-tasks.zip");
    List<Path> outputs = ToyRun.files(folder.resolve("decoded"));
    assertThat(outputs).hasSize(14);
    for (Path file : outputs) {
      String[] expected = Files.readString(file).split("\n", 2);
      assertThat(
              Cli.succeed(
                      expected[0].startsWith("noise") ? "decode" : "label",
                      folder.resolve(expected[0]),
                      folder.resolve("test"))
                  .out())
          .as(expected[0])
          .isEqualTo(expected[1]);
    }
    assertThat(Cli.succeed("inspect", folder.resolve("noise"), "--check").out())
        .contains("vts-noises/dev, 8 rows", "Against its control");
    assertThat(Cli.succeed("inspect", folder.resolve("labellers"), "--check").out())
        .contains("sequences/test, 2 rows", "Test PER");
  }

  @Test
  void aModelStoreAndSavedSparkStagesOpen() throws IOException {
    unpack("1-store.zip");
    Path store = folder.resolve("store");
    assertThat(Cli.succeed("inspect", store, "--check").out())
        .contains("ledger/2", "batches/2/lattices-1, 6 rows");
    ToyCorpus.write(folder.resolve("train"), 35, 2);
    assertThat(Cli.succeed("retrain", "--train", folder.resolve("train"), "--out", store).err())
        .contains("5 new, 0 changed, 0 removed, 30 as before");

    SpeechEstimator estimator = SpeechEstimator.load(folder + "/spark-estimator");
    assertThat(estimator.getOrDefault(estimator.settings())).containsExactly("ml.trees=0");
    assertThat(
            SpeechModel.load(folder + "/spark-model")
                .transform(
                    LocalSpark.session()
                        .read()
                        .format("binaryFile")
                        .load("datasets-sample/audio/digits-8.flac")
                        .withColumnRenamed("content", "audio"))
                .select("words.text")
                .first()
                .getString(0))
        .isEqualTo("eight");
  }

  @ParameterizedTest
  @CsvSource({
    "run/latticework.json, run, folder",
    "run/results.json, run, results",
    "store/models.json, store, models",
    "store/ledger/2/_table.json, store, table"
  })
  void aFileOfANewerFormatIsRefusedByName(String file, String top, String format)
      throws IOException {
    unpack("1-store.zip");
    Files.writeString(folder.resolve(file), newer(Files.readString(folder.resolve(file))));
    assertThat(Cli.refuse("inspect", folder.resolve(top)))
        .contains(
            file + ": it has version 99 of the format 'latticework-" + format + "'",
            "newer release");
  }

  @Test
  void soIsAModelAndNoneHoldsJavaSerialisation() throws IOException {
    unpack("1-store.zip");
    Path model = folder.resolve("spark-model/final.model");
    try (FileSystem zip = FileSystems.newFileSystem(model)) {
      assertThat(ToyRun.files(zip.getPath("/")))
          .isNotEmpty()
          .allMatch(entry -> entry.toString().matches(".*\\.(json|i32|f32|f64)"));
      Files.writeString(
          zip.getPath("model.json"), newer(Files.readString(zip.getPath("model.json"))));
    }
    assertThat(Cli.refuse("inspect", model))
        .contains("final.model: it has version 99 of the format 'latticework-model'");
  }

  private static String newer(String json) {
    return json.replaceFirst("\"version\" : 1", "\"version\" : 99");
  }
}
