package org.latticework.kernel;

/**
 * The two hot loops: scoring a Gaussian mixture, and adding a frame to its moments.
 *
 * <p>Lanes run across frames, so a mixture of any size fills them and its log-sum needs no
 * horizontal step. All implementations do the same operations in the same order for a frame, so a
 * model does not depend on which of them trained it.
 */
public interface Kernel {
  /** The number of frames that are scored together. */
  int BLOCK = 16;

  /** A Gaussian with a smaller share of a frame than this does not accumulate it. */
  float NEGLIGIBLE = 1e-10f;

  /** What a run reports as its kernel. */
  String name();

  /**
   * Scores one block of frames.
   *
   * @param block {@code [dimension][BLOCK]}
   * @param posteriors receives {@code [gaussian][BLOCK]}: each Gaussian's share of each frame; at
   *     least {@link PackedMixture#posteriorsLength()} long
   * @param scores receives {@code BLOCK} log-likelihoods, from {@code offset}
   */
  void score(PackedMixture mixture, float[] block, float[] posteriors, float[] scores, int offset);

  /**
   * Adds {@code weight * posteriors[offset + g] * powers} to row g of {@code moments}, for all g.
   *
   * @param powers as long as a row, which is a multiple of 8
   */
  void accumulate(double[] moments, double[] powers, float[] posteriors, int offset, double weight);
}
