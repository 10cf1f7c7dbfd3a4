package org.latticework.sequence.data;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latticework.frontend.FrontEnd;

/**
 * What a corpus of sequences, and so a labeller, is about.
 *
 * @param dimension of a frame; 0 for text
 * @param frontEnd what makes the frames of speech; null for other kinds
 */
public record Domain(Kind kind, List<String> labels, int dimension, @Nullable FrontEnd frontEnd)
    implements Serializable {
  /** The kinds of corpus. */
  public enum Kind {
    TEXT,
    SPEECH,
    ROWS
  }

  /** The penalties on a change of label that dev chooses from, the most cautious first. */
  public List<Double> penalties() {
    return kind == Kind.SPEECH
        ? List.of(0.0, 1.0, -1.0, 2.0, 3.0, 5.0, 8.0, 12.0, 18.0)
        : List.of(0.0);
  }
}
