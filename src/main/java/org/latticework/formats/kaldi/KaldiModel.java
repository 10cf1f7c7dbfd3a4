package org.latticework.formats.kaldi;

import org.latticework.acoustic.Mixtures;
import org.latticework.formats.ByteInput;
import org.latticework.formats.FileSource;

/** The content of a {@code final.mdl}: transitions, and then Gaussians. */
public final class KaldiModel {
  private final TransitionModel transitions;
  private final Mixtures mixtures;

  KaldiModel(TransitionModel transitions, Mixtures mixtures) {
    this.transitions = transitions;
    this.mixtures = mixtures;
  }

  /** From a binary or a text file, gzipped or not. */
  public static KaldiModel read(FileSource files, String location) {
    try (ByteInput bytes = ByteInput.openAsUtf8(files, location)) {
      KaldiInput input = new KaldiInput(bytes);
      input.beginObject();
      TransitionModel transitions = TransitionModel.read(input);
      Mixtures mixtures = GmmFormat.read(input);
      for (TransitionModel.Tuple tuple : transitions.tuples()) {
        int pdf = Math.max(tuple.forwardPdf(), tuple.selfLoopPdf());
        if (pdf >= mixtures.pdfCount()) {
          throw bytes.damaged("a state has pdf " + pdf + " of " + mixtures.pdfCount());
        }
      }
      return new KaldiModel(transitions, mixtures);
    }
  }

  TransitionModel transitions() {
    return transitions;
  }

  public Mixtures mixtures() {
    return mixtures;
  }

  /** As a binary file. */
  public byte[] bytes() {
    KaldiOutput output = KaldiOutput.marked();
    transitions.write(output);
    GmmFormat.write(mixtures, output);
    return output.bytes();
  }
}
