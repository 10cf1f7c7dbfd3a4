package org.latticework.acoustic;

import static org.latticework.kernel.Kernel.BLOCK;

import org.latticework.frontend.Features;
import org.latticework.kernel.Kernel;
import org.latticework.kernel.Kernels;
import org.latticework.kernel.PackedMixture;

/** One utterance laid out for the kernel, with the model that scores it. Not thread-safe. */
public final class BlockScorer {
  private final Kernel kernel = Kernels.best();
  private final Mixtures mixtures;
  private final PackedMixture[] packed;
  private final Features features;
  private final float[][] blocks;
  private float[] posteriors = new float[0];

  public BlockScorer(Mixtures mixtures, Features features) {
    int dimension = mixtures.dimension();
    if (features.dimension() != dimension) {
      throw new IllegalArgumentException(
          "features of dimension " + features.dimension() + " for a model of " + dimension);
    }
    this.mixtures = mixtures;
    this.features = features;
    packed = mixtures.packed();
    blocks = new float[(features.frames() + BLOCK - 1) / BLOCK][dimension * BLOCK];
    for (int frame = 0; frame < features.frames(); frame++) {
      float[] block = blocks[frame / BLOCK];
      for (int d = 0; d < dimension; d++) block[d * BLOCK + frame % BLOCK] = features.get(frame, d);
    }
  }

  public Mixtures mixtures() {
    return mixtures;
  }

  public Features features() {
    return features;
  }

  /** Writes a pdf's log-likelihood for each frame of a block to {@code scores}, from an offset. */
  public void score(int pdf, int block, float[] scores, int offset) {
    int room = packed[pdf].posteriorsLength();
    if (posteriors.length < room) posteriors = new float[room];
    kernel.score(packed[pdf], blocks[block], posteriors, scores, offset);
  }

  /** A Gaussian's share of a frame, in the pdf and block that were scored last. */
  public float posterior(int gaussian, int frame) {
    return posteriors[gaussian * BLOCK + frame % BLOCK];
  }
}
