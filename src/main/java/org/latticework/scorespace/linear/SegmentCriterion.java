package org.latticework.scorespace.linear;

import org.latticework.acoustic.HmmSet;
import org.latticework.criterion.Accuracy;
import org.latticework.criterion.ApproximateAccuracy;
import org.latticework.criterion.Unit;
import org.latticework.lattice.ForwardBackward;
import org.latticework.lattice.Lattice;

/** What a log-linear model maximises, on the sums that train the HMMs too. */
public enum SegmentCriterion {
  /** The conditional likelihood of the right path (Ragni 2013, equation 5.25). */
  CML,
  /** The expected accuracy (5.35): MPE for phones, which is MWE for whole words. */
  MBR;

  private static final Accuracy ACCURACY = new ApproximateAccuracy(Unit.PHONE, 1, true);

  /** The value, the reference's phones, and the derivative in each segment's scaled score. */
  public Accuracy.Expected evaluate(Lesson lesson, double[] scores, HmmSet hmms) {
    Lattice lattice = lesson.lattice();
    if (this == MBR) return ACCURACY.expect(lattice, scores, lesson.reference(), hmms);
    ForwardBackward all = ForwardBackward.of(lattice, lattice.arcScores(scores, 0));
    double[] slopes = lattice.segmentSums(all.arcPosteriors(), -1);
    for (int segment : lesson.right()) slopes[segment]++;
    return new Accuracy.Expected(
        lesson.score(scores) - all.logTotal(), lesson.right().length, slopes);
  }
}
