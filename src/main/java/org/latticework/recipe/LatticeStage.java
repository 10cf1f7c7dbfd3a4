package org.latticework.recipe;

import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.language.Grammar;
import org.latticework.lattice.Alignment;
import org.latticework.report.Figures;
import org.latticework.search.Pruning;
import org.latticework.search.Weights;
import org.latticework.store.Keyed;
import org.latticework.store.Model;
import org.latticework.store.PathSchemas;
import org.latticework.training.Decoding;
import org.latticework.training.LatticeQuality;
import org.latticework.training.Vocabulary;

/** Decodes with the ML model: the training data for its competitors, and dev to choose by. */
public final class LatticeStage implements Stage {
  static final String NAME = "lattices";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int passes(Settings settings) {
    return 2;
  }

  @Override
  public void work(Session session, RunFolder folder, Settings settings) {
    WorkFolder work = new WorkFolder(session.storage(), folder);
    Model model = work.mlModel();
    decode(session, work, model, DataSet.TRAIN, settings);
    if (work.has(DataSet.DEV)) decode(session, work, model, DataSet.DEV, settings);
    storeReferences(session, work, model, session.pass().rows(work.alignments(model)));
  }

  /** Makes the lattices of one set. */
  static void decode(
      Session session, WorkFolder work, Model model, DataSet set, Settings settings) {
    DistributedPass pass = session.pass();
    boolean training = set == DataSet.TRAIN;
    Grammar grammar =
        work.grammar(training ? WorkFolder.TRAINING_LM : WorkFolder.DECODING_LM, model.lexicon());
    Pruning pruning =
        new Pruning(
            settings.get(training ? Keys.LATTICE_SEARCH_BEAM : Keys.BEAM),
            settings.get(training ? Keys.LATTICE_MAX_ACTIVE : Keys.MAX_ACTIVE),
            settings.get(Keys.LATTICE_BEAM));
    try (Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(model.lexicon()))) {
      LatticeQuality quality =
          new Decoding(pass, vocabulary)
              .lattices(
                  pass.rows(work.scored(set, model)),
                  new Decoding.Search(model.trained(), null, grammar, Weights.DEFAULT, pruning),
                  work.folder()
                      .draft(
                          WorkFolder.LATTICES,
                          set,
                          PathSchemas.LATTICES,
                          work.latticeSources(set, model, grammar)))
              .quality();
      session.say(
          "%s: %s arcs a frame, oracle WER %s%s"
              .formatted(
                  set.label(),
                  Figures.fixed(quality.depth(), 1),
                  Figures.fixed(quality.oracleWer(), 2),
                  quality.empty() == 0 ? "" : ", " + quality.empty() + " with no path"));
    }
  }

  /** Makes the references from alignments, each of which must have a lattice. */
  static void storeReferences(
      Session session, WorkFolder work, Model model, Rows<Keyed<Alignment>> alignments) {
    Grammar unigram = work.grammar(WorkFolder.TRAINING_LM, model.lexicon());
    session
        .pass()
        .store(
            "references",
            alignments.map(row -> withLanguageScore(row, unigram)),
            work.folder()
                .draft(
                    WorkFolder.REFERENCES,
                    DataSet.TRAIN,
                    PathSchemas.ALIGNMENTS,
                    work.pathSources(DataSet.TRAIN, model)));
  }

  /** A reference competes with the lattice's paths, so it must be scored as they are. */
  private static Keyed<Alignment> withLanguageScore(Keyed<Alignment> row, Grammar grammar) {
    return new Keyed<>(row.id(), row.value().plusGraphScore(grammar.score(row.value().words())));
  }
}
