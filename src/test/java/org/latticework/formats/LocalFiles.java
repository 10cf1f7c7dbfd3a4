package org.latticework.formats;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The local file system, for tests. */
public final class LocalFiles implements FileSource {
  @Override
  public InputStream open(String location, long offset) throws IOException {
    InputStream stream = Files.newInputStream(Path.of(location));
    stream.skipNBytes(offset);
    return stream;
  }

  @Override
  public boolean isFile(String location) {
    return new File(location).isFile();
  }

  @Override
  public boolean isFolder(String location) {
    return new File(location).isDirectory();
  }

  @Override
  public long size(String location) throws IOException {
    return Files.size(Path.of(location));
  }

  @Override
  public String absolute(String location) {
    return Path.of(location).toAbsolutePath().normalize().toString();
  }

  @Override
  public List<String> list(String folder) {
    return Stream.of(new File(folder).list()).sorted().toList();
  }
}
