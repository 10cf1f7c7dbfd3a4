package org.latticework.training;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.latticework.acoustic.AcousticModel;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.language.Grammar;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.search.Decoder;
import org.latticework.search.Pruning;
import org.latticework.search.Weights;
import org.latticework.store.Keyed;
import org.latticework.store.Table;
import org.latticework.store.Utterance;

/** Decodes utterances, to lattices or to their best paths. Each method is one pass. */
public record Decoding(DistributedPass pass, Shared<Vocabulary> vocabulary) {

  /** All that decides a search's result, the lexicon apart. */
  public record Search(AcousticModel model, Grammar grammar, Weights weights, Pruning pruning)
      implements Serializable {
    private Decoder decoder(Vocabulary vocabulary) {
      return new Decoder(model, vocabulary.tree(), grammar, weights);
    }
  }

  /** A table with a lattice for every utterance. */
  public record Lattices(Table<Keyed<Lattice>> table, LatticeQuality quality) {}

  /** What was recognised in one utterance, beside its transcript. */
  public record Hypothesis(String id, String speaker, List<String> transcript, int[] words)
      implements Serializable {}

  public Lattices lattices(
      Rows<Utterance> utterances, Search how, Table.Draft<Keyed<Lattice>> draft) {
    Shared<Vocabulary> known = vocabulary;
    DistributedPass.Written<Keyed<Lattice>, LatticeQuality> written =
        pass.write(
            "lattices",
            utterances,
            how,
            draft,
            (search, rows, output) -> {
              Decoder decoder = search.decoder(known.get());
              LatticeQuality quality = LatticeQuality.NONE;
              for (Utterance row : rows) {
                Lattice lattice = decoder.lattice(row.features(), search.pruning());
                output.accept(new Keyed<>(row.id(), lattice));
                quality = quality.plus(LatticeQuality.of(lattice, row, known.get().lexicon()));
              }
              return quality;
            });
    return new Lattices(
        written.table(),
        written.results().stream().reduce(LatticeQuality.NONE, LatticeQuality::plus));
  }

  /** A hypothesis for every utterance, in order. */
  public List<Hypothesis> hypotheses(Rows<Utterance> utterances, Search how) {
    return best(
        utterances,
        how,
        (row, path) -> new Hypothesis(row.id(), row.speaker(), row.words(), path.words()));
  }

  /** The times of what was recognised in every utterance, in order. */
  public List<TimeMarks> marks(Rows<Utterance> utterances, Search how, double frameShift) {
    Shared<Vocabulary> known = vocabulary;
    return best(
        utterances,
        how,
        (row, path) -> {
          Lexicon lexicon = known.get().lexicon();
          List<String> spellings = Arrays.stream(path.words()).mapToObj(lexicon::word).toList();
          return TimeMarks.of(row, path, spellings, lexicon, frameShift);
        });
  }

  private <R> List<R> best(
      Rows<Utterance> utterances, Search how, Rows.Joiner<Utterance, Alignment, R> result) {
    Shared<Vocabulary> known = vocabulary;
    return pass.gather(
        "decode",
        utterances,
        how,
        (search, rows, output) -> {
          Decoder decoder = search.decoder(known.get());
          for (Utterance row : rows) {
            output.accept(result.apply(row, decoder.best(row.features(), search.pruning())));
          }
        });
  }
}
