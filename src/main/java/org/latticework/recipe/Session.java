package org.latticework.recipe;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.Cost;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Progress;
import org.latticework.kernel.Kernels;
import org.latticework.report.StageRecord;
import org.latticework.store.Storage;

/** What stages run in: Spark, the file systems, and the user's display. */
public final class Session implements AutoCloseable {
  private final Storage storage;
  private final DistributedPass pass;
  private final Display display;
  private final List<String> findings = new ArrayList<>();

  private @Nullable String kernel;

  /** The work of one stage. */
  @FunctionalInterface
  interface Work {
    void run(Settings settings);
  }

  public Session(JavaSparkContext spark, Storage storage, Display display) {
    this.storage = storage;
    this.display = display;
    pass =
        new DistributedPass(
            spark,
            new Progress() {
              @Override
              public void advanced(double share) {
                display.advanced(share);
              }

              @Override
              public void say(String line) {
                Session.this.say(line);
              }
            });
  }

  Storage storage() {
    return storage;
  }

  DistributedPass pass() {
    return pass;
  }

  /** Tells the user something now, and keeps it for the report. */
  void say(String finding) {
    findings.add(finding);
    display.say(finding);
  }

  /** Runs a stage under its name on the display, and returns the record of it. */
  StageRecord stage(String name, int passes, Settings settings, Work work) {
    findings.clear();
    display.begin(name, passes);
    Settings own = settings.unread();
    Cost start = pass.clock();
    work.run(own);
    Cost cost = pass.clock().minus(start);
    display.end(name, cost.seconds());
    return new StageRecord(
        name, cost.seconds(), cost.cpuSeconds(), List.copyOf(findings), own.read());
  }

  /** The kernel of the executors, and that of the driver if it is another. */
  public String kernel() {
    if (kernel == null) kernel = askForKernel();
    return kernel;
  }

  private String askForKernel() {
    String executors =
        pass.collect(
                "kernel", pass.rows(List.of(List.of(0))), 0, (none, rows) -> Kernels.best().name())
            .get(0);
    String driver = Kernels.best().name();
    return executors.equals(driver)
        ? driver
        : executors + " on executors, " + driver + " on the driver";
  }

  @Override
  public void close() {
    pass.close();
  }
}
