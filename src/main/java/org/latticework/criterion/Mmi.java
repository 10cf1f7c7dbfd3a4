package org.latticework.criterion;

import java.util.BitSet;
import org.latticework.acoustic.HmmSet;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.ForwardBackward;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.Paths;
import org.latticework.lattice.ScoredLattice;
import org.latticework.lattice.Segments;
import org.latticework.primitives.LogMath;
import org.latticework.statistics.Occupancies;
import org.latticework.statistics.Side;

/**
 * Maximum mutual information (Povey 2004, equation 3.2), and its boosted form (Hsiao 2012, equation
 * 2.9). With k the acoustic scale and e(path) the number of frames on which a path has a speech
 * phone other than the reference's:
 *
 * <pre>
 * score(path) = graph(path) + k acoustic(path) + boost e(path)
 * objective   = score(reference) - log sum exp score(path)
 * </pre>
 *
 * <p>If the lattice lacks the reference, the sum includes it as one more path. So an empty lattice
 * contributes nothing.
 *
 * @param cancel whether to {@linkplain Occupancies#cancel cancel} the two sides
 * @param dropFrames whether to leave out frames on which no path of the lattice is in the
 *     reference's pdf. These mostly mark a wrong transcript, and would pull with full weight.
 */
public record Mmi(double acousticScale, double boost, boolean cancel, boolean dropFrames)
    implements Criterion {

  @Override
  public Objective evaluate(ScoredLattice scored, Alignment reference, Occupancies occupancies) {
    Lattice lattice = scored.lattice();
    HmmSet hmms = scored.hmms();
    double[] segmentScores = segmentScores(scored, reference);
    ForwardBackward rivals = ForwardBackward.of(lattice, lattice.arcScores(segmentScores, 0));

    double own = scored.score(reference, acousticScale);
    boolean lacking = !Paths.contains(lattice, reference);
    double total = lacking ? LogMath.add(rivals.logTotal(), own) : rivals.logTotal();
    double latticeShare = Math.exp(rivals.logTotal() - total);
    double[] posteriors = rivals.arcPosteriors();
    for (int arc = 0; arc < posteriors.length; arc++) posteriors[arc] *= latticeShare;
    occupancies.add(Side.DENOMINATOR, lattice, hmms, posteriors);
    BitSet dropped = droppedFrames(reference, hmms, occupancies);

    if (lacking) occupancies.add(Side.DENOMINATOR, reference, hmms, Math.exp(own - total));
    occupancies.add(Side.NUMERATOR, reference, hmms, 1);
    occupancies.drop(dropped);
    if (cancel) occupancies.cancel();
    return Objective.of(own - total, reference, lacking, rivals, dropped);
  }

  /** Each segment's scaled and boosted score. */
  double[] segmentScores(ScoredLattice scored, Alignment reference) {
    double[] scores = scored.segmentScores(acousticScale);
    if (boost != 0) addBoost(scores, scored.lattice().segments(), reference.framePhones());
    return scores;
  }

  private void addBoost(double[] scores, Segments segments, int[] referencePhones) {
    for (int segment = 0; segment < scores.length; segment++) {
      int phone = segments.phone()[segment];
      if (phone == Lexicon.SILENCE) continue;
      int errors = 0;
      for (int frame = segments.start()[segment], end = segments.end(segment);
          frame < end;
          frame++) {
        if (referencePhones[frame] != phone) errors++;
      }
      scores[segment] += boost * errors;
    }
  }

  /** The frames to drop, given the lattice's denominator occupancies. */
  BitSet droppedFrames(Alignment reference, HmmSet hmms, Occupancies rivals) {
    BitSet frames = new BitSet();
    if (!dropFrames) return frames;
    reference.forEachRun(
        (state, start, end) -> {
          for (int frame = start; frame < end; frame++) {
            if (rivals.get(Side.DENOMINATOR, frame, hmms.pdf(state)) == 0) frames.set(frame);
          }
        });
    return frames;
  }
}
