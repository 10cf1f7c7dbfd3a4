package org.latticework.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.latticework.Toys;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.Mixture;
import org.latticework.acoustic.Mixtures;
import org.latticework.criterion.Criterion;
import org.latticework.criterion.Mmi;
import org.latticework.criterion.ToyExample;

class GaussianMomentsTest {
  private static final Criterion CRITERION = new Mmi(0.2, 0.1, true, false);

  @Property(tries = 100, seed = "1")
  void mergedMomentsEqualThePlainSumOverFrames(@ForAll long seed) {
    Random random = new Random(seed);
    AcousticModel model = Toys.monophones(random, ToyExample.PHONES);
    List<ToyExample> examples =
        Stream.generate(() -> ToyExample.of(random, model)).limit(4).toList();
    GaussianMoments merged =
        examples.stream()
            .map(
                example ->
                    example.accumulate(
                        CRITERION, new GaussianMoments(model.mixtures(), Side.values())))
            .reduce(GaussianMoments::merge)
            .orElseThrow();

    int pdf = random.nextInt(ToyExample.PHONES);
    Mixture mixture = model.mixtures().get(pdf);
    int g = random.nextInt(mixture.size());
    double[] expected = new double[3];
    for (ToyExample example : examples) {
      int[] phones = example.reference().framePhones();
      for (int t = 0; t < phones.length; t++) {
        if (phones[t] != pdf) continue;
        double share =
            Toys.density(mixture, g, example.features(), t)
                / Math.exp(Toys.logLikelihood(mixture, example.features(), t));
        for (int power = 0; power < 3; power++) {
          expected[power] += share * Math.pow(example.features().get(t, 2), power);
        }
      }
    }
    Moments found = merged.get(Side.REFERENCE, pdf, g);
    assertThat(new double[] {found.count(), found.sum(2), found.sumOfSquares(2)})
        .containsExactly(expected, within(1e-4));
  }

  @Test
  void momentsOfAnotherShapeDoNotMerge() {
    Mixtures mixtures = Toys.mixtures(new Random(1), 3);
    GaussianMoments moments = new GaussianMoments(mixtures, Side.NUMERATOR);

    assertThatThrownBy(() -> moments.merge(new GaussianMoments(mixtures, Side.values())))
        .hasMessageContaining("different");
    assertThatThrownBy(
            () ->
                moments.merge(new GaussianMoments(Toys.mixtures(new Random(1), 4), Side.NUMERATOR)))
        .hasMessageContaining("different");
  }
}
