package org.latticework.update;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.Mixture;
import org.latticework.acoustic.Mixtures;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.Moments;
import org.latticework.statistics.Side;
import org.latticework.transform.TransformedModel;

/**
 * Updates every Gaussian by a rule, and the weights. Taking several steps on the same statistics,
 * each from the last, is recursive EBW (Hsiao 2012, equations 4.26 and 4.27); D is found anew for
 * each.
 *
 * @param mlTau I-smoothing towards the maximum-likelihood estimate (Povey 2004, 4.3.3), in frames
 * @param steps M; 0 to offer each number of steps that is safe
 */
public record ModelUpdate(
    GaussianRule rule, Damping damping, double mlTau, EbwWeights weights, int steps)
    implements Update<GaussianMoments> {
  private static final int MOST_STEPS = 8;
  private static final int USUAL_STEPS = 2;

  /** Once Dmin sets D for this share of the Gaussians, variances are collapsing. */
  private static final double MOST_AT_THE_LIMIT = 0.12;

  @Override
  public Blank<GaussianMoments> statistics(TransformedModel model) {
    Side[] sides = mlTau > 0 ? Side.values() : new Side[] {Side.NUMERATOR, Side.DENOMINATOR};
    return new GaussianMoments(model.mixtures(), sides)::emptyCopy;
  }

  @Override
  public boolean accumulatesAcrossModels() {
    return true;
  }

  @Override
  public Proposal propose(TransformedModel model, GaussianMoments moments) {
    Mixtures start = model.mixtures();
    Mixtures current =
        start.map(pdf -> new Mixture(newWeights(start, moments, pdf), start.get(pdf).gaussians()));
    List<Proposal.Option> options = new ArrayList<>();
    for (int step = 1; step <= (steps > 0 ? steps : MOST_STEPS); step++) {
      AtomicInteger atTheLimit = new AtomicInteger();
      Mixtures last = current;
      Mixtures next = last.map(pdf -> step(last, moments, pdf, atTheLimit));
      if (steps == 0 && step > 1 && atTheLimit.get() > MOST_AT_THE_LIMIT * next.gaussianCount()) {
        break;
      }
      if (steps == 0 || step == steps) {
        options.add(new Proposal.Option(step, any -> any.with(next)));
      }
      current = next;
    }
    return new Proposal("M-steps", options, Math.min(USUAL_STEPS, options.size()) - 1);
  }

  private double[] newWeights(Mixtures old, GaussianMoments moments, int pdf) {
    return weights.update(
        old.get(pdf).weights(),
        moments.counts(Side.NUMERATOR, pdf),
        moments.counts(Side.DENOMINATOR, pdf));
  }

  private Mixture step(Mixtures old, GaussianMoments moments, int pdf, AtomicInteger atTheLimit) {
    List<Gaussian> gaussians = new ArrayList<>();
    for (Gaussian gaussian : old.get(pdf).gaussians()) {
      int g = gaussians.size();
      Moments denominator = moments.get(Side.DENOMINATOR, pdf, g);
      Moments difference = moments.get(Side.NUMERATOR, pdf, g).add(denominator, -1);
      if (mlTau > 0) {
        Moments ml = moments.get(Side.REFERENCE, pdf, g);
        if (ml.count() > 0) difference.add(ml, mlTau / ml.count());
      }
      double d = damping.d(gaussian, difference, denominator.count());
      if (d > damping.usual(denominator.count())) atTheLimit.incrementAndGet();
      gaussians.add(rule.step(gaussian, difference, d).map(old::floored).orElse(gaussian));
    }
    return new Mixture(old.get(pdf).weights(), gaussians);
  }
}
