package org.latticework.scorespace.linear;

import java.io.Serializable;
import org.latticework.acoustic.HmmSet;
import org.latticework.criterion.Accuracy;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.features.Described;
import org.latticework.transform.Matrices;

/** A criterion and its gradient in the weights, summed over lessons. Not thread-safe. */
public final class WeightGradient implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] gradient;
  private double value;
  private long symbols;

  public WeightGradient(int size) {
    gradient = new double[size];
  }

  public void add(
      Lesson lesson, SegmentCriterion criterion, double[] weights, double scale, HmmSet hmms) {
    Described described = lesson.described();
    Accuracy.Expected found =
        criterion.evaluate(lesson, described.scores(new Correction.Linear(weights), scale), hmms);
    for (int s = 0; s < found.slopes().length; s++) {
      if (found.slopes()[s] != 0)
        described.features()[s].addTo(gradient, scale * found.slopes()[s]);
    }
    value += found.mean();
    symbols += found.symbols();
  }

  /** Adds in place, and returns this. */
  public WeightGradient merge(WeightGradient other) {
    Matrices.addTo(gradient, other.gradient, 1);
    value += other.value;
    symbols += other.symbols;
    return this;
  }

  public double[] gradient() {
    return gradient;
  }

  public double value() {
    return value;
  }

  /** The value for each phone of the references. */
  public double average() {
    return value / Math.max(1, symbols);
  }
}
