package org.latticework.sequence;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Mllib;
import org.latticework.cluster.Rows;
import org.latticework.diagnostic.InputException;
import org.latticework.sequence.hope.FeatureMap;
import org.latticework.sequence.hope.HopeMixture;
import org.latticework.sequence.hope.Patches;
import org.latticework.training.Partitions;
import org.latticework.transform.Matrices;

/**
 * Learns features without labels, by HOPE or by one of its baselines. All start from k-means.
 *
 * @param rank the rows of the projection, for the learners that have one
 * @param patch the side of an image's patches; 0 if the frames are no images
 * @param reach otherwise, the frames on each side in a window
 */
public record FeatureLearning(
    Learner learner, int components, int rank, int patch, int reach, double orthogonality)
    implements Serializable {
  private static final int POINTS = 100_000;
  private static final int POINTS_TO_START = 20_000;
  private static final int PATCHES_AN_IMAGE = 20;
  private static final int ROUNDS = 4;
  private static final double RATE = 0.01;

  /** A first concentration, for each dimension of the sphere. */
  private static final double CONCENTRATION = 1.5;

  /** The learners. */
  public enum Learner {
    KMEANS(false, false, null),
    SPHERICAL_KMEANS(true, false, null),
    MOVMF(true, false, HopeMixture.Freedom.FIXED),
    PCA_MOVMF(true, true, HopeMixture.Freedom.FIXED),
    HOPE_MOVMF(true, true, HopeMixture.Freedom.UNIT),
    HOPE_GMM(false, true, HopeMixture.Freedom.UNIT),
    HOPE_WHITENING(false, true, HopeMixture.Freedom.WHITENING);

    private final boolean spherical;
    private final boolean projects;
    private final HopeMixture.@Nullable Freedom freedom; // null if k-means is all

    Learner(boolean spherical, boolean projects, HopeMixture.@Nullable Freedom freedom) {
      this.spherical = spherical;
      this.projects = projects;
      this.freedom = freedom;
    }
  }

  FeatureMap learn(TrainingSet data) {
    DistributedPass pass = data.pass();
    Patches patches = patches(data);
    int dimension = patches.dimension();
    List<double[]> points =
        Sgd.shuffled(
            data
                .points(
                    data.all(),
                    POINTS,
                    patch > 0 ? PATCHES_AN_IMAGE : 1,
                    row -> Matrices.rows(patches.of(row.frames()), dimension))
                .stream()
                .filter(point -> Matrices.dot(point, point) > 0)
                .toList(),
            new SplittableRandom(data.seed()));
    if (points.size() < 2) {
      throw new InputException(
          "the training data",
          "its frames are all alike, so no features can be learnt",
          "Check the data.");
    }
    List<double[]> few = points.subList(0, Math.min(points.size(), POINTS_TO_START));
    int rows = learner.projects ? Math.min(rank, dimension) : dimension;
    double[] projection =
        learner.projects
            ? Mllib.principalAxes(pass, few, rows)
            : Matrices.flat(Matrices.identity(rows, rows));
    double[][] axes = Matrices.rows(projection, dimension);
    double[][] centres =
        Mllib.kMeans(
            pass,
            few.stream()
                .map(point -> Matrices.times(axes, point))
                .filter(z -> Matrices.dot(z, z) > 0)
                .toList(),
            components,
            learner.spherical,
            data.seed());
    double[] means = new double[centres.length * rows];
    Matrices.addTo(means, Matrices.flat(centres), learner.spherical ? CONCENTRATION * rows : 1);
    HopeMixture mixture =
        new HopeMixture(
            dimension,
            rows,
            centres.length,
            learner.spherical,
            Objects.requireNonNullElse(learner.freedom, HopeMixture.Freedom.FIXED),
            orthogonality);
    double[] parameters = mixture.parameters(projection, means);
    mixture.constrain(parameters);
    try (Rows<double[]> sample =
        pass.rows(Partitions.split(points, point -> 1, Partitions.LEAST)).cached()) {
      for (int i = 0; i < ROUNDS && learner.freedom != null; i++) {
        parameters =
            new Sgd(RATE, data.seed())
                .round(pass, sample, mixture, parameters, i, ROUNDS)
                .parameters();
      }
    }
    return FeatureMap.of(patches, mixture, parameters, few);
  }

  private Patches patches(TrainingSet data) {
    int dimension = data.domain().dimension();
    int side = (int) Math.round(Math.sqrt(dimension));
    if (patch > 0 && (side * side != dimension || patch >= side)) {
      throw new InputException(
          "label.patch",
          "rows of %d values are no square images wider than a patch of %d"
              .formatted(dimension, patch),
          "Set it to 0.");
    }
    return new Patches(data.standardiser(data.all(), dimension), patch, reach, learner.spherical);
  }
}
