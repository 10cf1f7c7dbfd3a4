package org.latticework.sequence;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.language.Lexicon;
import org.latticework.language.NgramCompiler;
import org.latticework.lattice.Alignment;
import org.latticework.sequence.data.Labeller;
import org.latticework.store.AcousticEntries;
import org.latticework.store.Entries;
import org.latticework.store.Keyed;
import org.latticework.store.Table;
import org.latticework.store.Utterance;
import org.latticework.training.FeatureChain;
import org.latticework.training.MlOptions;
import org.latticework.training.MlPasses;
import org.latticework.training.MlTraining;
import org.latticework.training.Vocabulary;

/**
 * Trains a {@link GmmLabeller} as any ML model is trained: from a flat start, on the order of the
 * labels alone.
 */
public final class GmmTraining {
  private GmmTraining() {}

  /** The sequences must be speech. The draft takes the alignments on the way. */
  public static LabellerMethod of(MlOptions options, Table.Draft<Keyed<Alignment>> draft) {
    return (data, course) ->
        course.iterate(
            new Labeller.Blank(),
            from -> {
              DistributedPass pass = data.pass();
              int silence = Lexicon.SILENCE;
              Lexicon lexicon = GmmLabeller.lexicon(data.labels(), silence);
              Rows<Utterance> utterances =
                  data.rows()
                      .map(
                          row ->
                              new Utterance(
                                  row.id(),
                                  row.speaker(),
                                  GmmLabeller.words(row.labels(), silence),
                                  0,
                                  row.frames()));
              Entries entries = Entries.of(Map.of());
              try (FeatureChain features = new FeatureChain(pass, utterances);
                  Shared<Vocabulary> vocabulary = pass.share(new Vocabulary(lexicon))) {
                AcousticEntries.put(
                    new MlTraining(
                            pass,
                            features,
                            vocabulary,
                            draft,
                            requireNonNull(data.domain().frontEnd()),
                            options)
                        .train()
                        .model(),
                    entries);
              }
              NgramCompiler compiler = new NgramCompiler(lexicon);
              MlPasses.bigrams(pass, utterances.map(Utterance::words), lexicon)
                  .bigram(lexicon, compiler);
              course.count(0);
              return new GmmLabeller(data.labels(), silence, entries.all(), compiler.compile());
            });
  }
}
