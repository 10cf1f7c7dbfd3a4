package org.latticework.transform;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.Mixtures;
import org.latticework.frontend.Features;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.Moments;
import org.latticework.statistics.RowSystems;
import org.latticework.statistics.Side;

/**
 * A speaker's maps of the model's means, one for each class of Gaussians. A class with too few
 * frames takes the map of all classes together.
 *
 * @param classOf for each of the model's Gaussians, in order
 */
public record Mllr(Mixtures model, int[] classOf) implements Serializable {
  private static final int CLASSES = 16;

  /** The labels that a speaker adapts by have errors, which a small class would learn. */
  private static final int CLASS_FRAMES_PER_PARAMETER = 50;

  /** A map is drawn towards the identity as by this many frames; that also keeps it regular. */
  private static final double PRIOR_FRAMES = 50;

  public static Mllr of(Mixtures model) {
    return new Mllr(model, Regions.of(model, CLASSES, 1).assign(Regions.means(model)).region());
  }

  /** The map of each class. The fit is that of the map for all classes. */
  public Fit<List<Affine>> estimate(GaussianMoments moments) {
    int n = model.dimension();
    RowSystems[] classes =
        Stream.generate(() -> Cmllr.newSystems(n)).limit(CLASSES).toArray(RowSystems[]::new);
    RowSystems all = Cmllr.newSystems(n);
    Features means = Regions.means(model);
    float[] slope = new float[n];
    float[] curvature = new float[n];
    for (int pdf = 0, index = 0; pdf < model.pdfCount(); pdf++) {
      for (int g = 0; g < model.get(pdf).size(); g++, index++) {
        Moments seen = moments.get(Side.NUMERATOR, pdf, g);
        if (seen.count() == 0) continue;
        Gaussian gaussian = model.get(pdf).gaussians().get(g);
        for (int d = 0; d < n; d++) {
          curvature[d] = (float) (seen.count() / gaussian.variance()[d]);
          slope[d] = (float) seen.meanSlope(gaussian, d);
        }
        float[] input = new Splice(0, n).at(means, index);
        classes[classOf[index]].add(input, slope, curvature, seen.count());
        all.add(input, slope, curvature, seen.count());
      }
    }
    boolean enough = all.count() >= Cmllr.FRAMES_PER_PARAMETER * (n + 1);
    Affine common = enough ? solve(all) : Affine.of(Matrices.identity(n, n + 1));
    return new Fit<>(
        enough ? Fit.Kind.FULL : Fit.Kind.NONE,
        Arrays.stream(classes)
            .map(own -> own.count() >= CLASS_FRAMES_PER_PARAMETER * (n + 1) ? solve(own) : common)
            .toList());
  }

  private Affine solve(RowSystems systems) {
    double[][] rows = Matrices.identity(model.dimension(), model.dimension() + 1);
    double[][] change =
        new Ridge(PRIOR_FRAMES, model.typicalVariance()).solve(systems, new Splice(0, rows.length));
    for (int d = 0; d < rows.length; d++) Matrices.addTo(rows[d], change[d], 1);
    return Affine.of(rows);
  }

  /** The model with its means mapped. */
  public Mixtures apply(List<Affine> maps) {
    return model.mapGaussians(
        (index, old) -> old.withMean(maps.get(classOf[index]).apply(old.mean())));
  }
}
