package org.latticework.scorespace.margin;

import static org.latticework.primitives.LogMath.LOG_ZERO;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.latticework.primitives.IntList;
import org.latticework.primitives.LogMath;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.features.FeatureVector;
import org.latticework.scorespace.features.Hearing;
import org.latticework.scorespace.features.HmmLabel;
import org.latticework.scorespace.features.LikelihoodSpace;
import org.latticework.scorespace.features.ScoreSpace;
import org.latticework.scorespace.features.Sentence;
import org.latticework.scorespace.features.WordSpan;

/**
 * One word's frames, with the words that could be said there.
 *
 * @param words the candidates; the first is the path's own
 * @param features in the appended space, for the class of each candidate
 * @param scores the decoder's, for each candidate
 */
public record Slot(String id, int[] words, FeatureVector[] features, double[] scores)
    implements MarginExample {
  private static final ScoreSpace APPENDED = new LikelihoodSpace();

  /** The number of all the weights, for so many classes. */
  public static int weightCount(int classes) {
    return classes * (ScoreSpace.MORE + classes);
  }

  /**
   * The candidates are the words whose features are not 0. A word that is no class has no rival.
   *
   * @param classes words, in rising order
   */
  public static Slot of(String id, Hearing hearing, Sentence sentence, int index, int[] classes) {
    WordSpan span = sentence.spans().get(index);
    int own = Arrays.binarySearch(classes, span.word());
    if (own < 0) return alone(id, span.word());
    int[][] hmms =
        Arrays.stream(classes)
            .mapToObj(word -> span.fit(word, hearing, sentence.lexicon()))
            .toArray(int[][]::new);
    double[] likelihoods =
        Arrays.stream(hmms).mapToDouble(states -> span.logLikelihood(states, hearing)).toArray();
    // From the likeliest word, and not the path's own, or the features would give away the answer.
    HmmLabel label = new HmmLabel(hmms[LogMath.best(likelihoods)], hmms, 0, 0);
    FeatureVector shared = APPENDED.features(hearing, label, span.start(), span.end(), 0);
    IntList candidates = new IntList();
    candidates.add(own);
    shared.forEach(
        (place, value) -> {
          if (place >= ScoreSpace.MORE && place - ScoreSpace.MORE != own) {
            candidates.add(place - ScoreSpace.MORE);
          }
        });
    int[] chosen = candidates.toArray();
    double[] scores =
        Arrays.stream(chosen)
            .mapToDouble(k -> sentence.score(index, classes[k], likelihoods[k]))
            .toArray();
    if (scores[0] == LOG_ZERO) return alone(id, span.word());
    return new Slot(
        id,
        Arrays.stream(chosen).map(k -> classes[k]).toArray(),
        Arrays.stream(chosen)
            .mapToObj(k -> shared.at(k * (ScoreSpace.MORE + classes.length)))
            .toArray(FeatureVector[]::new),
        scores);
  }

  private static Slot alone(String id, int word) {
    return new Slot(
        id, new int[] {word}, new FeatureVector[] {FeatureVector.dense(0)}, new double[1]);
  }

  public boolean hasRival() {
    return words.length > 1;
  }

  /** The candidates' scores with a correction. */
  public double[] scores(Correction correction) {
    double[] corrected = scores.clone();
    for (int k = 0; k < corrected.length; k++) corrected[k] += correction.of(features[k]);
    return corrected;
  }

  /** The same slot, with a correction as part of its scores. */
  Slot corrected(Correction correction) {
    return new Slot(id, words, features, scores(correction));
  }

  @Override
  public void addWorst(Correction correction, Cut<?> cut) {
    double[] augmented = scores(correction);
    augmented[0] -= MARGIN;
    int worst = LogMath.best(augmented);
    cut.count(worst == 0 ? 0 : MARGIN + scores[worst] - scores[0], 1);
    if (worst == 0) return;
    cut.direction().add(id, 0, features[0], 1);
    cut.direction().add(id, worst, features[worst], -1);
  }

  @Override
  public DoubleStream squaredNorms() {
    return DoubleStream.of(features[0].squaredNorm());
  }
}
