package org.latticework.scorespace.linear;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.latticework.scorespace.features.Audition;
import org.latticework.scorespace.features.Classifier;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.features.ScoreSpace;
import org.latticework.scorespace.features.SegmentSpace;

/**
 * A path's score is its graph score plus its segments' corrected log-likelihoods: Ragni's
 * conditional augmented model, or a structured SVM.
 *
 * @param reach by how many frames the search may move a boundary; 0 rescores the lattice as it is
 */
public record SegmentalModel(SegmentSpace space, Correction correction, int reach)
    implements Classifier {
  /** With weights that leave the HMM's scores as they are. */
  public static SegmentalModel untrained(SegmentSpace space) {
    return new SegmentalModel(space, new Correction.Linear(new double[space.size()]), 0);
  }

  public SegmentalModel with(Correction other) {
    return new SegmentalModel(space, other, reach);
  }

  /** The model must be linear. */
  public double[] weights() {
    return ((Correction.Linear) correction).weights();
  }

  @Override
  public int[] decide(Audition audition, Context context) {
    if (reach == 0) {
      return audition
          .best(space.describe(audition).scores(correction, 1), context.weights())
          .words();
    }
    Map<SegmentSpace.Unit, ScoreSpace.Sweep> sweeps = new HashMap<>();
    IntFunction<ScoreSpace.Sweep> ofSegment =
        s ->
            sweeps.computeIfAbsent(
                space.unit(audition.states(s)),
                unit ->
                    space
                        .kind()
                        .space()
                        .sweep(audition.hearing(), unit.label(), weights(), unit.origin()));
    return audition
        .lattice()
        .words(
            SemiMarkovSearch.best(audition.lattice(), ofSegment, reach, context.weights()).arcs());
  }
}
