package org.latticework.sequence.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.latticework.language.Lexicon;
import org.latticework.search.ErrorCounts;
import org.latticework.search.WordEdits;

/** Sets labels against the truth: by position, by span, and as strings of phones. */
public final class Scorer {
  private static final Pattern SPAN_LABEL = Pattern.compile("([BIESLU])-(.+)");

  private final Domain domain;
  private final boolean spans;
  private final String[] prefixes;
  private final String[] types; // empty outside a span

  /**
   * The counts of one sequence or of many.
   *
   * @param errors those of the domain's own measure; for spans, the missed and the false among both
   *     sides' spans, whose rate is 100 less F1
   */
  public record Tally(long positions, long right, ErrorCounts errors) implements Serializable {
    public static final Tally NONE = new Tally(0, 0, ErrorCounts.NONE);

    public Tally plus(Tally other) {
      return new Tally(positions + other.positions, right + other.right, errors.plus(other.errors));
    }
  }

  /** Positions {@code start} to {@code end - 1}. */
  record Span(int start, int end, String type) {}

  public Scorer(Domain domain) {
    this.domain = domain;
    List<Matcher> parts = domain.labels().stream().map(SPAN_LABEL::matcher).toList();
    prefixes =
        parts.stream().map(each -> each.matches() ? each.group(1) : "O").toArray(String[]::new);
    types = parts.stream().map(each -> each.matches() ? each.group(2) : "").toArray(String[]::new);
    spans =
        domain.kind() == Domain.Kind.TEXT
            && parts.stream().anyMatch(Matcher::matches)
            && domain.labels().stream()
                .allMatch(label -> label.equals("O") || SPAN_LABEL.matcher(label).matches());
  }

  /** What the rate of a tally's errors is called. */
  public String measure() {
    return domain.kind() == Domain.Kind.SPEECH ? "PER" : spans ? "100-F1" : "error";
  }

  /** In percent, by name. */
  public SortedMap<String, Double> scores(Tally tally) {
    SortedMap<String, Double> scores =
        new TreeMap<>(Map.of("accuracy", ErrorCounts.rate(tally.right(), tally.positions())));
    if (spans) scores.put("f1", 100 - tally.errors().wer());
    if (domain.kind() == Domain.Kind.SPEECH) scores.put("per", tally.errors().wer());
    return scores;
  }

  public Tally tally(int[] truth, int[] found) {
    long right = IntStream.range(0, truth.length).filter(t -> truth[t] == found[t]).count();
    ErrorCounts errors = new ErrorCounts(truth.length, truth.length - right, 0, 0);
    if (domain.kind() == Domain.Kind.SPEECH) {
      int[] phones = phones(truth);
      errors =
          WordEdits.of(
                  Arrays.stream(phones).mapToObj(domain.labels()::get).toList(),
                  phones,
                  phones(found),
                  domain.labels()::get)
              .counts();
    } else if (spans) {
      Set<Span> wanted = spans(truth);
      Set<Span> said = spans(found);
      long shared = said.stream().filter(wanted::contains).count();
      errors =
          new ErrorCounts(
              (long) wanted.size() + said.size(), 0, said.size() - shared, wanted.size() - shared);
    }
    return new Tally(truth.length, right, errors);
  }

  /**
   * One for each run, less silence and noise. So a phone that is said twice in a row counts once.
   */
  private int[] phones(int[] labels) {
    int[] bounds = Tagged.runBounds(labels);
    return Arrays.stream(bounds, 0, bounds.length - 1)
        .map(t -> labels[t])
        .filter(label -> !Lexicon.isNoise(domain.labels().get(label)))
        .toArray();
  }

  /** As the CoNLL scorer reads them: an I- that continues nothing begins a span. */
  Set<Span> spans(int[] labels) {
    Set<Span> found = new HashSet<>();
    for (int t = 1, start = 0; t <= labels.length; t++) {
      int last = labels[t - 1];
      boolean continues =
          t < labels.length
              && types[labels[t]].equals(types[last])
              && "BI".contains(prefixes[last])
              && "IEL".contains(prefixes[labels[t]]);
      if (continues) continue;
      if (!types[last].isEmpty()) found.add(new Span(start, t, types[last]));
      start = t;
    }
    return found;
  }
}
