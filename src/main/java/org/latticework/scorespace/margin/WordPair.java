package org.latticework.scorespace.margin;

import static org.latticework.primitives.LogMath.LOG_ZERO;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.latticework.acoustic.AcousticModel;
import org.latticework.language.Lexicon;
import org.latticework.primitives.Interner;
import org.latticework.scorespace.features.FeatureVector;
import org.latticework.scorespace.features.Hearing;
import org.latticework.scorespace.features.HmmLabel;
import org.latticework.scorespace.features.RatioSpace;
import org.latticework.scorespace.features.ScoreSpace;
import org.latticework.scorespace.features.WordSpan;

/** Two different words, the lower first. */
public record WordPair(int first, int second) implements Serializable, Comparable<WordPair> {
  private static final ScoreSpace RATIO = new RatioSpace();
  private static final double TOLERANCE = 0.01;

  /** From words in either order. */
  public static WordPair of(int one, int other) {
    return new WordPair(Math.min(one, other), Math.max(one, other));
  }

  public boolean has(int word) {
    return word == first || word == second;
  }

  public int other(int word) {
    return word == first ? second : first;
  }

  /** The weights of its SVM. They are all 0 unless there are samples of both words. */
  public double[] train(
      List<BinarySvm.Sample> samples, AcousticModel model, Lexicon lexicon, double c) {
    int size =
        RATIO.size(
            WordSpan.pair(first, second, new int[0], new int[0], model, lexicon),
            model.mixtures().dimension());
    if (samples.stream().map(BinarySvm.Sample::first).distinct().count() < 2) {
      return new double[size];
    }
    return BinarySvm.train(samples, size, c, TOLERANCE).weights();
  }

  /** A span's features in the ratio space; empty if it is too short for either word. */
  public Optional<FeatureVector> features(Hearing hearing, WordSpan span, Lexicon lexicon) {
    int[] one = span.fit(first, hearing, lexicon);
    int[] other = span.fit(second, hearing, lexicon);
    if (span.logLikelihood(one, hearing) + span.logLikelihood(other, hearing) == LOG_ZERO) {
      return Optional.empty();
    }
    HmmLabel label =
        WordSpan.pair(
            first,
            second,
            one,
            other,
            new AcousticModel(hearing.hmms(), hearing.mixtures()),
            lexicon);
    return Optional.of(RATIO.features(hearing, label, span.start(), span.end(), 0));
  }

  /** By how much its SVM prefers one of its words to the other; 0 if it cannot say. */
  public double preference(
      int word, double[] weights, Hearing hearing, WordSpan span, Lexicon lexicon) {
    return features(hearing, span, lexicon)
        .map(found -> (word == first ? 1 : -1) * found.dot(weights))
        .orElse(0.0);
  }

  @Override
  public int compareTo(WordPair other) {
    return Long.compare(Interner.pair(first, second), Interner.pair(other.first, other.second));
  }
}
