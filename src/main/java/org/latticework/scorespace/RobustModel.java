package org.latticework.scorespace;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.BlockScorer;
import org.latticework.acoustic.Mixtures;
import org.latticework.frontend.Features;
import org.latticework.lattice.Lattice;
import org.latticework.scorespace.features.Audition;
import org.latticework.scorespace.features.Classifier;
import org.latticework.scorespace.margin.MultiClassSvm;
import org.latticework.scorespace.margin.PairwiseSvms;
import org.latticework.statistics.Distortion;
import org.latticework.training.Decoded;
import org.latticework.training.Example;

/**
 * A system for noisy audio.
 *
 * @param second the Gaussians that score the lattice, under the noise that the first pass found.
 *     They may have been trained discriminatively, which would spoil the noise's estimate.
 */
public record RobustModel(FirstPass first, Mixtures second, Classifier classifier)
    implements Serializable {
  /** With nothing after the first pass. */
  public static RobustModel of(FirstPass first) {
    return new RobustModel(first, first.model().mixtures(), new Classifier.None());
  }

  public RobustModel with(Classifier other) {
    return new RobustModel(first, second, other);
  }

  public RobustModel with(Mixtures other) {
    return new RobustModel(first, other, classifier);
  }

  /** The HMMs with the second pass's Gaussians. */
  public AcousticModel rescoring() {
    return first.model().withMixtures(second);
  }

  /** Whether it holds the numbers of words, and so cannot take another lexicon. */
  public boolean knowsWords() {
    return classifier instanceof PairwiseSvms || classifier instanceof MultiClassSvm;
  }

  /** What it is, in a few words. */
  public String describe() {
    return (first.mismatch() == null ? "no compensation" : "VTS")
        + ", then "
        + RobustEntries.kindOf(classifier);
  }

  Audition audition(Features features, Lattice lattice, @Nullable Distortion distortion) {
    return new Audition(
        lattice,
        first.model().hmms(),
        new BlockScorer(Distortion.of(second, distortion), features));
  }

  Audition audition(Decoded row) {
    return audition(row.utterance().features(), row.lattice(), row.distortion());
  }

  Audition audition(Example row) {
    return audition(row.features(), row.lattice(), row.distortion());
  }
}
