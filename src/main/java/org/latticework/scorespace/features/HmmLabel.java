package org.latticework.scorespace.features;

import java.io.Serializable;

/**
 * The HMMs that describe the segments of one class.
 *
 * @param states those of its own HMM
 * @param rivals those of each HMM that it is compared with
 * @param positions the most states that an HMM of the class can have
 * @param stride the most Gaussians that one of those states can have
 */
public record HmmLabel(int[] states, int[][] rivals, int positions, int stride)
    implements Serializable {
  private static final long serialVersionUID = 1L;
}
