package org.latticework.scorespace.margin;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.latticework.acoustic.Gaussian;
import org.latticework.primitives.LogMath;
import org.latticework.primitives.Seeds;
import org.latticework.scorespace.features.Correction;
import org.latticework.statistics.Moments;
import org.latticework.transform.Matrices;

/**
 * The steps of Gibbs sampling for a Dirichlet-process mixture of SVMs (van Dalen et al. 2013,
 * equations 32 to 35). It is approximate: all slots are assigned at once, by the counts of the
 * sweep before; all that want a new expert share one; and an expert's weights are optimised, not
 * drawn.
 *
 * @param global the plain SVM, which is each expert's prior mean. Its gate is that of all the
 *     slots, and its count is the process's concentration.
 * @param c that of each expert's SVM
 */
public record InfiniteSvm(Expert global, double c, long seed) implements Serializable {
  /** What the gate of all the slots counts for in each expert's, in slots. */
  private static final double GATE_PRIOR = 50;

  private static final int CUTS = 40;
  private static final double TOLERANCE = 0.01;

  /** From the moments of all the slots' {@linkplain Expert#point points}. */
  public static InfiniteSvm of(
      Moments all, double[] weights, double concentration, double c, long seed) {
    double[] floor = new double[all.dimension()];
    Arrays.fill(floor, 1);
    return new InfiniteSvm(
        new Expert(concentration, all.gaussian().floored(floor), weights), c, seed);
  }

  /** Experts to start from, whose gates lie at random about the global one. */
  public List<Expert> start(int experts, double slots) {
    SplittableRandom random = Seeds.of(seed, "start");
    return Stream.generate(
            () -> new Expert(slots / experts, drawn(global.gate(), 1, random), global.weights()))
        .limit(experts)
        .toList();
  }

  /** Draws a slot's expert. The number after the last stands for a new one. */
  public int assign(Slot slot, List<Expert> experts, int sweep) {
    double[] point = Expert.point(slot, global.gate().dimension());
    double[] chances =
        Stream.concat(experts.stream(), Stream.of(global))
            .mapToDouble(
                each ->
                    each.logPrior(point)
                        + Math.log(Math.max(Double.MIN_NORMAL, each.posteriors(slot)[0])))
            .toArray();
    LogMath.toShares(chances);
    return Seeds.draw(chances, Seeds.of(seed + sweep, slot.id()));
  }

  /** The expert of some slots. */
  public Expert fit(List<Slot> slots, int sweep) {
    Moments moments =
        moments(slots, global.gate().dimension()).add(Moments.of(global.gate()), GATE_PRIOR);
    Gaussian gate =
        drawn(
            moments.gaussian(),
            moments.count(),
            Seeds.of(seed + sweep, "gate " + slots.get(0).id()));
    Correction prior = new Correction.Linear(global.weights());
    List<Slot> rest = slots.stream().map(slot -> slot.corrected(prior)).toList();
    Supplier<Direction.Linear> empty =
        () -> new Direction.Linear(new double[global.weights().length]);
    double[] weights =
        new CuttingPlanes<>(empty, correction -> MarginExample.cut(rest, correction, empty.get()))
            .solve(c, CUTS, TOLERANCE)
            .sum();
    Matrices.addTo(weights, global.weights(), 1);
    return new Expert(slots.size(), gate, weights);
  }

  /** Those of some slots' points. */
  public static Moments moments(Iterable<Slot> slots, int dimension) {
    Moments moments = new Moments(dimension);
    for (Slot slot : slots) {
      double[] point = Expert.point(slot, dimension);
      moments.merge(Moments.of(1, point, Arrays.stream(point).map(x -> x * x).toArray()));
    }
    return moments;
  }

  /** With a mean that is drawn from its posterior after so many slots. */
  private static Gaussian drawn(Gaussian gate, double count, SplittableRandom random) {
    double[] mean = gate.mean().clone();
    for (int d = 0; d < mean.length; d++) {
      mean[d] += random.nextGaussian() * Math.sqrt(gate.variance()[d] / count);
    }
    return gate.withMean(mean);
  }
}
