package org.latticework.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
  @Test
  void withoutKaldiThePassIsComparedWithTheScalarPath(@TempDir Path folder) throws IOException {
    assumeTrue(Files.exists(Path.of("/proc/self/stat")), "bench needs Linux");
    Path work = folder.resolve("a run");
    Cli.succeed(
        "run",
        "--train",
        ToyCorpus.write(folder.resolve("train"), 20, 1),
        "--lexicon",
        ToyCorpus.writeLexicon(folder),
        "--iterations",
        1,
        "--set",
        "ml.iterations=2",
        "--set",
        "ml.trees=0",
        "--set",
        "evaluate.dev=false",
        "--out",
        work);
    Path out = folder.resolve("bench");

    String printed =
        Cli.succeed("bench", work, "--only", "pass,decode", "--repeats", 1, "--out", out).out();

    assertThat(Cli.results(work).at("/systems/1").has("dev")).isFalse();
    assertThat(printed).contains("Scalar path", "ratio of CPU times", "Left out decode");
    JsonNode pass =
        new ObjectMapper().readTree(out.resolve("bench.json").toFile()).at("/comparisons/0");
    assertThat(pass.path("ours").size()).isEqualTo(7);
    assertThat(pass.at("/theirs/0/peak_bytes").asLong()).isPositive();
    assertThat(out.toFile().list()).containsExactlyInAnyOrder("bench.json", "latticework.json");
    assertThat(Cli.refuse("bench", work, "--only", "pas", "--out", out))
        .contains("Did you mean 'pass'");
    assertThat(
            Cli.refuse(
                "bench",
                work,
                "--only",
                "align,data",
                "--kaldi",
                folder,
                "--kaldi-lattices",
                folder,
                "--out",
                out))
        .contains("no lat.1.gz");
  }
}
