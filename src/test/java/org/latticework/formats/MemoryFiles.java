package org.latticework.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.latticework.formats.corpus.PathResolver;

/** Files held in memory, for tests. The working directory is "/cwd". */
public final class MemoryFiles implements FileSource {
  private final Map<String, byte[]> contents = new HashMap<>();

  /** One file, named "file". */
  public static MemoryFiles of(byte[] bytes) {
    return new MemoryFiles().with("file", bytes);
  }

  public static MemoryFiles of(String text) {
    return of(text.getBytes(UTF_8));
  }

  public MemoryFiles with(String location, byte[] bytes) {
    contents.put(absolute(location), bytes);
    return this;
  }

  public MemoryFiles with(String location, String text) {
    return with(location, text.getBytes(UTF_8));
  }

  @Override
  public InputStream open(String location, long offset) throws IOException {
    return new ByteArrayInputStream(bytes(location), (int) offset, (int) (size(location) - offset));
  }

  @Override
  public boolean isFile(String location) {
    return contents.containsKey(absolute(location));
  }

  @Override
  public boolean isFolder(String location) {
    return contents.keySet().stream().anyMatch(file -> file.startsWith(absolute(location) + "/"));
  }

  @Override
  public long size(String location) throws IOException {
    return bytes(location).length;
  }

  @Override
  public String absolute(String location) {
    return location.startsWith("/") || location.contains("://") ? location : "/cwd/" + location;
  }

  private byte[] bytes(String location) throws IOException {
    if (!isFile(location)) throw new FileNotFoundException(location);
    return contents.get(absolute(location));
  }

  @Override
  public List<String> list(String folder) {
    String inside = PathResolver.join(absolute(folder), "");
    return contents.keySet().stream()
        .filter(file -> file.startsWith(inside))
        .map(file -> file.substring(inside.length()).replaceFirst("/.*", ""))
        .distinct()
        .sorted()
        .toList();
  }
}
