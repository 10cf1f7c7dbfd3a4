package org.latticework.training;

import java.io.Serializable;
import org.latticework.cluster.Rows;
import org.latticework.lattice.Lattice;
import org.latticework.store.Keyed;
import org.latticework.store.Table;
import org.latticework.store.Utterance;

/** An utterance with its lattice. */
public record Decoded(Utterance utterance, Lattice lattice) implements Serializable {

  /** The utterances that have a lattice in the table. */
  public static Rows<Decoded> rows(Rows<Utterance> utterances, Table<Keyed<Lattice>> lattices) {
    return utterances.join(lattices, Utterance::id, Decoded::new);
  }
}
