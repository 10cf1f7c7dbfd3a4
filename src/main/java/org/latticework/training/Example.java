package org.latticework.training;

import java.io.Serializable;
import org.latticework.cluster.Rows;
import org.latticework.frontend.Features;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.store.Keyed;
import org.latticework.store.Table;
import org.latticework.store.Utterance;

/**
 * What a discriminative pass reads of one utterance.
 *
 * @param reference its graph score includes the language model that the lattice was made with
 */
public record Example(String id, Features features, Alignment reference, Lattice lattice)
    implements Serializable {

  /** The utterances that have a reference and a lattice. The three tables are read side by side. */
  public static Rows<Example> rows(
      Rows<Utterance> utterances,
      Table<Keyed<Alignment>> references,
      Table<Keyed<Lattice>> lattices) {
    return Decoded.rows(utterances, lattices)
        .join(
            references,
            row -> row.utterance().id(),
            (row, path) ->
                new Example(row.utterance().id(), row.utterance().features(), path, row.lattice()));
  }
}
