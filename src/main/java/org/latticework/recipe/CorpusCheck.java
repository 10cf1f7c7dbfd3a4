package org.latticework.recipe;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latticework.diagnostic.Fault;
import org.latticework.formats.TextLine;
import org.latticework.formats.corpus.Corpus;
import org.latticework.formats.corpus.CorpusEntry;
import org.latticework.formats.corpus.Rejection;
import org.latticework.language.Lexicon;
import org.latticework.report.Figures;
import org.latticework.training.Ingest;
import org.latticework.training.Ingest.Checked;
import org.latticework.training.SignalKind;

/**
 * All that is wrong with a corpus. {@code validate} prints it, and every command that reads a
 * corpus makes the same check first.
 *
 * @param kind that of the usable utterances; null if there are none
 * @param rejections the faults that make an utterance unusable
 */
record CorpusCheck(List<Checked> usable, @Nullable SignalKind kind, List<Rejection> rejections) {

  /** What the signals must be, and whose demand that is. */
  record Expected(SignalKind kind, String by) {}

  /** The words of a corpus that its lexicon lacks: one fault for each, at its first use. */
  record UnknownWords(List<Fault> faults, long tokens, long allTokens) {}

  /**
   * Reads every signal. One pass.
   *
   * @param expected null to accept the most common kind
   */
  static CorpusCheck of(Session session, Corpus corpus, @Nullable Expected expected) {
    Ingest.Inspection found =
        new Ingest(session.pass(), session.storage()).inspect(corpus.entries());
    List<Rejection> rejections = new ArrayList<>(corpus.rejections());
    rejections.addAll(found.rejections());
    if (found.readable().isEmpty()) return new CorpusCheck(List.of(), null, rejections);

    Expected wanted = expected != null ? expected : mostCommon(found.readable());
    List<Checked> usable = new ArrayList<>();
    for (Checked utterance : found.readable()) {
      if (utterance.kind().equals(wanted.kind())) usable.add(utterance);
      else rejections.add(mismatch(utterance, wanted));
    }
    return new CorpusCheck(usable, usable.isEmpty() ? null : wanted.kind(), rejections);
  }

  private static Expected mostCommon(List<Checked> utterances) {
    Map<SignalKind, Long> counts =
        utterances.stream()
            .collect(
                Collectors.groupingBy(Checked::kind, LinkedHashMap::new, Collectors.counting()));
    return new Expected(
        Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey(),
        "most of the corpus");
  }

  private static Rejection mismatch(Checked utterance, Expected wanted) {
    CorpusEntry entry = utterance.entry();
    int rate = wanted.kind().sampleRate();
    String cure =
        rate > 0 && utterance.kind().sampleRate() > 0
            ? "Resample it to the sample rate of " + rate + " Hz, or remove it."
            : "Give " + wanted.kind().describe() + ", made with the same options, or remove it.";
    String cause =
        "utterance '%s' has %s, but %s has %s"
            .formatted(
                entry.id(), utterance.kind().describe(), wanted.by(), wanted.kind().describe());
    return new Rejection(entry.id(), new Fault(entry.signalPlace(), cause, cure));
  }

  List<CorpusEntry> entries() {
    return usable.stream().map(Checked::entry).toList();
  }

  static UnknownWords unknownWords(List<CorpusEntry> entries, Lexicon lexicon) {
    Map<String, String> firstUse = new LinkedHashMap<>();
    Map<String, Long> uses = new HashMap<>();
    long all = 0;
    for (CorpusEntry entry : entries) {
      for (String word : lexicon.spoken(entry.words())) {
        all++;
        if (lexicon.findToken(word) != Lexicon.ABSENT) continue;
        firstUse.putIfAbsent(word, entry.transcriptPlace());
        uses.merge(word, 1L, Long::sum);
      }
    }
    List<Fault> faults = new ArrayList<>();
    firstUse.forEach(
        (word, place) ->
            faults.add(
                new Fault(
                    place,
                    "the word %s (%s) is not in the lexicon"
                        .formatted(
                            TextLine.quote(word),
                            Figures.count(requireNonNull(uses.get(word)), "use")),
                    "Add its pronunciation. Without one it trains as <unk>, and is always an error in a test.")));
    return new UnknownWords(faults, uses.values().stream().mapToLong(Long::longValue).sum(), all);
  }

  /** The size of some utterances, in words. */
  static String describe(List<Checked> utterances) {
    return "%s, %s, %s"
        .formatted(
            Figures.count(utterances.size(), "utterance"),
            Figures.count(
                utterances.stream().map(u -> u.entry().speaker()).distinct().count(), "speaker"),
            Figures.duration(utterances.stream().mapToDouble(Checked::seconds).sum()));
  }
}
