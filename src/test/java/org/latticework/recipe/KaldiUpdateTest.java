package org.latticework.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latticework.SharedData;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Mixtures;
import org.latticework.acoustic.Topology;
import org.latticework.formats.LocalFiles;
import org.latticework.formats.kaldi.KaldiAccumulators;
import org.latticework.formats.kaldi.KaldiModel;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.MlStatistics;
import org.latticework.statistics.Moments;
import org.latticework.statistics.Side;
import org.latticework.transform.TransformedModel;
import org.latticework.update.Ebw;
import org.latticework.update.MlUpdate;

/** One update with Kaldi's settings, from Kaldi's accumulators, against Kaldi's new model. */
class KaldiUpdateTest {
  private static final String KALDI = "ebw.d-rule=kaldi ebw.weight-rule=kaldi ebw.floor=none ";

  private final Mixtures start = read("model/final.mdl");
  private final AcousticModel acoustic =
      new AcousticModel(
          HmmSet.monophones(Collections.nCopies(start.pdfCount(), Topology.chain(1))), start);

  private static Mixtures read(String name) {
    return KaldiModel.read(new LocalFiles(), SharedData.path("kaldi-an4/" + name).toString())
        .mixtures();
  }

  private static void add(GaussianMoments moments, Side side, String name) {
    List<List<Moments>> pdfs = KaldiAccumulators.read("acc/" + name + ".acc");
    for (int pdf = 0; pdf < pdfs.size(); pdf++) {
      for (int g = 0; g < pdfs.get(pdf).size(); g++) {
        moments.add(side, pdf, g, pdfs.get(pdf).get(g));
      }
    }
  }

  /** Those that a model was made from, by the first part of its name. */
  private GaussianMoments moments(String name) {
    String criterion = name.substring(0, name.indexOf('.'));
    GaussianMoments moments = new GaussianMoments(start, Side.values());
    add(moments, Side.NUMERATOR, criterion + ".num");
    add(moments, Side.DENOMINATOR, criterion + ".den");
    add(moments, Side.REFERENCE, criterion.equals("mmi-nocancel") ? "mmi-nocancel.num" : "ml");
    return moments;
  }

  private Mixtures update(String name, String keys) {
    TransformedModel model = TransformedModel.of(acoustic);
    Settings settings = Contender.parse("kaldi: " + KALDI + keys, "test").over(new Settings());
    return MethodSettings.model(settings, new Ebw(), 1)
        .propose(model, moments(name))
        .options()
        .get(0)
        .change()
        .apply(model)
        .mixtures();
  }

  private static void assertClose(Gaussian ours, Gaussian kaldi) {
    for (int d = 0; d < kaldi.dimension(); d++) {
      double variance = kaldi.variance()[d];
      assertThat(ours.mean()[d]).isCloseTo(kaldi.mean()[d], within(2e-5 * Math.sqrt(variance)));
      assertThat(ours.variance()[d]).isCloseTo(variance, within(5e-4 * variance));
    }
  }

  private static void assertCloseGaussians(Mixtures ours, Mixtures kaldi) {
    assertThat(ours.gaussians()).zipSatisfy(kaldi.gaussians(), KaldiUpdateTest::assertClose);
  }

  private static void assertCloseWeights(Mixtures ours, Mixtures kaldi) {
    for (int pdf = 0; pdf < kaldi.pdfCount(); pdf++) {
      for (int g = 0; g < kaldi.get(pdf).size(); g++) {
        assertThat(ours.get(pdf).weights()[g])
            .isCloseTo(kaldi.get(pdf).weights()[g], withinPercentage(1e-3));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "mmi-nocancel.E2, ebw.tau=0",
    "mmi-nocancel.E2.ismooth100, ebw.tau=0 ebw.ml-tau=100",
    "mmi.E2.ismooth100, ebw.tau=0 ebw.ml-tau=100",
    "bmmi.E2.ismooth100, ebw.tau=0 ebw.ml-tau=100",
    "mpe.E2.ismooth100, ebw.tau=0 ebw.ml-tau=100",
    "mmi.E2.modeltau400, ebw.tau=400",
    "bmmi.E2.modeltau400, ebw.tau=400"
  })
  void meansAndVariancesAreKaldis(String name, String keys) {
    assertCloseGaussians(update(name, keys), read("update/" + name + ".mdl"));
  }

  /** With no smoothing, rounding decides the Gaussians that cancellation left almost no count. */
  @ParameterizedTest
  @ValueSource(strings = {"mmi.E2", "bmmi.E2"})
  void soAreTheUnsmoothedOnesThatHaveCompetitors(String name) {
    List<Gaussian> ours = update(name, "ebw.tau=0").gaussians();
    List<Gaussian> kaldi = read("update/" + name + ".mdl").gaussians();
    List<Moments> rivals = moments(name).all(Side.DENOMINATOR);

    assertThat(IntStream.range(0, ours.size()).filter(g -> rivals.get(g).count() >= 0.1))
        .hasSizeGreaterThan(ours.size() / 2)
        .allSatisfy(g -> assertClose(ours.get(g), kaldi.get(g)));
  }

  @ParameterizedTest
  @CsvSource({"mmi, 0", "mmi, 10", "bmmi, 0", "bmmi, 10"})
  void weightsAreKaldis(String criterion, int tau) {
    String name = criterion + ".weights-tau" + tau;
    assertCloseWeights(update(name, "ebw.weight-tau=" + tau), read("update/" + name + ".mdl"));
  }

  @Test
  void theMaximumLikelihoodMixturesAreKaldis() {
    MlStatistics statistics = new MlStatistics(acoustic);
    add(statistics.moments(), Side.NUMERATOR, "ml");
    double[] kaldisFloor = DoubleStream.generate(() -> 1e-3).limit(start.dimension()).toArray();
    Mixtures floored =
        new Mixtures(
            IntStream.range(0, start.pdfCount()).mapToObj(start::get).toList(), kaldisFloor);
    Mixtures ours = MlUpdate.apply(acoustic.withMixtures(floored), statistics).mixtures();

    assertCloseGaussians(ours, read("update/ml.mdl"));
    assertCloseWeights(ours, read("update/ml.mdl"));
  }
}
