package org.latticework.training;

import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.BlockScorer;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.language.Lexicon;
import org.latticework.lattice.ScoredLattice;

/**
 * Judges models by rescoring the lattices of held-out utterances, at a small part of a decode's
 * cost.
 */
public record DevSet(DistributedPass pass, Rows<Decoded> lattices, Shared<Vocabulary> vocabulary) {

  /** One pass over the dev lattices. */
  public DevScore score(AcousticModel candidate) {
    Shared<Vocabulary> known = vocabulary;
    return pass.reduce(
        "rescore dev",
        lattices,
        candidate,
        (model, rows) -> {
          Lexicon lexicon = known.get().lexicon();
          DevScore sum = DevScore.empty();
          for (Decoded row : rows) {
            BlockScorer scorer = new BlockScorer(model.mixtures(), row.utterance().features());
            ScoredLattice scored = new ScoredLattice(row.lattice(), model.hmms(), scorer);
            int[] reference = lexicon.encode(row.utterance().words());
            sum = sum.plus(DevScore.of(scored, reference, lexicon.unknown()));
          }
          return sum;
        },
        DevScore::plus);
  }
}
