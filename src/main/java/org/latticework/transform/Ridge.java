package org.latticework.transform;

import java.util.Optional;
import org.latticework.statistics.RowSystems;

/**
 * A prior against changing a transform, worth tau frames and free of the features' scale. With s
 * the typical deviations, row d's matrix gains {@code tau diag(s1^2, ..., sn^2, 1) / sd^2}.
 */
public record Ridge(double tau, double[] typicalVariance) {

  /** One row's own matrix with the ridge. Its inputs are one or more stacks of the splice. */
  public double[][] matrix(RowSystems systems, Splice splice, int row) {
    return add(systems.matrix(row), splice, tau / typicalVariance[row]);
  }

  /**
   * The change of each row that maximises its quadratic; none in a row whose system is singular.
   */
  public double[][] solve(RowSystems systems, Splice splice) {
    double[][] gradients = systems.gradients();
    double[][] change = new double[gradients.length][gradients[0].length];
    if (!(systems.count() > 0)) return change;
    if (systems.sharesMatrix()) {
      double[][] common =
          Matrices.solve(add(systems.matrix(0), splice, tau), gradients).orElse(change);
      for (int d = 0; d < change.length; d++) {
        Matrices.addTo(change[d], common[d], 1 / systems.factor(d));
      }
      return change;
    }
    for (int d = 0; d < change.length; d++) {
      Optional<double[][]> own =
          Matrices.solve(matrix(systems, splice, d), new double[][] {gradients[d]});
      if (own.isPresent()) change[d] = own.get()[0];
    }
    return change;
  }

  private double[][] add(double[][] matrix, Splice splice, double weight) {
    for (int i = 0; i < matrix.length; i++) {
      int place = i % splice.length();
      matrix[i][i] +=
          weight * (place == splice.length() - 1 ? 1 : typicalVariance[place % splice.width()]);
    }
    return matrix;
  }
}
