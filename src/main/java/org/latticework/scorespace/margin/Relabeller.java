package org.latticework.scorespace.margin;

import java.util.List;
import org.latticework.scorespace.features.Audition;
import org.latticework.scorespace.features.Classifier;
import org.latticework.scorespace.features.Sentence;

/**
 * Keeps the boundaries of the best path, and chooses each word again (Ragni 2013, section 4.1). So
 * it mends substitutions, but no insertion or deletion.
 *
 * @param <E> all that the choice of one word rests on
 */
public interface Relabeller<E> extends Classifier {
  /**
   * For each word of the sentence. It is the slow part, and the same for all settings of a knob.
   */
  List<E> evidence(Audition audition, Sentence sentence, Context context);

  int choose(E evidence);

  /** For each word of the best path. */
  default List<E> evidence(Audition audition, Context context) {
    return evidence(
        audition,
        new Sentence(audition.best(audition.logLikelihoods(), context.weights()), context),
        context);
  }

  default int[] choose(List<E> words) {
    return words.stream().mapToInt(this::choose).toArray();
  }

  @Override
  default int[] decide(Audition audition, Context context) {
    return choose(evidence(audition, context));
  }
}
