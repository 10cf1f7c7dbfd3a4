package org.latticework.criterion;

import java.util.Arrays;
import java.util.BitSet;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.ForwardBackward;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.Paths;
import org.latticework.lattice.ScoredLattice;
import org.latticework.statistics.Occupancies;
import org.latticework.statistics.Side;

/**
 * Minimum classification error (Hsiao 2012, equations 2.7 and 2.8, with 2.7 the right way up). The
 * rivals are the lattice's paths whose words are not the reference's:
 *
 * <pre>
 * d         = log sum over rivals of exp score(path) - score(reference)
 * loss      = 1 / (1 + exp(-slope d - offset))
 * objective = -4 loss / slope
 * </pre>
 *
 * <p>The last factor gives an utterance on the boundary the weight 1, so that counts and priors
 * mean what they do for MMI. One that is far from it on either side has almost none.
 *
 * @param mmi scores the rivals, and says how frames are cancelled and dropped
 */
public record Mce(Mmi mmi, double slope, double offset) implements Criterion {

  @Override
  public Objective evaluate(ScoredLattice scored, Alignment reference, Occupancies occupancies) {
    Lattice whole = scored.lattice();
    Lattice rivals = Paths.without(whole, reference.words());
    ForwardBackward sum =
        ForwardBackward.of(rivals, rivals.arcScores(mmi.segmentScores(scored, reference), 0));
    double d = sum.logTotal() - scored.score(reference, mmi.acousticScale());
    double loss = 1 / (1 + Math.exp(-slope * d - offset));
    double weight = 4 * loss * (1 - loss);

    // Whether a frame is dropped depends on the whole lattice, the reference's own words included.
    Occupancies inLattice = new Occupancies();
    ForwardBackward all = ForwardBackward.of(whole, new double[whole.arcCount()]);
    inLattice.add(Side.DENOMINATOR, whole, scored.hmms(), all.arcPosteriors());
    BitSet dropped = mmi.droppedFrames(reference, scored.hmms(), inLattice);

    double[] posteriors = Arrays.stream(sum.arcPosteriors()).map(p -> weight * p).toArray();
    occupancies.add(Side.DENOMINATOR, rivals, scored.hmms(), posteriors);
    occupancies.add(Side.NUMERATOR, reference, scored.hmms(), weight);
    occupancies.drop(dropped);
    if (mmi.cancel()) occupancies.cancel();
    return Objective.of(
        -4 * loss / slope, reference, !Paths.contains(whole, reference), all, dropped);
  }
}
