package org.latticework.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Multiply-adds in eight independent chains that never leave the registers. */
final class Peak {
  private static final int CHAINS = 8;
  static final int OPERATIONS = 1 << 20;
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;

  private Peak() {}

  /** The values only keep the compiler from knowing the result. */
  static float run(float[] values) {
    FloatVector step = FloatVector.fromArray(FLOATS, values, 0);
    FloatVector a = step;
    FloatVector b = a.add(step);
    FloatVector c = b.add(step);
    FloatVector d = c.add(step);
    FloatVector e = d.add(step);
    FloatVector f = e.add(step);
    FloatVector g = f.add(step);
    FloatVector h = g.add(step);
    for (int done = 0; done < OPERATIONS; done += CHAINS * FLOATS.length()) {
      a = step.fma(step, a);
      b = step.fma(step, b);
      c = step.fma(step, c);
      d = step.fma(step, d);
      e = step.fma(step, e);
      f = step.fma(step, f);
      g = step.fma(step, g);
      h = step.fma(step, h);
    }
    return a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).reduceLanes(VectorOperators.ADD);
  }
}
