package org.latticework.formats.kaldi;

import java.util.function.BiConsumer;
import org.latticework.formats.ByteInput;
import org.latticework.formats.FileSource;
import org.latticework.frontend.Features;

/** A Kaldi archive of matrices, gzipped or not. Its entries may be stored in different forms. */
public final class FeatureArchive {
  private FeatureArchive() {}

  /** Gives each key and its matrix to the consumer in the archive's order, one at a time. */
  public static void read(FileSource files, String location, BiConsumer<String, Features> entries) {
    try (ByteInput bytes = ByteInput.openUnzipped(files, location)) {
      KaldiInput input = new KaldiInput(bytes);
      for (String key = input.nextKey(); key != null; key = input.nextKey()) {
        entries.accept(key, MatrixReader.read(input));
      }
    }
  }
}
