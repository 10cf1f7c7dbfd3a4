package org.latticework.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.latticework.Toys;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.BlockScorer;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Mixture;
import org.latticework.acoustic.Topology;
import org.latticework.frontend.Features;
import org.latticework.language.Lexicon;
import org.latticework.language.Pronunciation;
import org.latticework.statistics.MlStatistics;
import org.latticework.update.MlUpdate;

class BaumWelchTest {
  @Property(tries = 5, seed = "1")
  void theLikelihoodOfAllPathsNeverFalls(@ForAll long seed) {
    Lexicon lexicon =
        Lexicon.of(
            List.of(
                new Pronunciation("a", List.of("P", "Q"), 1),
                new Pronunciation("b", List.of("R"), 1)));
    int[] words = lexicon.encode(List.of("a", "b", "a", "a", "b"));
    Random random = new Random(seed);
    List<Features> data = Stream.generate(() -> Toys.features(random, 60)).limit(10).toList();
    HmmSet hmms =
        HmmSet.monophones(Collections.nCopies(lexicon.phones().size(), Topology.chain(1)));
    AcousticModel model =
        new AcousticModel(
            hmms,
            Toys.mixtures(random, hmms.stateCount())
                .map(pdf -> Mixture.of(Toys.gaussian(new Random(seed + pdf)))));
    List<Double> likelihoods = new ArrayList<>();
    for (int iteration = 0; iteration < 8; iteration++) {
      MlStatistics sums = new MlStatistics(model);
      BaumWelch paths = new BaumWelch(model.hmms(), new LexiconTree(lexicon));
      for (Features each : data) {
        sums.add(model.hmms(), new BlockScorer(model.mixtures(), each), paths, words);
      }
      assertThat(sums.frames()).isEqualTo(600);
      likelihoods.add(sums.logLikelihoodPerFrame());
      model = MlUpdate.apply(model, sums);
    }

    assertThat(likelihoods).isSorted().doesNotHaveDuplicates();
  }
}
