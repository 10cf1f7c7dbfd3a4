package org.latticework.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.latticework.LocalSpark;
import org.latticework.report.Results;
import org.latticework.store.Json;
import org.latticework.store.ModelFile;

/** A toy corpus in a folder, and a quick run on it. */
record ToyRun(Path folder) {
  static final double NOISE = 3;

  static ToyRun write(Path folder) throws IOException {
    ToyCorpus.write(folder.resolve("train"), 120, NOISE);
    ToyCorpus.write(folder.resolve("dev"), 60, NOISE);
    ToyCorpus.write(folder.resolve("test"), 20, NOISE);
    ToyCorpus.writeLexicon(folder);
    return new ToyRun(folder);
  }

  /** The arguments of the run. Later ones override earlier ones. */
  Object[] into(Object out, Object... more) {
    return Stream.concat(
            Stream.of(
                "run",
                "--train",
                folder.resolve("train"),
                "--dev",
                folder.resolve("dev"),
                "--test",
                folder.resolve("test"),
                "--lexicon",
                folder.resolve("lexicon.txt"),
                "--set=ml.iterations=3",
                "--iterations=2",
                "--out",
                out),
            Stream.of(more))
        .toArray();
  }

  /** Names all that a model file holds but its header. */
  static String fingerprint(Object folder, String model) {
    return ModelFile.fingerprint(LocalSpark.STORAGE, folder + "/" + model);
  }

  /** Fails unless two of these runs made the same models, from the same sums. */
  static void assertSame(Object run, Object expected) {
    for (String model : List.of("ml.model", "checkpoints/bmmi/2.model", "final.model")) {
      assertThat(fingerprint(run, model)).as(model).isEqualTo(fingerprint(expected, model));
    }
    assertThat(objectives(run)).isEqualTo(objectives(expected)).hasSize(2);
  }

  private static List<Double> objectives(Object run) {
    return Json.read(LocalSpark.STORAGE, run + "/results.json", Results.FORMAT, Results.class)
        .curves()
        .get(0)
        .objective();
  }

  static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  static void flipABit(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 3] ^= 4;
    Files.write(file, bytes);
  }
}
