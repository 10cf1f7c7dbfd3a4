package org.latticework.formats.kaldi;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latticework.diagnostic.Fault;
import org.latticework.formats.FileSource;
import org.latticework.formats.TextLine;
import org.latticework.formats.TextLines;
import org.latticework.formats.corpus.Rejection;

/**
 * A file of a data directory, whose lines each begin with an id.
 *
 * @param lines by id, in the file's order; of lines with the same id, the first
 * @param duplicates the lines that repeat an id
 */
record KeyedFile(String location, Map<String, TextLine> lines, List<Rejection> duplicates) {

  static KeyedFile read(FileSource files, String location) {
    Map<String, TextLine> lines = new LinkedHashMap<>();
    List<Rejection> duplicates = new ArrayList<>();
    for (TextLine line : TextLines.readAll(files, location)) {
      TextLine first = lines.putIfAbsent(line.key(), line);
      if (first != null) {
        String cause =
            "the id " + TextLine.quote(line.key()) + " is on line " + first.number() + " too";
        duplicates.add(
            new Rejection(line.key(), line.fault(cause, "Remove or rename one of the two.")));
      }
    }
    return new KeyedFile(location, lines, duplicates);
  }

  /** The fault that this file lacks the id with which a line of another file begins. */
  Fault lacks(TextLine other) {
    return other.fault(
        "utterance " + TextLine.quote(other.key()) + " has no line in " + location,
        "Add one there, or remove this line. Ids must match exactly.");
  }
}
