package org.latticework.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.latticework.KaldiFixture;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Mixtures;
import org.latticework.acoustic.Topology;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.Moments;
import org.latticework.statistics.Side;
import org.latticework.transform.TransformedModel;
import org.latticework.update.Ebw;

/** One update with Kaldi's settings, from Kaldi's accumulators, against Kaldi's new model. */
class KaldiUpdateTest {
  private static final String KALDI =
      "ebw.d-rule=kaldi,ebw.weight-rule=kaldi,ebw.floor=none,ebw.tau=0,";

  private static Mixtures update(String statistics, String keys) throws IOException {
    Mixtures start = KaldiFixture.mixtures("model/final.mdl.txt");
    GaussianMoments moments = new GaussianMoments(start, Side.values());
    add(moments, Side.NUMERATOR, statistics + ".num");
    add(moments, Side.DENOMINATOR, statistics + ".den");
    add(moments, Side.REFERENCE, "mmi-nocancel.num");
    HmmSet hmms = HmmSet.monophones(Collections.nCopies(start.pdfCount(), Topology.chain(1)));
    TransformedModel model = TransformedModel.of(new AcousticModel(hmms, start));
    Settings settings = Contender.parse("kaldi:" + KALDI + keys, "test").over(new Settings());
    return MethodSettings.model(settings, new Ebw(), 1)
        .propose(model, moments)
        .options()
        .get(0)
        .change()
        .apply(model)
        .mixtures();
  }

  private static void add(GaussianMoments moments, Side side, String name) throws IOException {
    List<List<Moments>> pdfs = KaldiFixture.moments("acc/" + name + ".acc.txt");
    for (int pdf = 0; pdf < pdfs.size(); pdf++) {
      for (int g = 0; g < pdfs.get(pdf).size(); g++)
        moments.add(side, pdf, g, pdfs.get(pdf).get(g));
    }
  }

  @Test
  void meansAndVariancesAreKaldis() throws IOException {
    List<Gaussian> ours = update("mmi", "ebw.ml-tau=100").gaussians();
    List<Gaussian> kaldi = KaldiFixture.mixtures("update/mmi.E2.ismooth100.mdl.txt").gaussians();
    for (int g = 0; g < kaldi.size(); g++) {
      for (int d = 0; d < KaldiFixture.DIMENSION; d++) {
        double variance = kaldi.get(g).variance()[d];
        assertThat(ours.get(g).mean()[d])
            .isCloseTo(kaldi.get(g).mean()[d], within(2e-5 * Math.sqrt(variance)));
        assertThat(ours.get(g).variance()[d]).isCloseTo(variance, within(5e-4 * variance));
      }
    }
  }
}
