package org.latticework.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latticework.Faults;
import org.latticework.ObjectStore;

/** Drivers that die with no chance to clean up, and the same command afterwards. */
@Tag("faults")
class KilledDriverIT {
  @TempDir static Path folder;
  private static Installation installed;
  private static ToyRun toy;
  private static Path whole;
  private static final List<String> CHANGES = Collections.synchronizedList(new ArrayList<>());

  @BeforeAll
  static void runOnce() throws Exception {
    installed = new Installation(folder.resolve("installed"));
    toy = ToyRun.write(folder.resolve("toy"));
    whole = folder.resolve("whole");
    ObjectStore.fault = Faults.from(0, (operation, file) -> CHANGES.add(operation + " " + file));
    Cli.succeed(toy.into(ObjectStore.at(whole)));
    ObjectStore.fault = ObjectStore.Fault.NONE;
  }

  @AfterAll
  static void stop() {
    installed.close();
  }

  static IntStream seeds() {
    return IntStream.range(0, 20);
  }

  /**
   * Half die just as a table, model or stage is committed, a quarter at any change, and a quarter
   * by a signal.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void theSameCommandThenGivesTheSameModel(int seed) throws Exception {
    Random random = new Random(seed * 7919L);
    Path out = folder.resolve("killed-" + seed);
    boolean signalled = seed % 4 == 3;
    String location = signalled ? out.toString() : ObjectStore.at(out);
    int[] moments =
        IntStream.range(0, CHANGES.size() - 30)
            .filter(
                i ->
                    seed % 2 == 1
                        || CHANGES
                            .get(i)
                            .matches(".*put .*(_table.json|commit.json|progress.json|\\.model)"))
            .toArray();
    Installation.Running doomed =
        installed.submit(
            List.of(
                "-D" + Faults.DIE_AT + "=" + (1 + moments[random.nextInt(moments.length)]),
                "--master",
                "local[2]"),
            toy.into(location));
    if (signalled) {
      doomed.await(
          "(== " + List.of("ingest", "features", "lm", "train-ml", "lattices").get(seed / 4) + ")");
      Thread.sleep(random.nextInt(300));
      doomed.process().destroyForcibly();
    }
    assertThat(doomed.waitFor()).as(doomed::printed).isEqualTo(Faults.KILLED);

    assertThat(Cli.succeed(toy.into(location)).err()).doesNotContain("waiting");
    ToyRun.assertSame(out, whole);
    assertThat(ToyRun.files(out)).noneMatch(file -> file.toString().matches(".*/_lock-.*"));
  }
}
