package org.latticework.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latticework.LocalSpark;

class ArchiveIT {
  @Test
  void theArchiveRunsInAPathWithASpace(@TempDir Path folder) throws Exception {
    try (Installation installed = new Installation(folder.resolve("a place"))) {
      Path out = folder.resolve("a run");
      String printed =
          installed
              .launch(
                  "run",
                  installed.home.resolve("conf/sample.conf"),
                  "--set=ml.iterations=2",
                  "--set=ml.trees=0",
                  "--set=evaluate.test=false",
                  "--beam=8",
                  "--set=lattices.beam=8",
                  "--out",
                  out)
              .succeed();

      assertThat(printed).contains("kernel: vector", "report.html").doesNotContain("Building");
      assertThat(installed.launch("inspect", out.resolve("final.model")).succeed())
          .contains("audio at 8000 Hz", "by release 0.");
      assertThat(LocalSpark.STORAGE.list(installed.home.toString()))
          .contains("LICENSE", "THIRD-PARTY.md", "docs");
    }
  }

  @Test
  void theJarHasNothingThatCouldClashWithACluster() throws IOException {
    try (ZipFile jar =
        new ZipFile(
            Path.of(System.getProperty("archive")).resolveSibling("latticework.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("org/latticework/"));
    }
  }
}
