package org.latticework.ml;

import java.util.List;
import java.util.stream.Collectors;

/** The words and phones of an utterance. Pauses are phones, but not words. */
public record Transcript(List<Mark> words, List<Mark> phones) {
  /** A word or a phone, with its times in seconds from the start of the audio. */
  public record Mark(String label, double start, double end) {}

  public Transcript {
    words = List.copyOf(words);
    phones = List.copyOf(phones);
  }

  /** The words, with spaces between them. */
  public String text() {
    return words.stream().map(Mark::label).collect(Collectors.joining(" "));
  }
}
