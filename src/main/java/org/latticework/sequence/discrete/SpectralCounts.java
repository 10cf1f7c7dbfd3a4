package org.latticework.sequence.discrete;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.latticework.primitives.Interner;
import org.latticework.primitives.SparseCounts;

/**
 * The first pass of spectral estimation: for each label, the counts of two pairs of views. Not
 * thread-safe.
 */
public final class SpectralCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Templates templates;
  private final SparseCounts[] counts; // for each label future by past, and then present by destiny

  public SpectralCounts(Templates templates) {
    this.templates = templates;
    counts =
        Stream.generate(SparseCounts::new)
            .limit(2L * templates.labels())
            .toArray(SparseCounts[]::new);
  }

  /**
   * Every position counts once. Drawing one from each sequence would tie the past to the future.
   */
  public void add(Coded sequence, double weight) {
    List<Templates.View> views = templates.of(sequence);
    for (int t = 0; t < views.size(); t++) {
      Templates.View view = views.get(t);
      int label = sequence.labels()[t];
      for (int future : view.future()) {
        for (int past : view.past()) counts[2 * label].add(Interner.pair(future, past), weight);
      }
      for (int destiny : view.destiny()) {
        counts[2 * label + 1].add(Interner.pair(view.present(), destiny), weight);
      }
    }
  }

  /** Adds in place, and returns this. */
  public SpectralCounts merge(SpectralCounts other) {
    for (int i = 0; i < counts.length; i++) counts[i].merge(other.counts[i]);
    return this;
  }

  /** Two for each label, in the order that {@link SpectralMoments} takes their projections. */
  public List<SparseCounts> matrices() {
    return List.of(counts);
  }
}
