package org.latticework;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Faults of the {@link ObjectStore}, which a test sets for another JVM by system properties. */
public final class Faults {
  /** The number of the change at which the JVM dies, with no clean-up. */
  public static final String DIE_AT = "store.die-at";

  /**
   * A folder of files named die, fail or stall, each with a pattern of an operation and its file.
   * The first task that matches one, in any JVM, meets that fault, and renames the file to
   * NAME.met.
   */
  public static final String ONCE = "store.once";

  public static final int KILLED = 137;

  private Faults() {}

  static ObjectStore.Fault fromProperties() {
    if (System.getProperty(DIE_AT) != null) {
      return from(
          Integer.getInteger(DIE_AT), (operation, file) -> Runtime.getRuntime().halt(KILLED));
    }
    String folder = System.getProperty(ONCE);
    return folder == null
        ? ObjectStore.Fault.NONE
        : (operation, file) -> once(Path.of(folder), operation + " " + file);
  }

  /**
   * A fault that meets every change from one on. The beats of a lock come by time, and do not
   * count.
   */
  public static ObjectStore.Fault from(int change, ObjectStore.Fault fault) {
    AtomicInteger changes = new AtomicInteger();
    return (operation, file) -> {
      if (operation.equals("open")) return;
      boolean beat = Thread.currentThread().getName().equals("latticework-lock");
      if ((beat ? changes.get() : changes.incrementAndGet()) >= change) fault.meet(operation, file);
    };
  }

  private static void once(Path folder, String event) throws IOException {
    for (String name : List.of("die", "fail", "stall")) {
      try {
        if (!event.matches(Files.readString(folder.resolve(name)))) continue;
        Files.move(
            folder.resolve(name), folder.resolve(name + ".met"), StandardCopyOption.ATOMIC_MOVE);
      } catch (NoSuchFileException takenAlready) {
        continue;
      }
      if (name.equals("die")) Runtime.getRuntime().halt(KILLED);
      if (name.equals("fail")) throw new IOException("a fault that the test has set");
      try {
        Thread.sleep(600_000); // only a speculative twin can end the job
      } catch (InterruptedException e) {
        throw new InterruptedIOException("the task was killed");
      }
    }
  }
}
