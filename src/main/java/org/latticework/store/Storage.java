package org.latticework.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.InputFile;
import org.jspecify.annotations.Nullable;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.FileSource;
import org.latticework.formats.corpus.PathResolver;

/**
 * Files by location: a local path, or any URI that Hadoop knows.
 *
 * <p>Local paths bypass Hadoop, which would refuse a colon in a name, leave checksum files beside
 * ours, and start a process to set each file's permissions.
 */
public final class Storage implements FileSource, Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern URI = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*", Pattern.DOTALL);
  private static final Pattern FILE_SCHEME = Pattern.compile("^file:(//(?=/))?");

  private final HashMap<String, String> hadoopSettings = new HashMap<>();
  private transient @Nullable Configuration hadoop;

  /** Writes the content of one file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private interface Action<T> {
    T run() throws IOException;
  }

  /** Takes the Hadoop settings that differ from what each machine's own files say. */
  public Storage(Map<String, String> hadoopSettings) {
    this.hadoopSettings.putAll(hadoopSettings);
  }

  @Override
  public InputStream open(String location, long offset) {
    if (isFolder(location)) {
      throw new InputException(location, "this is a folder, not a file", "Name a file.");
    }
    return attempt(
        location,
        () -> {
          if (isLocal(location)) {
            SeekableByteChannel channel = Files.newByteChannel(local(location));
            return Channels.newInputStream(channel.position(offset));
          }
          FSDataInputStream in = fileSystem(location).open(remote(location));
          if (offset > 0) in.seek(offset);
          return in;
        });
  }

  @Override
  public boolean isFile(String location) {
    if (isLocal(location)) return isValid(location) && Files.isRegularFile(local(location));
    return status(location).map(FileStatus::isFile).orElse(false);
  }

  @Override
  public boolean isFolder(String location) {
    if (isLocal(location)) return isValid(location) && Files.isDirectory(local(location));
    return status(location).map(FileStatus::isDirectory).orElse(false);
  }

  @Override
  public long size(String location) {
    return attempt(
        location,
        () ->
            isLocal(location)
                ? Files.size(local(location))
                : fileSystem(location).getFileStatus(remote(location)).getLen());
  }

  @Override
  public String absolute(String location) {
    if (!isLocal(location)) return location;
    return attempt(location, () -> local(location).toAbsolutePath().normalize().toString());
  }

  @Override
  public List<String> list(String folder) {
    return attempt(
        folder,
        () -> {
          if (!isLocal(folder)) {
            FileStatus[] entries = fileSystem(folder).listStatus(remote(folder));
            return Arrays.stream(entries).map(e -> e.getPath().getName()).sorted().toList();
          }
          try (Stream<Path> entries = Files.list(local(folder))) {
            return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
          }
        });
  }

  /** Writes a file under a temporary name and then renames it, so no reader sees half of it. */
  public void write(String location, Content content) {
    String draft = draftIn(location.substring(0, location.lastIndexOf('/') + 1));
    try {
      try (OutputStream out = create(draft)) {
        content.writeTo(out);
      } catch (IOException e) {
        throw new UncheckedIOException(location + ": " + e.getMessage(), e);
      }
      rename(draft, location);
    } finally {
      delete(draft);
    }
  }

  public void writeText(String location, CharSequence text) {
    write(location, out -> out.write(text.toString().getBytes(UTF_8)));
  }

  /** Deletes a file, if it is there. Never a folder. */
  public void delete(String location) {
    if (!isFile(location)) return;
    attempt(
        location,
        () ->
            isLocal(location)
                ? Files.deleteIfExists(local(location))
                : fileSystem(location).delete(remote(location), false));
  }

  /** A fresh location in a folder. Spark SQL passes over names that start with an underscore. */
  static String draftIn(String folder) {
    return PathResolver.join(folder, "_draft-" + UUID.randomUUID());
  }

  /** A file as the Parquet library reads it, with true seeks. */
  InputFile forParquet(String location) throws IOException {
    Configuration plain = new Configuration(false);
    // Hadoop's usual local file system looks for a checksum file, and refuses a colon.
    plain.set("fs.file.impl", RawLocalFileSystem.class.getName());
    plain.setBoolean("fs.file.impl.disable.cache", true);
    return isLocal(location)
        ? HadoopInputFile.fromPath(
            new org.apache.hadoop.fs.Path("file", null, absolute(location)), plain)
        : HadoopInputFile.fromPath(remote(location), fileSystem(location).getConf());
  }

  /** Creates a file, and any folders above it. */
  OutputStream create(String location) {
    return attempt(
        location,
        () -> {
          if (!isLocal(location)) return fileSystem(location).create(remote(location), false);
          Path file = local(location).toAbsolutePath();
          Path folder = file.getParent();
          if (folder != null && !Files.isDirectory(folder)) Files.createDirectories(folder);
          return new BufferedOutputStream(Files.newOutputStream(file), 1 << 16);
        });
  }

  void rename(String from, String to) {
    attempt(
        to,
        () -> {
          if (isLocal(to)) {
            return Files.move(local(from), local(to), StandardCopyOption.ATOMIC_MOVE);
          }
          delete(to); // Hadoop's rename does not replace
          if (!fileSystem(to).rename(remote(from), remote(to)) && !isFile(to)) {
            throw new IOException("the file system refused to rename " + from);
          }
          return to;
        });
  }

  public static boolean isLocal(String location) {
    return location.startsWith("file:") || !URI.matcher(location).matches();
  }

  private static Path local(String location) {
    return Path.of(FILE_SCHEME.matcher(location).replaceFirst(""));
  }

  private static boolean isValid(String location) {
    try {
      return local(location) != null;
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private static org.apache.hadoop.fs.Path remote(String location) {
    try {
      return new org.apache.hadoop.fs.Path(location);
    } catch (IllegalArgumentException e) {
      throw new InvalidPathException(location, "malformed URI");
    }
  }

  private synchronized FileSystem fileSystem(String location) throws IOException {
    if (hadoop == null) {
      hadoop = new Configuration();
      hadoopSettings.forEach(hadoop::set);
    }
    return remote(location).getFileSystem(hadoop);
  }

  private Optional<FileStatus> status(String location) {
    return attempt(
        location,
        () -> {
          try {
            return Optional.of(fileSystem(location).getFileStatus(remote(location)));
          } catch (FileNotFoundException e) {
            return Optional.empty();
          }
        });
  }

  /** Tells the failures that a user's choice of location causes from those of the machine. */
  private static <T> T attempt(String location, Action<T> action) {
    try {
      return action.run();
    } catch (NoSuchFileException | FileNotFoundException e) {
      throw new InputException(location, "there is no such file", "Check the path.");
    } catch (AccessDeniedException e) {
      throw new InputException(
          location, "permission is denied", "Check who may read and write it.");
    } catch (InvalidPathException | UnsupportedFileSystemException e) {
      throw new InputException(
          location,
          "this is no usable path or URI (" + e.getMessage() + ")",
          "Check its spelling.");
    } catch (IOException e) {
      throw new UncheckedIOException(location + ": " + e.getMessage(), e);
    }
  }
}
