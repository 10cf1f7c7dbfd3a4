package org.latticework.criterion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.Mixtures;
import org.latticework.lattice.Lattice;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.GaussianPosteriors;
import org.latticework.statistics.Moments;
import org.latticework.statistics.Occupancies;
import org.latticework.statistics.Side;

class MmiTest {
  private static final double SCALE = 0.2;

  @Property(tries = 300, seed = "1")
  void theObjectiveEqualsThatOfAllPaths(@ForAll long seed, @ForAll boolean boosted) {
    ToyExample example = ToyExample.of(seed);
    double boost = boosted ? 0.1 : 0;
    Objective objective = example.evaluate(new Mmi(SCALE, boost, true, false), new Occupancies());

    assertThat(objective.total())
        .isCloseTo(example.mmi(SCALE, boost), within(1e-4))
        .isLessThan(1e-6);
    assertThat(objective.withoutPath()).isEqualTo(example.paths().isEmpty() ? 1 : 0);
    assertThat(objective.withoutReference())
        .isEqualTo(example.paths().stream().anyMatch(example::isReference) ? 0 : 1);
  }

  @Property(tries = 100, seed = "2")
  void theStatisticsGiveTheGradientInEachMeanAndVariance(
      @ForAll long seed, @ForAll boolean cancel) {
    ToyExample example = ToyExample.of(seed);
    Mixtures mixtures = example.model().mixtures();
    GaussianMoments moments =
        example.accumulate(
            new Mmi(SCALE, 0.1, cancel, false),
            new GaussianMoments(mixtures, Side.NUMERATOR, Side.DENOMINATOR));
    for (int pdf = 0; pdf < ToyExample.PHONES; pdf++) {
      Gaussian old = mixtures.get(pdf).gaussians().get(0);
      Moments net =
          moments.get(Side.NUMERATOR, pdf, 0).add(moments.get(Side.DENOMINATOR, pdf, 0), -1);
      double mean = old.mean()[1];
      double variance = old.variance()[1];
      double scatter = net.sumOfSquares(1) - 2 * mean * net.sum(1) + mean * mean * net.count();

      assertThat(SCALE * (net.sum(1) - mean * net.count()) / variance)
          .isCloseTo(slope(example, pdf, 1e-5, 0), within(1e-4));
      assertThat(SCALE * (scatter / variance - net.count()) / variance / 2)
          .isCloseTo(slope(example, pdf, 0, 1e-5), within(2e-4));
    }
  }

  private static double slope(ToyExample example, int pdf, double meanStep, double varianceStep) {
    double difference = 0;
    for (int sign : new int[] {1, -1}) {
      Gaussian old = example.model().mixtures().get(pdf).gaussians().get(0);
      Gaussian moved = new Gaussian(old.mean().clone(), old.variance().clone());
      moved.mean()[1] += sign * meanStep;
      moved.variance()[1] += sign * varianceStep;
      difference += sign * example.with(pdf, 0, moved).mmi(SCALE, 0.1);
    }
    return difference / (2 * (meanStep + varianceStep));
  }

  @Property(tries = 200, seed = "3")
  void eachSideOccupiesEachFrameOnceUnlessItIsDropped(@ForAll long seed, @ForAll boolean drop) {
    ToyExample example = ToyExample.of(seed);
    Occupancies occupancies = new Occupancies();
    Objective objective = example.evaluate(new Mmi(SCALE, 0.1, false, drop), occupancies);
    int[] truth = example.reference().framePhones();
    int dropped = 0;
    for (int t = 0; t < truth.length; t++) {
      int frame = t;
      boolean kept =
          !drop || example.paths().stream().anyMatch(p -> p.framePhones()[frame] == truth[frame]);
      if (!kept) dropped++;
      for (Side side : List.of(Side.NUMERATOR, Side.DENOMINATOR)) {
        assertThat(
                IntStream.range(0, ToyExample.PHONES)
                    .mapToDouble(pdf -> occupancies.get(side, frame, pdf))
                    .sum())
            .isCloseTo(kept ? 1 : 0, within(1e-12));
      }
    }
    assertThat(objective.droppedFrames()).isEqualTo(dropped);
  }

  @Test
  void anEmptyLatticeContributesNothing() {
    ToyExample full = ToyExample.of(1);
    ToyExample example =
        new ToyExample(full.model(), full.features(), Lattice.empty(), full.reference());
    Occupancies occupancies = new Occupancies();
    Objective objective = example.evaluate(new Mmi(SCALE, 0.1, true, false), occupancies);

    assertThat(objective).isEqualTo(new Objective(0, 0, 25, 1, 1, 1, 0));
    assertThat(new GaussianPosteriors(occupancies, example.scorer(), Set.of(Side.values())).size())
        .isZero();
  }
}
