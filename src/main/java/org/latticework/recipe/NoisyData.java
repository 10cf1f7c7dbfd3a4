package org.latticework.recipe;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.diagnostic.InputException;
import org.latticework.frontend.FrontEnd;
import org.latticework.primitives.Seeds;
import org.latticework.report.Figures;
import org.latticework.scorespace.noise.Condition;
import org.latticework.scorespace.noise.Mixer;
import org.latticework.search.Weights;
import org.latticework.store.Model;
import org.latticework.store.ModelFile;
import org.latticework.store.PathSchemas;
import org.latticework.store.Provenance;
import org.latticework.store.Recording;
import org.latticework.store.StoredLexicon;
import org.latticework.store.Utterance;
import org.latticework.training.FeatureChain;
import org.latticework.training.FeatureExtraction;
import org.latticework.training.MlOptions;
import org.latticework.training.MlTraining;
import org.latticework.training.SignalKind;
import org.latticework.training.Vocabulary;
import org.latticework.transform.TransformedModel;

/** The steps that make the noisy copies of a run folder's sets, and their features. */
record NoisyData(Session session, WorkFolder work) {
  /** The copies, under the ML model's front end. */
  static final String NOISY = "noisy";

  /** The same, less each speaker's mean, for the multi-condition model. */
  static final String CENTRED = "noisy-centred";

  static final String MULTI_MODEL = "robust/multi.model";

  /** All the noises that a run reads. */
  static List<String> kinds(Settings settings) {
    return Stream.concat(
            settings.get(NoiseKeys.KINDS).stream(), settings.get(NoiseKeys.UNSEEN).stream())
        .distinct()
        .toList();
  }

  Step mix(Settings recipe) {
    return new Step(
        "noise",
        9,
        DataSet.tables(DataSet.ALL, List.of(WorkFolder.RECORDINGS), WorkFolder.FRONT_END),
        Map.of("the noise", Noises.fingerprint(session.storage(), kinds(recipe.unread()))),
        DataSet.tables(DataSet.ALL, List.of(NOISY)),
        settings -> {
          for (DataSet set : DataSet.ALL) {
            if (work.has(set)) {
              mix(set, settings);
            } else {
              work.folder().dropTable(NOISY, set);
            }
          }
        });
  }

  /** The test set has a clean copy too, which is reported apart. */
  private void mix(DataSet set, Settings settings) {
    DistributedPass pass = session.pass();
    FrontEnd frontEnd = work.frontEnd();
    List<Double> snrs = settings.get(set == DataSet.TRAIN ? NoiseKeys.TRAIN_SNRS : NoiseKeys.SNRS);
    if (set == DataSet.TEST) {
      snrs = Stream.concat(snrs.stream(), Stream.of(Condition.CLEAN.snr())).distinct().toList();
    }
    int rate = SignalKind.of(frontEnd).sampleRate();
    if (rate == 0 && snrs.stream().anyMatch(Double::isFinite)) {
      throw new InputException(
          Keys.TRAIN.name(),
          "the corpus has features, but noise is added to audio",
          "Give the audio.");
    }
    Mixer mixer =
        new Noises(session, rate, pass.rows(work.recordings(DataSet.TRAIN)), settings)
            .mixer(
                set == DataSet.TEST ? kinds(settings) : settings.get(NoiseKeys.KINDS),
                snrs,
                false,
                Seeds.of(settings.get(Keys.SEED), set.label()).nextLong());
    try (Shared<Mixer> shared = pass.share(mixer);
        FeatureExtraction extraction =
            new FeatureExtraction(
                pass, Noises.copies(pass.rows(work.recordings(set)), shared), frontEnd)) {
      long copies =
          pass.store(
                  "features of " + set.label(),
                  extraction.utterances(frontEnd),
                  work.folder().draft(NOISY, set, Utterance.SCHEMA, Map.of()))
              .rows();
      session.say(
          "%s: %s%s"
              .formatted(
                  set.label(),
                  Figures.count(copies, "utterance"),
                  mixer.noises().isEmpty()
                      ? ""
                      : ", with " + String.join(", ", mixer.noises().keySet())));
    }
  }

  /** Multi-condition training. It gets the mean subtraction that VTS must do without. */
  Step multi(Settings recipe) {
    return new Step(
        "train-multi",
        MlTraining.jobs(MlStage.options(recipe.unread())) + 6,
        DataSet.tables(DataSet.ALL, List.of(NOISY), StoredLexicon.FILE),
        DataSet.tables(DataSet.ALL, List.of(CENTRED, "noisy-alignments"), MULTI_MODEL),
        settings -> {
          DistributedPass pass = session.pass();
          FrontEnd frontEnd = centre();
          try (FeatureChain features = new FeatureChain(pass, rows(CENTRED, DataSet.TRAIN));
              Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(work.lexicon()))) {
            var draft =
                work.folder()
                    .draft("noisy-alignments", DataSet.TRAIN, PathSchemas.ALIGNMENTS, Map.of());
            MlOptions options =
                MlStage.options(settings).forCopies(settings.get(NoiseKeys.TRAIN_SNRS).size());
            MlTraining.Result trained =
                new MlTraining(pass, features, vocabulary, draft, frontEnd, options).train();
            ModelFile.write(
                session.storage(),
                work.folder().file(MULTI_MODEL),
                new Model(
                    frontEnd,
                    List.of(),
                    TransformedModel.of(trained.model()),
                    trained.lexicon(),
                    null,
                    Weights.DEFAULT,
                    false,
                    Provenance.now(work.trainingData(), null, settings.read())));
          }
        });
  }

  private FrontEnd centre() {
    DistributedPass pass = session.pass();
    FrontEnd frontEnd = work.frontEnd();
    int statics = frontEnd.baseDimension();
    for (DataSet set : DataSet.ALL.stream().filter(work::has).toList()) {
      Rows<Recording> base =
          rows(NOISY, set)
              .map(
                  row ->
                      new Recording(
                          row.id(), row.speaker(), row.words(), 0, row.features().first(statics)));
      try (FeatureExtraction extraction = new FeatureExtraction(pass, base, frontEnd)) {
        if (frontEnd.prior() == null) {
          frontEnd = frontEnd.withPrior(new FrontEnd.MeanPrior(extraction.globalMean(), 0, null));
        }
        pass.store(
            "centre " + set.label(),
            extraction.utterances(frontEnd),
            work.folder().draft(CENTRED, set, Utterance.SCHEMA, Map.of()));
      }
    }
    return frontEnd;
  }

  Rows<Utterance> rows(String kind, DataSet set) {
    return session.pass().rows(work.folder().table(kind, set, Utterance.SCHEMA, "run"));
  }
}
