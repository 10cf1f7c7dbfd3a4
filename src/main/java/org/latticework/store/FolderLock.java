package org.latticework.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.corpus.PathResolver;

/**
 * One command's hold on a folder, on any file system.
 *
 * <p>A command writes a lock file of its own, and then looks for others; so of two that start
 * together, at least one sees the other. A holder rewrites its file every few seconds. One that
 * stays as it is for long enough is a dead command's, which needs no clocks to agree. So is, at
 * once, one that names a process of this machine which has ended.
 */
public final class FolderLock implements AutoCloseable {
  private static final String PREFIX = "_lock-";
  private static final String FORMAT = "latticework-lock";
  private static final Duration PATIENCE = Duration.ofSeconds(40);
  private static final int BEATS_IN_PATIENCE = 20;
  private static final Set<String> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final Storage storage;
  private final String folder;
  private final Duration patience;
  private final String name = PREFIX + UUID.randomUUID();
  private final ScheduledExecutorService beater =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "latticework-lock");
            thread.setDaemon(true);
            return thread;
          });
  private long beats;
  private long lastBeat;

  /**
   * The content of a lock file.
   *
   * @param machine is the same for processes that can see each other's ids; empty if unknown
   */
  record Holder(String host, String machine, long process, long beats) {}

  private FolderLock(Storage storage, String folder, Duration patience) {
    this.storage = storage;
    this.folder = folder;
    this.patience = patience;
  }

  /**
   * Takes a folder, and removes the unfinished files of any dead command.
   *
   * @param say hears of a wait
   * @throws InputException if a live command has it
   */
  public static FolderLock take(Storage storage, String folder, Consumer<String> say) {
    return take(storage, folder, say, PATIENCE);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // it ends with its executor
  static FolderLock take(Storage storage, String folder, Consumer<String> say, Duration patience) {
    FolderLock lock = new FolderLock(storage, folder, patience);
    HELD_HERE.add(lock.name);
    try {
      lock.write();
      List<String> others =
          storage.list(folder).stream()
              .filter(each -> isLock(each) && !each.equals(lock.name))
              .toList();
      for (String other : others) lock.outlast(other, say);
      if (!others.isEmpty()) Drafts.deleteAll(storage, folder);
      lock.write();
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
    long pause = patience.toMillis() / BEATS_IN_PATIENCE;
    lock.beater.scheduleWithFixedDelay(lock::beatQuietly, pause, pause, TimeUnit.MILLISECONDS);
    return lock;
  }

  static boolean isLock(String name) {
    return name.startsWith(PREFIX);
  }

  /** Returns once another lock file has gone or has been found dead, and fails if it lives. */
  private void outlast(String other, Consumer<String> say) {
    Optional<Holder> first = read(other);
    if (first.isPresent() && HELD_HERE.contains(other)) throw inUse(first.get());
    if (first.isPresent() && !hasEnded(first.get())) {
      say.accept(
          "Another command has locked this folder; waiting up to "
              + patience.toSeconds()
              + " s for a sign of life.");
      for (long end = System.nanoTime() + patience.toNanos(); System.nanoTime() - end < 0; ) {
        LockSupport.parkNanos(patience.toNanos() / BEATS_IN_PATIENCE / 2);
        Optional<Holder> now = read(other);
        if (now.isEmpty()) break;
        if (!now.equals(first)) throw inUse(now.get());
        write(); // so that a third command does not take this one for dead
      }
    }
    storage.delete(file(other));
  }

  private static boolean hasEnded(Holder holder) {
    if (holder.machine().isEmpty() || !holder.machine().equals(machine())) return false;
    return holder.process() == ProcessHandle.current().pid()
        || ProcessHandle.of(holder.process()).isEmpty();
  }

  /** Containers on one host, and one host before and after a restart, are different machines. */
  private static String machine() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip()
          + " "
          + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException notLinux) {
      return "";
    }
  }

  private static String host() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException notLinux) {
      return System.getenv().getOrDefault("HOSTNAME", "an unknown host");
    }
  }

  private Optional<Holder> read(String other) {
    try {
      return Optional.of(Json.read(storage, file(other), FORMAT, Holder.class));
    } catch (InputException goneOrDamaged) {
      return storage.isFile(file(other))
          ? Optional.of(new Holder("an unknown host", "", 0, -1))
          : Optional.empty();
    }
  }

  private InputException inUse(Holder holder) {
    return new InputException(
        folder,
        "another command is writing to this folder: process %d on %s"
            .formatted(holder.process(), holder.host()),
        "Wait until it has ended, or give another --out.");
  }

  /** Fails if this process has stood still for so long that another has taken the folder. */
  public synchronized void requireHeld() {
    if (System.nanoTime() - lastBeat > patience.toNanos() / 2) beat();
  }

  private synchronized void beat() {
    if (!storage.isFile(file(name))) {
      throw new InputException(
          folder,
          "another command has taken this folder, since this one gave no sign of life",
          "Let that one finish.");
    }
    write();
  }

  private void beatQuietly() {
    try {
      beat();
    } catch (RuntimeException e) {
      // It may pass. If not, requireHeld meets it in the thread that can stop the work.
    }
  }

  private synchronized void write() {
    Json.write(
        storage,
        file(name),
        FORMAT,
        new Holder(host(), machine(), ProcessHandle.current().pid(), beats++));
    lastBeat = System.nanoTime();
  }

  private String file(String lock) {
    return PathResolver.join(folder, lock);
  }

  @Override
  public synchronized void close() {
    beater.shutdown();
    HELD_HERE.remove(name);
    try {
      storage.delete(file(name));
    } catch (RuntimeException e) {
      // The next command finds it dead, and this must not hide why the file system failed.
    }
  }
}
