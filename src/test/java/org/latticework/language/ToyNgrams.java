package org.latticework.language;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** A random back-off model, which scores by the recursion that defines the ARPA format. */
public final class ToyNgrams {
  private final Map<List<String>, float[]> entries = new LinkedHashMap<>();
  private final int order;

  /**
   * Longer n-grams are drawn freely, so some lack their prefixes or suffixes, as pruned ones do.
   */
  public ToyNgrams(Random random, List<String> words, int order) {
    this.order = order;
    List<String> all = new ArrayList<>(words);
    all.addAll(List.of("<s>", "</s>"));
    for (String word : all) add(random, List.of(word));
    for (int length = 2; length <= order; length++) {
      for (int count = 0; count < 3 * words.size(); count++) {
        List<String> ngram = new ArrayList<>();
        while (ngram.size() < length) ngram.add(words.get(random.nextInt(words.size())));
        if (random.nextInt(3) == 0) ngram.set(0, "<s>");
        if (random.nextInt(4) == 0) ngram.set(length - 1, "</s>");
        add(random, ngram);
      }
    }
  }

  private void add(Random random, List<String> ngram) {
    float backoff =
        ngram.size() < order && random.nextBoolean() ? 0.5f - 2 * random.nextFloat() : 0;
    entries.put(ngram, new float[] {-3 * random.nextFloat(), backoff});
  }

  public Grammar compile(Lexicon lexicon) {
    NgramCompiler compiler = new NgramCompiler(lexicon);
    entries.forEach((ngram, scores) -> compiler.add(ngram, scores[0], scores[1]));
    return compiler.compile();
  }

  public double score(List<String> sentence) {
    List<String> padded = new ArrayList<>(List.of("<s>"));
    padded.addAll(sentence);
    padded.add("</s>");
    return IntStream.range(1, padded.size())
        .mapToDouble(i -> last(padded.subList(Math.max(0, i + 1 - order), i + 1)))
        .sum();
  }

  private double last(List<String> ngram) {
    if (entries.containsKey(ngram)) return entries.get(ngram)[0];
    float[] history = entries.get(ngram.subList(0, ngram.size() - 1));
    return (history == null ? 0 : history[1]) + last(ngram.subList(1, ngram.size()));
  }
}
