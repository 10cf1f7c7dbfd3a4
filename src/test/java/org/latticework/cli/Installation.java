package org.latticework.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latticework.Faults;
import org.latticework.LocalSpark;

/** The archive that the build made, unpacked, and the processes that are started from it. */
final class Installation implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  final Path home;
  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  /** A process, with the file that has all that it printed. */
  record Running(Process process, Path log) {
    int waitFor() throws InterruptedException {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as(this::printed)
          .isTrue();
      return process.exitValue();
    }

    String succeed() throws InterruptedException {
      assertThat(waitFor()).as(this::printed).isZero();
      return printed();
    }

    /** Waits until it has printed something, and returns the pattern's first group. */
    String await(String pattern) throws InterruptedException {
      for (long end = System.nanoTime() + PATIENCE.toNanos(); ; Thread.sleep(100)) {
        boolean alive = process.isAlive();
        Matcher found = Pattern.compile(pattern).matcher(printed());
        if (found.find()) return found.group(1);
        assertThat(alive && System.nanoTime() < end).as(this::printed).isTrue();
      }
    }

    String printed() {
      return new String(LocalSpark.STORAGE.read(log.toString()), UTF_8);
    }
  }

  Installation(Path folder) throws IOException, InterruptedException {
    this.folder = Files.createDirectories(folder);
    Path archive = Path.of(System.getProperty("archive"));
    home = folder.resolve(archive.getFileName().toString().replace(".tar.gz", ""));
    start(Map.of(), "tar", "xzf", archive).succeed();
  }

  /** In the folder that the archive was unpacked in. */
  Running start(Map<String, String> environment, Object... command) throws IOException {
    Path log = folder.resolve("process-" + started.size() + ".log");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().remove("SPARK_HOME");
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().putAll(environment);
    started.add(builder.start());
    return new Running(started.get(started.size() - 1), log);
  }

  Running launch(Object... arguments) throws IOException {
    return start(Map.of(), join(List.of(home.resolve("submit/latticework")), arguments));
  }

  /** What the script spark-submit runs, with the tests' file system on every class path. */
  Running submit(List<String> options, Object... arguments) throws IOException {
    List<Object> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "@" + home.resolve("conf/jvm.options"),
                "-Xmx1g",
                "-Xms128m",
                "-Dlog4j2.configurationFile=" + home.resolve("conf/log4j2.properties"),
                "-cp",
                home.resolve("jars") + "/*:" + testClasses()));
    options.stream().filter(option -> option.startsWith("-D")).forEach(command::add);
    command.addAll(
        List.of(
            "org.apache.spark.deploy.SparkSubmit",
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.executor.extraClassPath=" + testClasses()));
    options.stream().filter(option -> !option.startsWith("-D")).forEach(command::add);
    command.addAll(List.of("--class", Main.class.getName(), home.resolve("lib/latticework.jar")));
    return start(Map.of(), join(command, arguments));
  }

  private static String testClasses() {
    return URI.create(Faults.class.getProtectionDomain().getCodeSource().getLocation().toString())
        .getPath();
  }

  private static Object[] join(List<Object> first, Object... rest) {
    return Stream.concat(first.stream(), Stream.of(rest)).toArray();
  }

  /** Starts a standalone master and two workers, and returns its URL. */
  String startCluster() throws IOException, InterruptedException {
    Path daemon = home.resolve("submit/spark-daemon");
    Map<String, String> quick = Map.of("SPARK_DAEMON_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    String master =
        start(quick, daemon, "master", "--host", "127.0.0.1", "--port", 0, "--webui-port", 0)
            .await("Starting Spark master at (spark://\\S+)");
    List<Running> workers = new ArrayList<>();
    // Under two names, since Spark starts a speculative twin only on another host.
    for (String host : List.of("127.0.0.1", "localhost")) {
      workers.add(
          start(
              quick,
              daemon,
              "worker",
              master,
              "--host",
              host,
              "--webui-port",
              0,
              "--cores",
              2,
              "--memory",
              "3g",
              "--work-dir",
              folder.resolve("worker-" + host)));
    }
    for (Running worker : workers) worker.await("(Successfully registered)");
    return master;
  }

  /** The options that give a command one executor on each worker, and wait for both. */
  static List<String> onBothWorkers(String master, String... more) {
    return Stream.concat(
            Stream.of(
                "--master",
                master,
                "--executor-cores",
                "1",
                "--total-executor-cores",
                "2",
                "--conf",
                "spark.scheduler.minRegisteredResourcesRatio=1",
                "--conf",
                "spark.scheduler.maxRegisteredResourcesWaitingTime=120s"),
            Stream.of(more))
        .toList();
  }

  @Override
  public void close() {
    List<ProcessHandle> all =
        started.stream()
            .filter(Process::isAlive)
            .flatMap(each -> Stream.concat(Stream.of(each.toHandle()), each.descendants()))
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    started.forEach(each -> each.onExit().join());
  }
}
