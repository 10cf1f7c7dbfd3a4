package org.latticework.search;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The paired bootstrap over utterances: how far a difference in word error rate between two systems
 * on one test set can be trusted.
 *
 * @param change the system's WER less the baseline's, in points
 * @param low the lower end of the change's 95% interval
 * @param high its upper end
 * @param probabilityOfImprovement the share of resampled test sets on which the system wins
 */
public record Bootstrap(double change, double low, double high, double probabilityOfImprovement) {
  private static final int RESAMPLES = 10_000;

  /** Both lists hold the same utterances in the same order. The resampling is seeded. */
  public static Bootstrap compare(List<ErrorCounts> baseline, List<ErrorCounts> system) {
    int count = baseline.size();
    long[] words = baseline.stream().mapToLong(ErrorCounts::words).toArray();
    long[] extra = new long[count];
    Arrays.setAll(extra, i -> system.get(i).errors() - baseline.get(i).errors());
    SplittableRandom random = new SplittableRandom(1);
    double[] changes = new double[RESAMPLES];
    for (int sample = 0; sample < RESAMPLES; sample++) {
      long sampleWords = 0;
      long sampleExtra = 0;
      for (int draw = 0; draw < count; draw++) {
        int utterance = random.nextInt(count);
        sampleWords += words[utterance];
        sampleExtra += extra[utterance];
      }
      changes[sample] = ErrorCounts.rate(sampleExtra, sampleWords);
    }
    Arrays.sort(changes);
    return new Bootstrap(
        ErrorCounts.rate(Arrays.stream(extra).sum(), Arrays.stream(words).sum()),
        changes[RESAMPLES / 40],
        changes[RESAMPLES - 1 - RESAMPLES / 40],
        (double) Arrays.stream(changes).filter(change -> change < 0).count() / RESAMPLES);
  }
}
