package org.latticework.recipe;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Shared;
import org.latticework.diagnostic.InputException;
import org.latticework.frontend.FrontEnd;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.search.Weights;
import org.latticework.store.Keyed;
import org.latticework.store.Model;
import org.latticework.store.ModelFile;
import org.latticework.store.PathSchemas;
import org.latticework.store.Provenance;
import org.latticework.store.Storage;
import org.latticework.store.StoredLexicon;
import org.latticework.store.Table;
import org.latticework.store.Utterance;
import org.latticework.training.FeatureChain;
import org.latticework.training.MlOptions;
import org.latticework.training.MlTraining;
import org.latticework.training.Vocabulary;
import org.latticework.transform.TransformedModel;

/** Trains the maximum-likelihood baseline, and aligns the training data with it. */
public final class MlStage implements Stage {
  static final String NAME = "train-ml";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int passes(Settings settings) {
    return MlTraining.jobs(options(settings));
  }

  static MlOptions options(Settings settings) {
    boolean words = settings.get(Keys.UNITS).equals("words");
    if (words && (settings.get(Keys.VTLN) || settings.get(Keys.SAT))) {
      throw new InputException(
          Keys.UNITS.name(),
          "whole-word HMMs cannot be adapted to speakers by ml.vtln or ml.sat",
          "Turn those off, or use phones.");
    }
    return new MlOptions(
        settings.get(Keys.PDFS),
        settings.get(Keys.GAUSSIANS),
        words ? 0 : settings.get(Keys.TREES),
        settings.get(Keys.ML_ITERATIONS),
        settings.get(Keys.ML_STATISTICS).equals("baum-welch"),
        settings.get(Keys.VTLN),
        settings.get(Keys.LDA),
        settings.get(Keys.SPLICE),
        settings.get(Keys.LDA_DIMENSION),
        settings.get(Keys.SAT),
        words
            ? new MlOptions.Words(settings.get(Keys.WORD_USES), settings.get(Keys.WORD_STATES))
            : null);
  }

  @Override
  public Optional<Map<String, String>> inputs(
      Storage storage, RunFolder folder, Settings settings) {
    return Optional.of(
        folder.fingerprints(
            List.of(
                DataSet.TRAIN.table(WorkFolder.UTTERANCES),
                WorkFolder.FRONT_END,
                StoredLexicon.FILE)));
  }

  @Override
  public List<String> outputs() {
    return DataSet.tables(
        List.of(DataSet.TRAIN),
        List.of(WorkFolder.ALIGNMENTS, WorkFolder.NORMALISED),
        RunFolder.ML_MODEL);
  }

  @Override
  public void work(Session session, RunFolder folder, Settings settings) {
    WorkFolder work = new WorkFolder(session.storage(), folder);
    DistributedPass pass = session.pass();
    Table<Utterance> table = work.utterances(DataSet.TRAIN);
    FrontEnd frontEnd = work.frontEnd();
    Lexicon lexicon = work.lexicon();
    try (FeatureChain features = new FeatureChain(pass, pass.rows(table));
        Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(lexicon))) {
      var draft =
          folder.draft(WorkFolder.ALIGNMENTS, DataSet.TRAIN, PathSchemas.ALIGNMENTS, Map.of());
      MlTraining.Result trained =
          new MlTraining(pass, features, vocabulary, draft, frontEnd, options(settings)).train();
      Table<Keyed<Alignment>> alignments = trained.aligned().alignments();
      Skips skips = new Skips(session, folder, NAME, settings);
      skips.add(
          DataSet.TRAIN.label(),
          trained.aligned().failed().stream().map(Skips::unaligned).toList(),
          alignments.rows());
      skips.finish();

      Provenance provenance = Provenance.now(work.trainingData(), null, settings.read());
      Model model =
          new Model(
              frontEnd,
              trained.normalisers(),
              TransformedModel.of(trained.model()),
              trained.lexicon(),
              null,
              Weights.DEFAULT,
              false,
              provenance);
      if (!model.normalisers().isEmpty()) {
        pass.store("store train", features.rows(), work.normalisedDraft(DataSet.TRAIN, model));
      }
      ModelFile.write(session.storage(), folder.file(RunFolder.ML_MODEL), model);
      folder
          .draft(
              WorkFolder.ALIGNMENTS,
              DataSet.TRAIN,
              PathSchemas.ALIGNMENTS,
              work.pathSources(DataSet.TRAIN, model))
          .commit(alignments.manifest().parts());
    }
  }
}
