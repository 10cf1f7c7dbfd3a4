package org.latticework.scorespace.margin;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The contests between the candidates for one word.
 *
 * @param words the path's own first
 * @param scores the decoder's, for each
 * @param preferences by how much an SVM prefers the row's word to the column's; 0 without one
 */
public record Ballot(int[] words, double[] scores, double[][] preferences) implements Serializable {
  /** For a word that has no rival. */
  public static Ballot unopposed(int word) {
    return new Ballot(new int[] {word}, new double[1], new double[1][1]);
  }

  /**
   * The word that wins most contests; of several, the decoder's favourite.
   *
   * @param trust what an SVM's margin of 1 is worth, in nats of the language model
   */
  int winner(double trust) {
    int winner = 0;
    long most = -1;
    for (int i = 0; i < words.length; i++) {
      int own = i;
      long wins =
          IntStream.range(0, words.length)
              .filter(j -> scores[own] - scores[j] + trust * preferences[own][j] > 0)
              .count();
      if (wins > most || (wins == most && scores[i] > scores[winner])) {
        winner = i;
        most = wins;
      }
    }
    return words[winner];
  }
}
