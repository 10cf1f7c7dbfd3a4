package org.latticework.bench;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.latticework.kernel.Kernel;

/** Commands that start Latticework again as this process was started. */
final class OwnProcess {
  private static final String MAIN = "org.latticework.cli.Main";

  private OwnProcess() {}

  /** Options for the JVM go after those of this one, and so override them. */
  static List<String> command(boolean vectors, List<String> options, List<String> arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(
            option ->
                !option.startsWith("-XX:ArchiveClassesAtExit")
                    && (vectors || !option.equals(Kernel.VECTOR_MODULE)))
        .forEach(command::add);
    command.addAll(options);
    command.addAll(
        List.of(
            "-cp",
            classPath().stream()
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator))));
    if (!classPath().contains(code())) {
      command.addAll(
          List.of("org.apache.spark.deploy.SparkSubmit", "--class", MAIN, code().toString()));
    } else command.add(MAIN);
    command.addAll(arguments);
    return command;
  }

  /** Our jar, or folder of classes. */
  static Path code() {
    try {
      return Path.of(OwnProcess.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** What Spark needs to start executor processes: a home, which is made here if there is none. */
  static Map<String, String> clusterEnvironment(Path scratch) throws IOException {
    if (System.getenv("SPARK_HOME") != null) return Map.of();
    Path jars = Files.createDirectories(scratch.resolve("spark/jars"));
    Files.writeString(jars.resolveSibling("RELEASE"), "");
    List<Path> entries = classPath();
    for (int i = 0; i < entries.size(); i++) {
      Path link = jars.resolve(i + "-" + entries.get(i).getFileName());
      if (!Files.isSymbolicLink(link) && Files.isRegularFile(entries.get(i))) {
        Files.createSymbolicLink(link, entries.get(i));
      }
    }
    return Map.of(
        "SPARK_HOME",
        scratch.resolve("spark").toString(),
        "SPARK_SCALA_VERSION",
        "2.13",
        "SPARK_LOCAL_IP",
        "127.0.0.1");
  }

  private static List<Path> classPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> Path.of(entry).toAbsolutePath())
        .toList();
  }
}
