package org.latticework.formats.corpus;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.latticework.diagnostic.Fault;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.FileSource;
import org.latticework.formats.Numbers;
import org.latticework.formats.TextLine;
import org.latticework.formats.audio.Channel;

/** A corpus with a row for each utterance, whether the rows come from CSV, JSON or Parquet. */
public final class Manifest {
  /** A comma is a decimal one, unless it could as well mark thousands. */
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("(?![1-9]\\d{0,2},\\d{3}$)\\d+,\\d+");

  private final CorpusOptions options;
  private final SignalFinder signals;
  private final CorpusBuilder corpus;
  private final List<Line> lines = new ArrayList<>();
  private final Map<String, Integer> fileNumbers = new HashMap<>();

  /** One row. Its audio is in a file unless it has the cell that holds the bytes. */
  private record Line(String place, Map<Column, String> values, Source.@Nullable InTable cell) {
    String get(Column column) {
      return values.getOrDefault(column, "").strip();
    }
  }

  /** An empty manifest, whose paths start from the folder. */
  public Manifest(FileSource files, String folder, CorpusOptions options) {
    this.options = options;
    signals = new SignalFinder(files, folder, options);
    corpus = new CorpusBuilder(options);
  }

  public void add(String place, Map<Column, String> values, Source.@Nullable InTable cell) {
    lines.add(new Line(place, values, cell));
  }

  /** Notes a row that cannot be read. */
  void reject(Fault fault) {
    corpus.reject(fault);
  }

  /** Call it once, after the last row. */
  public Corpus corpus() {
    Map<String, String> ids =
        FileNames.ids(lines.stream().map(line -> line.get(Column.PATH)).toList());
    // Beside audio bytes a path is only a label, and may be the same in every row.
    boolean labelled = ids.size() == lines.size() && !ids.containsKey("");
    for (Line line : lines) {
      try {
        String name = line.get(Column.ID);
        if (name.isEmpty() && line.cell() != null && !labelled) name = rowId(line.cell());
        if (name.isEmpty()) name = ids.get(path(line)) + startSuffix(line);
        corpus.add(name, id -> entry(id, line));
      } catch (InputException e) {
        corpus.reject(e.fault());
      }
    }
    return corpus.build();
  }

  private String rowId(Source.InTable cell) {
    int file = fileNumbers.computeIfAbsent(cell.file(), first -> fileNumbers.size());
    return String.format(Locale.ROOT, "row-%05d-%08d", file, cell.row() + 1);
  }

  private static String startSuffix(Line line) {
    if (line.get(Column.START).isEmpty()) return "";
    return String.format(Locale.ROOT, "-%08d", Math.round(1000 * number(line, Column.START)));
  }

  private CorpusEntry entry(String id, Line line) {
    Channel channel = line.get(Column.CHANNEL).isEmpty() ? options.channel() : channel(line);
    Signal signal =
        line.cell() != null
            ? new AudioSignal(line.cell(), channel)
            : signals.inManifest(line.place(), path(line), channel);
    String speaker = CorpusBuilder.field(line.get(Column.SPEAKER));
    return new CorpusEntry(
        id,
        speaker.isEmpty() ? id : speaker,
        CorpusBuilder.words(line.get(Column.TEXT)),
        line.place(),
        line.place(),
        cut(signal, line));
  }

  /** A duration without a start only describes the file, and is often rounded. */
  private static Signal cut(Signal signal, Line line) {
    boolean starts = !line.get(Column.START).isEmpty();
    boolean ends = !line.get(Column.END).isEmpty();
    if (!starts && !ends) return signal;
    double start = starts ? number(line, Column.START) : 0;
    double end = -1;
    if (ends) {
      end = number(line, Column.END);
    } else if (!line.get(Column.DURATION).isEmpty()) {
      end = start + number(line, Column.DURATION);
    }
    return signal.segment(line.place(), start, end);
  }

  private static String path(Line line) {
    if (!line.get(Column.PATH).isEmpty()) return line.get(Column.PATH);
    throw new InputException(
        line.place(), "the row has no audio", "Give it some, or remove the row.");
  }

  private static Channel channel(Line line) {
    String text = line.get(Column.CHANNEL);
    if (text.matches("\\d{1,4}(\\.0)?")) return Channel.exactly((int) Double.parseDouble(text));
    if (text.matches("[ABab]")) return Channel.exactly(text.equalsIgnoreCase("A") ? 0 : 1);
    throw new InputException(
        line.place(), "the channel is " + TextLine.quote(text), "Give a number from 0, or A or B.");
  }

  private static double number(Line line, Column column) {
    String text = line.get(column);
    double value =
        Numbers.parse(DECIMAL_COMMA.matcher(text).matches() ? text.replace(',', '.') : text)
            .orElse(Double.NaN);
    if (value >= 0 && Double.isFinite(value)) return value;
    throw new InputException(
        line.place(),
        "the " + column.name().toLowerCase(Locale.ROOT) + " is " + TextLine.quote(text),
        "Give seconds with a decimal point and no other mark, as in 1234.5.");
  }
}
