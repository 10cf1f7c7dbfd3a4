package org.latticework.recipe;

import java.util.Map;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.frontend.FrontEnd;
import org.latticework.language.Lexicon;
import org.latticework.search.Weights;
import org.latticework.store.Model;
import org.latticework.store.ModelFile;
import org.latticework.store.PathSchemas;
import org.latticework.store.Provenance;
import org.latticework.store.Table;
import org.latticework.store.Utterance;
import org.latticework.training.MlOptions;
import org.latticework.training.MlTraining;
import org.latticework.training.Vocabulary;

/** Trains the maximum-likelihood baseline, and aligns the training data with it. */
public final class MlStage implements Stage {
  static final String NAME = "train-ml";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int passes(Settings settings) {
    return MlTraining.passes(options(settings));
  }

  private static MlOptions options(Settings settings) {
    return new MlOptions(
        settings.get(Keys.PDFS),
        settings.get(Keys.GAUSSIANS),
        settings.get(Keys.TREES),
        settings.get(Keys.ML_ITERATIONS),
        settings.get(Keys.ML_STATISTICS).equals("baum-welch"));
  }

  @Override
  public void work(Session session, RunFolder folder, Settings settings) {
    WorkFolder work = new WorkFolder(session.storage(), folder);
    DistributedPass pass = session.pass();
    Table<Utterance> table = work.utterances(DataSet.TRAIN);
    FrontEnd frontEnd = work.frontEnd();
    Lexicon lexicon = work.lexicon();
    MlTraining.Result trained;
    try (Rows<Utterance> utterances = pass.rows(table).cached();
        Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(lexicon))) {
      var draft =
          folder.draft(WorkFolder.ALIGNMENTS, DataSet.TRAIN, PathSchemas.ALIGNMENTS, Map.of());
      trained =
          new MlTraining(pass, utterances, vocabulary, draft, options(settings))
              .train(frontEnd.dimension());
    }
    Skips skips = new Skips(session, folder, NAME, settings);
    skips.add(
        DataSet.TRAIN.label(),
        trained.unaligned().stream().map(Skips::unaligned).toList(),
        trained.alignments().rows());
    skips.finish();

    Provenance provenance = Provenance.now(table.fingerprint(), null, settings.read());
    Model model = new Model(frontEnd, lexicon, trained.model(), null, Weights.DEFAULT, provenance);
    ModelFile.write(session.storage(), folder.file(RunFolder.ML_MODEL), model);
    folder
        .draft(
            WorkFolder.ALIGNMENTS,
            DataSet.TRAIN,
            PathSchemas.ALIGNMENTS,
            work.pathSources(DataSet.TRAIN, model))
        .commit(trained.alignments().manifest().parts());
  }
}
