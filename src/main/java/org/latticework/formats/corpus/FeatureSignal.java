package org.latticework.formats.corpus;

import org.latticework.formats.FileSource;
import org.latticework.formats.kaldi.MatrixLocation;
import org.latticework.formats.kaldi.MatrixReader;
import org.latticework.frontend.Features;

/** Features in a Kaldi archive. */
public record FeatureSignal(MatrixLocation matrix) implements Signal {
  public Features read(FileSource files) {
    return MatrixReader.read(files, matrix);
  }
}
