package org.latticework.kernel;

/**
 * The hot loops: scoring a Gaussian mixture, adding a frame to its moments, and mapping a frame.
 *
 * <p>Lanes run across frames, so a mixture of any size fills them and its log-sum needs no
 * horizontal step. All implementations do the same operations in the same order for a frame, so a
 * model does not depend on which of them trained it.
 */
public interface Kernel {
  /** The number of frames that are scored together. */
  int BLOCK = 16;

  /** A factor that is too small to matter beside others of about 1. */
  float NEGLIGIBLE = 1e-10f;

  /** A length, raised to whole vectors of doubles. */
  static int padded(int length) {
    return (length + 7) / 8 * 8;
  }

  /** A length, raised to whole vectors of floats. */
  static int paddedFloats(int length) {
    return (length + 15) / 16 * 16;
  }

  /** The option of Java's without which only the scalar kernel can run. */
  String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";

  /** The name of the kernel that needs no module. */
  String SCALAR = "scalar";

  /** What a run reports as its kernel. */
  String name();

  /**
   * Scores one block of frames.
   *
   * @param block {@code [dimension][BLOCK]}
   * @param lanes how many of its frames matter; the results of the others may be anything
   * @param posteriors receives {@code [gaussian][BLOCK]}: each Gaussian's share of each frame; at
   *     least {@link PackedMixture#posteriorsLength()} long
   * @param scores receives {@code BLOCK} log-likelihoods, from {@code offset}
   */
  void score(
      PackedMixture mixture,
      float[] block,
      int lanes,
      float[] posteriors,
      float[] scores,
      int offset);

  /**
   * Adds {@code weight * posteriors[offset + g] * powers} to row g of {@code moments}, for all g.
   *
   * @param powers as long as a row, which is {@link #padded}
   * @param least a row is left alone if its posterior is nearer to 0 than this
   */
  void accumulate(
      double[] moments,
      double[] powers,
      float[] posteriors,
      int offset,
      double weight,
      float least);

  /**
   * Adds some rows of a matrix, each times a share, to a stretch of sums, in the order of the list.
   *
   * @param length of the stretch and of a row; {@link #padded}
   * @param rows where each starts in the matrix
   */
  void addRows(
      double[] sums,
      int offset,
      int length,
      double[] matrix,
      int[] rows,
      double[] shares,
      int count);

  /**
   * Adds {@code weight} times the product of a matrix and the input to the output.
   *
   * @param columns {@code [input][output]}
   * @param output of a length that is {@link #paddedFloats}
   */
  void project(float[] columns, float[] input, float weight, float[] output);
}
