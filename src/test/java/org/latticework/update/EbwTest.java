package org.latticework.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.latticework.KaldiFixture;
import org.latticework.Toys;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.Mixtures;
import org.latticework.criterion.Mmi;
import org.latticework.criterion.ToyExample;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.Moments;
import org.latticework.statistics.Side;

class EbwTest {
  private static final EbwWeights WEIGHTS = new EbwWeights(10);

  static Moments frames(Random random, int count) {
    Moments moments = new Moments(Toys.DIMENSION);
    moments.add(Toys.features(random, count), 0, count);
    return moments;
  }

  /** Kaldi finds Dmin in steps of 10%, so only Gaussians that Dmin does not limit can agree. */
  @Test
  void theUpdateIsKaldis() throws IOException {
    Mixtures before = KaldiFixture.mixtures("model/final.mdl.txt");
    Mixtures kaldi = KaldiFixture.mixtures("update/mmi.E2.mdl.txt");
    List<List<Moments>> numerator = KaldiFixture.moments("acc/mmi.num.acc.txt");
    List<List<Moments>> denominator = KaldiFixture.moments("acc/mmi.den.acc.txt");
    int compared = 0;
    for (int pdf = 0; pdf < before.pdfCount(); pdf++) {
      for (int g = 0; g < before.get(pdf).size(); g++) {
        Gaussian old = before.get(pdf).gaussians().get(g);
        Moments num = numerator.get(pdf).get(g);
        Moments den = denominator.get(pdf).get(g);
        if (den.count() < 0.1 || Ebw.leastD(old, num.copy().add(den, -1)) > den.count()) continue;
        Gaussian ours = new Ebw(2, 0, 0, WEIGHTS).update(old, num, den);
        Gaussian theirs = kaldi.get(pdf).gaussians().get(g);
        for (int d = 0; d < ours.dimension(); d++) {
          assertThat(ours.mean()[d])
              .isCloseTo(theirs.mean()[d], within(2e-5 * Math.sqrt(theirs.variance()[d])));
          assertThat(ours.variance()[d]).isCloseTo(theirs.variance()[d], withinPercentage(5e-2));
        }
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(5);
  }

  @Property(tries = 200, seed = "1")
  void aVarianceReachesZeroAtDmin(@ForAll long seed) {
    Random random = new Random(seed);
    Gaussian old = Toys.gaussian(random);
    Moments difference =
        frames(random, 1 + random.nextInt(9)).add(frames(random, 1 + random.nextInt(9)), -1);
    double least = Ebw.leastD(old, difference);
    DoubleUnaryOperator smallestVariance =
        d ->
            Arrays.stream(difference.copy().add(Moments.of(old), d).gaussian().variance())
                .min()
                .orElseThrow();

    assertThat(smallestVariance.applyAsDouble(least)).isCloseTo(0, within(1e-7));
    assertThat(
            DoubleStream.of(1e-3, 1, 100).map(more -> smallestVariance.applyAsDouble(least + more)))
        .allMatch(v -> v > 0);
  }

  @Test
  void withNoDenominatorAndNoSmoothingItIsMaximumLikelihood() {
    Random random = new Random(1);
    Moments data = frames(random, 500);
    Gaussian updated =
        new Ebw(2, 0, 0, WEIGHTS).update(Toys.gaussian(random), data, new Moments(Toys.DIMENSION));

    assertThat(updated.mean()).containsExactly(data.gaussian().mean(), within(1e-12));
    assertThat(updated.variance()).containsExactly(data.gaussian().variance(), within(1e-12));
  }

  @Test
  void equalSidesOrNoDataChangeNothing() {
    Random random = new Random(2);
    Gaussian old = Toys.gaussian(random);
    for (Moments both : List.of(frames(random, 20), new Moments(Toys.DIMENSION))) {
      Gaussian updated = new Ebw(2, 0, 0, WEIGHTS).update(old, both, both);
      assertThat(updated.mean()).containsExactly(old.mean(), within(1e-12));
      assertThat(updated.variance()).containsExactly(old.variance(), within(1e-12));
    }
  }

  @Test
  void endlessSmoothingGivesTheMaximumLikelihoodEstimate() {
    ToyExample example = ToyExample.of(3);
    Ebw ebw = new Ebw(2, 0, 1e12, WEIGHTS);
    GaussianMoments moments =
        example.accumulate(new Mmi(0.2, 0, true, false), ebw.newStatistics(example.model()));
    int pdf = example.reference().phone(0);

    assertThat(ebw.apply(example.model(), moments).mixtures().get(pdf).gaussians().get(0).mean())
        .containsExactly(moments.get(Side.REFERENCE, pdf, 0).gaussian().mean(), within(1e-8));
  }

  @Property(tries = 100, seed = "2")
  void aShortStepRaisesTheObjective(@ForAll long seed) {
    ToyExample example = ToyExample.of(seed);
    Ebw ebw = new Ebw(2, 500, 0, new EbwWeights(500));
    GaussianMoments moments =
        example.accumulate(new Mmi(0.2, 0.1, true, false), ebw.newStatistics(example.model()));
    double before = example.mmi(0.2, 0.1);
    double after = example.with(ebw.apply(example.model(), moments).mixtures()).mmi(0.2, 0.1);

    assertThat(after).isGreaterThan(before < -0.01 ? before : before - 1e-9);
  }

  @Property(tries = 100, seed = "3")
  void theWeightsEndAtTheStationaryPointOfTheirAuxiliaryFunction(@ForAll long seed) {
    Random random = new Random(seed);
    double[] old = Toys.distribution(random, 4);
    double[] numerator = random.doubles(4, 20, 50).toArray();
    double[] denominator = random.doubles(4, 0, 10).toArray();
    double[] weights = new EbwWeights(0).update(old, numerator, denominator);
    double[] slopes =
        IntStream.range(0, 4)
            .mapToDouble(m -> numerator[m] / weights[m] - denominator[m] / old[m])
            .toArray();

    assertThat(Arrays.stream(weights).sum()).isCloseTo(1, within(1e-12));
    for (double slope : slopes) assertThat(slope).isCloseTo(slopes[0], within(1e-6));
  }
}
