package org.latticework.formats.corpus;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;

/**
 * The utterances of a corpus, usable or not.
 *
 * @param entries the usable ones, sorted by speaker and then by id
 * @param rejections every fault found; an utterance may have several
 */
public record Corpus(List<CorpusEntry> entries, List<Rejection> rejections)
    implements Serializable {
  public Corpus {
    entries =
        entries.stream()
            .sorted(Comparator.comparing(CorpusEntry::speaker).thenComparing(CorpusEntry::id))
            .toList();
    rejections = List.copyOf(rejections);
  }
}
