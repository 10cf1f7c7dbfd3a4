package org.latticework.training;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.Mixtures;
import org.latticework.statistics.GaussianMoments;
import org.latticework.statistics.Side;
import org.latticework.transform.FeatureTransform;
import org.latticework.transform.OffsetTransform;
import org.latticework.transform.Regions;
import org.latticework.transform.TransformedModel;
import org.latticework.update.OffsetGradient;
import org.latticework.update.QuasiNewton;

/**
 * fMMI and RDLT (Hsiao 2012, section 2.3). An iteration makes one pass for the moments that the
 * indirect derivative needs and one for the gradient, steps, and re-estimates the Gaussians by
 * maximum likelihood from the references. The first iteration adds a transform, and later ones
 * change it.
 */
public final class GradientMethod implements Method {
  private static final int GAUSSIANS_PER_REGION = 64;
  private static final int MOST_REGIONS = 512;
  private static final int SHARES = 2;
  private static final int RDLT_MEMORY = 5;

  private final Options options;
  private final boolean rdlt;
  private final QuasiNewton optimiser;
  private @Nullable OffsetTransform transform;
  private List<FeatureTransform> before = List.of();
  private boolean first = true;

  /**
   * The transform's shape and step.
   *
   * @param regions 0 to follow the size of the model
   * @param reach frames of context on each side; RDLT has none
   * @param gain the share of the objective's distance from 0 that a step is predicted to gain
   */
  public record Options(int regions, int reach, double gain, double acousticScale) {}

  private GradientMethod(Options options, boolean rdlt) {
    this.options = options;
    this.rdlt = rdlt;
    optimiser = new QuasiNewton(rdlt ? RDLT_MEMORY : 0);
  }

  /** Offset features with context expansion, by gradient ascent. */
  public static GradientMethod fmmi(Options options) {
    return new GradientMethod(options, false);
  }

  /** An affine map for each soft region, by L-BFGS in the coordinates of the offset features. */
  public static GradientMethod rdlt(Options options) {
    return new GradientMethod(options, true);
  }

  @Override
  public int jobs() {
    return 3;
  }

  /** RDLT's optimiser remembers its steps. */
  @Override
  public boolean canResume() {
    return !rdlt;
  }

  @Override
  public Method inIteration(int number) {
    first = number == 1;
    return this;
  }

  @Override
  public TransformedModel step(Trainer trainer, TransformedModel model) {
    if (transform == null && !first) { // an earlier command made the iterations so far
      before = model.transforms().subList(0, model.transforms().size() - 1);
      transform = (OffsetTransform) model.transforms().get(before.size());
    }
    Mixtures mixtures = model.mixtures();
    GaussianMoments moments =
        trainer.pass(model, new GaussianMoments(mixtures, Side.values())::emptyCopy);
    OffsetTransform current = transform;
    if (current == null) {
      int usual =
          Math.max(SHARES, Math.min(MOST_REGIONS, mixtures.gaussianCount() / GAUSSIANS_PER_REGION));
      Regions regions =
          Regions.of(mixtures, options.regions() > 0 ? options.regions() : usual, SHARES);
      current = OffsetTransform.initial(regions, rdlt ? 0 : options.reach());
      before = model.transforms();
    }
    OffsetGradient gradient =
        trainer.pass(with(current, model), OffsetGradient.blank(current, mixtures, moments));
    double gain = options.gain() * trainer.lastObjective().shortfall() / options.acousticScale();
    double[] change =
        optimiser.step(gradient.gradient(), gradient.rates(mixtures.typicalVariance()), gain);
    OffsetTransform moved = OffsetGradient.moved(current, change);
    transform = moved;
    return trainer.reestimate(with(moved, model));
  }

  private TransformedModel with(OffsetTransform offsets, TransformedModel model) {
    return new TransformedModel(before, model.acoustic())
        .then(rdlt ? offsets.asRegionTransform() : offsets);
  }
}
