package org.latticework.acoustic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.latticework.KaldiFixture;
import org.latticework.Toys;
import org.latticework.frontend.Features;

class FrameScoresTest {

  @Test
  void logLikelihoodsAreKaldis() throws IOException {
    Mixtures mixtures = KaldiFixture.mixtures("model/final.mdl.txt");
    Map<String, Features> features = KaldiFixture.archive("feats/final.ark");
    Map<String, Features> expected = KaldiFixture.archive("like/pdf-loglikes.two.txt");

    assertThat(expected).hasSize(2);
    expected.forEach(
        (id, kaldi) -> {
          FrameScores scores = new FrameScores(new BlockScorer(mixtures, features.get(id)));
          float[] ours = new float[kaldi.values().length];
          for (int i = 0; i < ours.length; i++) {
            ours[i] = scores.get(i / kaldi.dimension(), i % kaldi.dimension());
          }
          assertThat(ours).containsExactly(kaldi.values(), within(6e-3f));
        });
  }

  @Property(tries = 50, seed = "1")
  void runsThatOverlapInAnyOrderHaveTheSumsOfTheirFrames(@ForAll long seed) {
    Random random = new Random(seed);
    Mixtures mixtures = Toys.mixtures(random, 40);
    Features features = Toys.features(random, 70);
    ScoredCells cells = new BlockScorer(mixtures, features).cells();
    for (int round = 0; round < 3; round++) { // later rounds find some of their cells scored
      Runs runs = new Runs(0);
      for (int run = 0; run < 40; run++) {
        int start = random.nextInt(70);
        runs.add(random.nextInt(40), start, start + random.nextInt(71 - start));
      }
      double[] sums = cells.sums(runs);
      for (int run = 0; run < sums.length; run++) {
        Mixture mixture = mixtures.get(runs.pdf(run));
        assertThat(sums[run])
            .isCloseTo(
                IntStream.range(runs.start(run), runs.end(run))
                    .mapToDouble(t -> Toys.logLikelihood(mixture, features, t))
                    .sum(),
                within(2e-4));
      }
    }
  }

  @Test
  void featuresOfAnotherDimensionAreRefused() {
    assertThatThrownBy(
            () ->
                new BlockScorer(Toys.mixtures(new Random(1), 1), new Features(1, 2, new float[2])))
        .hasMessageContaining("dimension 2");
  }
}
