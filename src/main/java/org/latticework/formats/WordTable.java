package org.latticework.formats;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A file of a key and its values on each line, as a spreadsheet saves one: with a header, perhaps
 * under a title, and with semicolons or commas in place of spaces.
 */
public final class WordTable {
  /** How many lines may stand above a header. */
  public static final int MOST_TITLE_LINES = 20;

  private WordTable() {}

  /** The separator that follows a first cell of one word in most lines, if one does. */
  public static Optional<Character> separator(List<TextLine> lines) {
    return Stream.of(';', ',', '\t')
        .filter(
            mark -> 2 * lines.stream().filter(line -> separates(line, mark)).count() > lines.size())
        .findFirst();
  }

  private static boolean separates(TextLine line, char mark) {
    // A tab is white space already, unless the cells are quoted.
    if (mark == '\t' ? !line.text().startsWith("\"") : line.text().indexOf(mark) < 1) return false;
    List<String> cells = DelimitedRows.cells(line.text(), mark);
    return cells.size() > 1
        && !cells.get(0).isEmpty()
        && cells.get(0).chars().allMatch(c -> c > ' ');
  }

  /** The lines with spaces between their cells, less those that have only empty ones. */
  public static List<TextLine> withSpaces(List<TextLine> lines, char separator) {
    return lines.stream()
        .map(
            line ->
                new TextLine(
                    line.file(),
                    line.number(),
                    String.join(" ", DelimitedRows.cells(line.text(), separator)).trim()))
        .filter(line -> !line.text().isEmpty())
        .toList();
  }

  /** The lines below the header, or all of them if there is none. */
  public static List<TextLine> body(List<TextLine> lines, Predicate<TextLine> isHeader) {
    for (int i = 0; i < Math.min(lines.size(), MOST_TITLE_LINES); i++) {
      if (isHeader.test(lines.get(i))) return lines.subList(i + 1, lines.size());
    }
    return lines;
  }
}
