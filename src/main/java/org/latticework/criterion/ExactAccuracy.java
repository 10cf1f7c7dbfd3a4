package org.latticework.criterion;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latticework.acoustic.HmmSet;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.ForwardBackward;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.Paths;
import org.latticework.lattice.Unfolded;

/**
 * Phone or word accuracy by edit distance from the reference, in any of its pronunciations (Povey
 * 2004, 7.3). Paths that share arcs share their alignment, so the mean may be a little too low.
 *
 * @param variants for each word the phones of its pronunciations; none if it has only one
 * @param insertion the cost of an insertion, at most 1
 * @param margin by how many symbols an alignment may stray from the one that the times give
 * @param least arcs with a smaller posterior are left out
 */
public record ExactAccuracy(
    Unit unit, int[][][] variants, double insertion, int margin, double least) implements Accuracy {
  /** A lexicon's pronunciations, in the form that this takes. */
  public static int[][][] variants(Lexicon lexicon) {
    int[][] none = {};
    return IntStream.range(0, lexicon.wordCount())
        .mapToObj(lexicon::variants)
        .map(
            all ->
                all.size() < 2
                    ? none
                    : all.stream().map(Lexicon.Variant::phones).toArray(int[][]::new))
        .toArray(int[][][]::new);
  }

  @Override
  public Expected expect(
      Lattice lattice, double[] segmentScores, Alignment reference, HmmSet hmms) {
    Symbols.Reader reader = new Symbols.Reader(unit, hmms);
    Sausage sausage = new Sausage(reader.of(reference.asLattice()), word -> ways(word, hmms));
    Symbols said = reader.of(likely(lattice, segmentScores));
    double[] posteriors =
        ForwardBackward.of(said.lattice(), said.lattice().arcScores(segmentScores, 0))
            .arcPosteriors();
    return new SausagePass(
            said, posteriors, sausage, sausage.positions(reference.frames()), margin, insertion)
        .run();
  }

  /** A pronunciation that was not aligned has no contexts, so only plain phones have others. */
  private List<int[]> ways(int word, HmmSet hmms) {
    if (unit != Unit.PHONE || word >= variants.length) return List.of();
    return Arrays.stream(variants[word])
        .map(
            phones ->
                Arrays.stream(phones)
                    .filter(phone -> !hmms.isSilence(phone))
                    .map(hmms::basePhone)
                    .toArray())
        .toList();
  }

  /** The best path is kept however flat the posteriors are. */
  private Lattice likely(Lattice lattice, double[] segmentScores) {
    double[] scores = lattice.arcScores(segmentScores, 0);
    double[] posteriors = ForwardBackward.of(lattice, scores).arcPosteriors();
    for (int arc : Paths.best(lattice, scores)) posteriors[arc] = 1;
    return Unfolded.of(lattice, (none, arc) -> posteriors[arc] < least ? Unfolded.REFUSED : 0)
        .lattice();
  }
}
