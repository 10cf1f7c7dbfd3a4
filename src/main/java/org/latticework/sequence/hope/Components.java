package org.latticework.sequence.hope;

import org.latticework.transform.Products;

/**
 * The components of a mixture over projected points. Their parameters start with the means, one
 * after the other, from some offset.
 */
interface Components {
  int size();

  /** Each point's log density under each component, point after point. */
  double[] logDensities(double[] parameters, int offset, Products.View points);

  /**
   * Subtracts the gradient of the weighted log densities in the parameters, and returns that in the
   * points.
   *
   * @param shares of each point for each component
   * @param counts each component's sum of those
   */
  double[] descend(
      double[] parameters,
      int offset,
      Products.View points,
      Products.View shares,
      double[] counts,
      double[] gradient);

  void constrain(double[] parameters, int offset);
}
