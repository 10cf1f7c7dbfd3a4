package org.latticework.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's handling of its arguments, with a stand-in for spark-submit that prints them. */
class LauncherTest {

  @Test
  void itHandsItsArgumentsWholeToTheSparkSubmitOfSparkHome(@TempDir Path temporary)
      throws IOException, InterruptedException {
    Path home = Files.createDirectories(temporary.resolve("a checkout"));
    for (String folder : List.of("submit", "src/main", "target", "spark/bin")) {
      Files.createDirectories(home.resolve(folder));
    }
    Path launcher =
        Files.copy(
            Path.of("submit/latticework"),
            home.resolve("submit/latticework"),
            StandardCopyOption.COPY_ATTRIBUTES);
    for (String file : List.of("pom.xml", "target/spark.classpath", "target/latticework.jar")) {
      Files.createFile(home.resolve(file));
    }
    Path submit =
        Files.writeString(
            home.resolve("spark/bin/spark-submit"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    assertThat(submit.toFile().setExecutable(true)).isTrue();
    Path link = Files.createSymbolicLink(temporary.resolve("latticework"), launcher);

    ProcessBuilder command =
        new ProcessBuilder(
            link.toString(), "align", "--text", "two words; $(none)", "--master", "local[3]");
    command.environment().put("SPARK_HOME", home.resolve("spark").toString());
    Process process = command.redirectErrorStream(true).start();
    List<String> printed =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();

    assertThat(process.waitFor()).isZero();
    assertThat(printed)
        .startsWith("--master", "local[3]")
        .endsWith(
            home.resolve("target/latticework.jar").toString(),
            "align",
            "--text",
            "two words; $(none)",
            "--master",
            "local[3]");
  }
}
