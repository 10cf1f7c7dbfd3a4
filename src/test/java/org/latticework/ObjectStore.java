package org.latticework;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A stand-in for an object store, at {@code store://bucket/LOCAL/PATH}. An object appears whole
 * when its upload ends. No folder can be renamed, no object renamed over another, and none appended
 * to. Tests make it fail: in this JVM by a {@link #fault}, and in others by {@link Faults}.
 */
public final class ObjectStore extends FileSystem {
  /** Hears of each operation before it takes effect, and of a change also after. */
  public static volatile Fault fault = Faults.fromProperties();

  private URI uri;

  /** Stands between the product and the store. */
  @FunctionalInterface
  public interface Fault {
    Fault NONE = (operation, file) -> {};

    void meet(String operation, String file) throws IOException;
  }

  public static String at(java.nio.file.Path local) {
    return "store://bucket" + local.toAbsolutePath();
  }

  private static java.nio.file.Path local(Path path) {
    return java.nio.file.Path.of(path.toUri().getPath());
  }

  @Override
  public void initialize(URI name, Configuration conf) throws IOException {
    super.initialize(name, conf);
    uri = URI.create("store://" + name.getRawAuthority());
    setConf(conf);
  }

  @Override
  public String getScheme() {
    return "store";
  }

  @Override
  public URI getUri() {
    return uri;
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    fault.meet("open", local(path).toString());
    RawLocalFileSystem plain = new RawLocalFileSystem();
    plain.initialize(URI.create("file:///"), getConf());
    return plain.open(new Path(local(path).toUri()));
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short replication,
      long block,
      Progressable progress)
      throws IOException {
    java.nio.file.Path file = local(path);
    if (!overwrite && Files.exists(file)) throw new IOException(path + " exists");
    return new FSDataOutputStream(
        new ByteArrayOutputStream() {
          private boolean closed;

          @Override
          public void close() throws IOException {
            if (closed) return;
            closed = true;
            fault.meet("put", file.toString());
            Files.createDirectories(file.getParent());
            Files.move(
                Files.write(file.resolveSibling(".upload-" + UUID.randomUUID()), toByteArray()),
                file,
                StandardCopyOption.ATOMIC_MOVE);
            fault.meet("after put", file.toString());
          }
        },
        null);
  }

  /** A copy and a deletion, as in a real one. */
  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (Files.isDirectory(local(from))) throw new IOException("a folder cannot be renamed");
    if (Files.exists(local(to))) return false;
    try (FSDataOutputStream out = create(to)) {
      out.write(Files.readAllBytes(local(from)));
    }
    return delete(from, false);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    fault.meet("delete", local(path).toString());
    return Files.deleteIfExists(local(path));
  }

  @Override
  public FSDataOutputStream append(Path path, int buffer, Progressable progress)
      throws IOException {
    throw new IOException("an object cannot be appended to");
  }

  @Override
  public FileStatus[] listStatus(Path folder) {
    return Arrays.stream(local(folder).toFile().list())
        .filter(name -> !name.startsWith(".upload-"))
        .map(name -> status(new Path(folder, name)))
        .toArray(FileStatus[]::new);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    if (!Files.exists(local(path))) throw new FileNotFoundException(path.toString());
    return status(path);
  }

  private static FileStatus status(Path path) {
    File file = local(path).toFile();
    return new FileStatus(file.length(), file.isDirectory(), 1, 1 << 20, file.lastModified(), path);
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) {
    return true;
  }

  @Override
  public void setWorkingDirectory(Path path) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path("/");
  }
}
