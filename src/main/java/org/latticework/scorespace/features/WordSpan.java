package org.latticework.scorespace.features;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.PhoneContext;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.primitives.LogMath;

/**
 * One word of a path, with its frames and the phones on each side.
 *
 * @param end the frame after its last
 */
public record WordSpan(int word, int start, int end, int left, int right) implements Serializable {
  /** Those of a path, in order. */
  public static List<WordSpan> of(Alignment path) {
    List<WordSpan> spans = new ArrayList<>();
    List<PhoneContext> contexts = path.contexts();
    for (int i = 0, first = 0; i < path.size(); i++) {
      if (contexts.get(i).wordPosition().isFirst()) first = i;
      if (path.word()[i] == Lattice.NO_WORD) continue;
      spans.add(
          new WordSpan(
              path.word()[i],
              path.phones().start()[first],
              path.phones().end(i),
              contexts.get(first).left(),
              contexts.get(i).right()));
    }
    return spans;
  }

  /** The HMM of a word's likeliest pronunciation, were it said in this place. */
  public int[] fit(int candidate, Hearing hearing, Lexicon lexicon) {
    List<int[]> variants =
        lexicon.variants(candidate).stream()
            .map(each -> hearing.hmms().states(each.phones(), left, right))
            .toList();
    return variants.get(
        LogMath.best(
            variants.stream().mapToDouble(states -> logLikelihood(states, hearing)).toArray()));
  }

  public double logLikelihood(int[] states, Hearing hearing) {
    return hearing.logLikelihood(states, start, end);
  }

  /** The label that sets one word's HMM against another's. Its shape suits all their contexts. */
  public static HmmLabel pair(
      int first,
      int second,
      int[] firstStates,
      int[] secondStates,
      AcousticModel model,
      Lexicon lexicon) {
    List<int[]> variants =
        IntStream.of(first, second)
            .boxed()
            .flatMap(word -> lexicon.variants(word).stream())
            .map(Lexicon.Variant::phones)
            .toList();
    return new HmmLabel(
        firstStates,
        new int[][] {secondStates},
        variants.stream()
            .mapToInt(
                phones -> Arrays.stream(phones).map(p -> model.hmms().topology(p).size()).sum())
            .max()
            .orElseThrow(),
        variants.stream()
            .flatMapToInt(Arrays::stream)
            .map(p -> SegmentSpace.mostGaussians(model, p))
            .max()
            .orElseThrow());
  }
}
