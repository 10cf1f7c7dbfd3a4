package org.latticework.criterion;

import org.latticework.lattice.Alignment;
import org.latticework.lattice.Realignment;
import org.latticework.lattice.ScoredLattice;
import org.latticework.statistics.Occupancies;

/** A criterion on all the ways through each phone, in the lattice and in the reference. */
public record Realigned(Criterion inner, Realignment how) implements Criterion {
  @Override
  public Objective evaluate(ScoredLattice scored, Alignment reference, Occupancies occupancies) {
    return inner.evaluate(scored.realigned(how), reference, occupancies);
  }
}
