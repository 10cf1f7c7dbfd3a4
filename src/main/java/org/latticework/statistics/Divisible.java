package org.latticework.statistics;

import java.io.Serializable;
import java.util.List;

/** A sum whose bulk lies in {@link SparseRows}, which may travel apart from the rest of it. */
public interface Divisible extends Serializable {
  /** The same tables, in the same order, for any sums that can be merged. */
  List<SparseRows> tables();

  /** The size of the tables, were all their rows in use. */
  default long mostBytes() {
    return tables().stream().mapToLong(SparseRows::mostBytes).sum();
  }
}
