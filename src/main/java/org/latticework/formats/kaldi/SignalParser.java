package org.latticework.formats.kaldi;

import java.util.List;
import org.latticework.formats.Numbers;
import org.latticework.formats.TextLine;
import org.latticework.formats.corpus.AudioSignal;
import org.latticework.formats.corpus.FeatureSignal;
import org.latticework.formats.corpus.PathResolver;

/** Turns the lines of wav.scp, segments and feats.scp into signals. A bad line throws. */
final class SignalParser {
  private final PathResolver paths;

  SignalParser(PathResolver paths) {
    this.paths = paths;
  }

  /** A line of wav.scp: an id and a path. */
  AudioSignal recording(TextLine line) {
    return new AudioSignal(find(line, "audio file", target(line)), 0, -1);
  }

  /** A line of feats.scp: an id and a place in an archive. */
  FeatureSignal features(TextLine line) {
    String target = target(line);
    MatrixLocation matrix =
        MatrixLocation.parse(target)
            .orElseThrow(
                () ->
                    line.error(
                        "the range in " + TextLine.quote(target) + " is malformed",
                        "Write it as [first:last] for rows, or [first:last,first:last]."));
    return new FeatureSignal(matrix.inFile(find(line, "archive", matrix.file())));
  }

  /** A line of segments. */
  record Segment(String recording, double start, double end) {
    static Segment parse(TextLine line) {
      List<String> fields = line.fields();
      if (fields.size() != 4) {
        throw line.error(
            "expected 4 fields but found " + fields.size(),
            "Give an utterance id, a recording id, and the start and end in seconds.");
      }
      double start = Numbers.parse(fields.get(2)).orElse(Double.NaN);
      double end = Numbers.parse(fields.get(3)).orElse(Double.NaN);
      if (!Double.isFinite(start + end) || start < 0 || (end <= start && end != -1)) {
        throw line.error(
            "the segment runs from %s to %s"
                .formatted(TextLine.quote(fields.get(2)), TextLine.quote(fields.get(3))),
            "Give seconds, as in 1.25: a start of 0 or more, then a later end or -1 for all.");
      }
      return new Segment(fields.get(1), start, end);
    }
  }

  private static String target(TextLine line) {
    String target = line.value();
    if (target.isEmpty()) {
      throw line.error(
          TextLine.quote(line.key()) + " has no path", "Put a space and the path after the id.");
    }
    if (target.endsWith("|")) {
      throw line.error(
          TextLine.quote(line.key()) + " is read through a command, and commands are not run",
          "Run it yourself, save its output, and list that file. FLAC can be listed as it is.");
    }
    boolean quoted = target.length() > 2 && target.startsWith("\"") && target.endsWith("\"");
    return quoted ? target.substring(1, target.length() - 1) : target;
  }

  private String find(TextLine line, String what, String path) {
    return paths
        .find(path)
        .orElseThrow(
            () ->
                line.error(
                    "the " + what + " " + TextLine.quote(path) + " does not exist",
                    "Correct the path. A relative one is tried against the working directory,"
                        + " the data directory and its parents."));
  }
}
