package org.latticework.scorespace.margin;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.latticework.scorespace.features.Audition;
import org.latticework.scorespace.features.Hearing;
import org.latticework.scorespace.features.Sentence;
import org.latticework.scorespace.features.WordSpan;

/** Acoustic code-breaking: a word stands against all that it has an SVM with. */
public record PairwiseSvms(SortedMap<WordPair, double[]> weights, double trust) implements Voting {
  /** A word that the decoder puts so many nats behind is no candidate. */
  private static final double BEAM = 20;

  @Override
  public Voting trusting(double other) {
    return new PairwiseSvms(weights, other);
  }

  @Override
  public List<Ballot> evidence(Audition audition, Sentence sentence, Context context) {
    return IntStream.range(0, sentence.spans().size())
        .mapToObj(i -> ballot(audition.hearing(), sentence, i))
        .toList();
  }

  private Ballot ballot(Hearing hearing, Sentence sentence, int index) {
    WordSpan span = sentence.spans().get(index);
    int own = span.word();
    int[] all =
        IntStream.concat(
                IntStream.of(own),
                weights.keySet().stream()
                    .filter(pair -> pair.has(own))
                    .mapToInt(pair -> pair.other(own)))
            .toArray();
    if (all.length == 1) return Ballot.unopposed(own);
    double[] scores =
        Arrays.stream(all)
            .mapToDouble(
                word ->
                    sentence.score(
                        index,
                        word,
                        span.logLikelihood(span.fit(word, hearing, sentence.lexicon()), hearing)))
            .toArray();
    int[] near =
        IntStream.range(0, all.length)
            .filter(i -> i == 0 || scores[i] > scores[0] - BEAM)
            .toArray();
    int[] words = Arrays.stream(near).map(i -> all[i]).toArray();
    double[][] preferences = new double[words.length][words.length];
    for (int i = 0; i < words.length; i++) {
      for (int j = 0; j < i; j++) {
        WordPair pair = WordPair.of(words[i], words[j]);
        double[] svm = weights.get(pair);
        preferences[i][j] =
            svm == null ? 0 : pair.preference(words[i], svm, hearing, span, sentence.lexicon());
        preferences[j][i] = -preferences[i][j];
      }
    }
    return new Ballot(
        words, Arrays.stream(near).mapToDouble(i -> scores[i]).toArray(), preferences);
  }
}
