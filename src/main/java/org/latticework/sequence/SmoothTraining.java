package org.latticework.sequence;

import static org.latticework.primitives.LogMath.LOG_ZERO;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.VectorPass;
import org.latticework.primitives.LogMath;
import org.latticework.sequence.chain.Counts;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.data.Observations;
import org.latticework.sequence.data.Observed;
import org.latticework.sequence.linear.ChainLoss;
import org.latticework.sequence.linear.ChainWeights;
import org.latticework.sequence.linear.ExponentialLoss;
import org.latticework.sequence.linear.LinearLabeller;
import org.latticework.statistics.VectorSum;
import org.latticework.training.Course;

/**
 * Trains a linear chain by L-BFGS, under a penalty on its squared weights (Altun 2005, chapters 2
 * and 3).
 *
 * @param loss null for the exponential one
 */
public record SmoothTraining(
    Observing observing,
    @Nullable ChainLoss loss,
    ExponentialLoss exponential,
    double penalty,
    int iterations)
    implements LabellerMethod {
  private static final int ITERATIONS_A_CHECKPOINT = 15;

  /** About the variance of a label's count at one position, once a model is trained. */
  private static final double DOUBT = 3e-4;

  @Override
  public void train(TrainingSet data, Course<Labeller> course) {
    Observing.Seen seen = observing.apply(data);
    TrainingSet.Extent extent = data.extent();
    Minimiser minimiser =
        new Minimiser(
            weights -> {
              VectorSum sum =
                  gradient(data.pass(), seen.rows(), seen.layout().with(weights), extent);
              course.count(-sum.value() / (double) extent.positions());
              return Minimiser.penalised(sum, weights, 0, penalty);
            },
            new double[seen.layout().size()],
            scales(data.pass(), seen));
    int checkpoints = (iterations + ITERATIONS_A_CHECKPOINT - 1) / ITERATIONS_A_CHECKPOINT;
    LabellerMethod.repeat(
        course,
        checkpoints,
        minimiser::hasConverged,
        () ->
            new LinearLabeller(
                seen.attributes(),
                data.labels(),
                minimiser.advance(iterations / checkpoints),
                loss == ChainLoss.MARGINAL));
  }

  /**
   * Common features have far more curvature than rare ones, which would slow L-BFGS severalfold.
   */
  private double[] scales(DistributedPass pass, Observing.Seen seen) {
    ChainWeights layout = seen.layout();
    double[] squares =
        VectorPass.run(
                pass,
                "count attributes",
                seen.rows(),
                0,
                layout.attributes(),
                (none, row, sum) -> {
                  Observations x = row.attributes();
                  for (int i = 0; i < x.values().length; i++) {
                    sum.vector()[x.attributes()[i]] += x.values()[i] * x.values()[i];
                  }
                })
            .vector();
    // A transition is as common as the constant attribute, over the labels that it may come from.
    return IntStream.range(0, layout.size())
        .mapToDouble(
            k ->
                k < layout.firstTransition()
                    ? squares[k / layout.labels()]
                    : squares[0] / layout.labels())
        .map(uses -> 1 / Math.sqrt(DOUBT * (1 + uses) + 2 * penalty))
        .toArray();
  }

  /**
   * All three losses are scaled to be sums over positions or sequences, so one penalty suits them.
   */
  VectorSum gradient(
      DistributedPass pass,
      Rows<Observed> rows,
      ChainWeights.Chains chains,
      TrainingSet.Extent extent) {
    int size = chains.layout().size();
    ChainLoss own = loss;
    if (own != null) {
      double scale =
          own == ChainLoss.MARGINAL ? (double) extent.positions() / (double) extent.sequences() : 1;
      return VectorPass.run(
          pass,
          "gradient",
          rows,
          chains,
          size,
          (model, row, sum) -> {
            Counts slopes = own.of(model.chain(row.attributes()), row.labels());
            model.layout().add(row.attributes(), slopes, scale, sum.vector());
            sum.count(scale * slopes.value(), 0);
          });
    }
    double logTotal = logLoss(pass, rows, chains, exponential);
    double sequences = (double) extent.sequences();
    VectorSum total =
        VectorPass.run(
            pass,
            "gradient",
            rows,
            chains,
            size,
            (model, row, sum) ->
                exponential.visit(
                    model.chain(row.attributes()),
                    row.labels(),
                    logTotal,
                    (share, excess) ->
                        model
                            .layout()
                            .add(row.attributes(), excess, sequences * share, sum.vector())));
    total.count(sequences * logTotal, 0);
    return total;
  }

  /** The log of the exponential loss. One pass, forwards only. */
  static double logLoss(
      DistributedPass pass, Rows<Observed> rows, ChainWeights.Chains chains, ExponentialLoss loss) {
    return pass.reduce(
        "loss",
        rows,
        chains,
        (model, input) -> {
          double total = LOG_ZERO;
          for (Observed row : input) {
            total = LogMath.add(total, loss.log(model.chain(row.attributes()), row.labels()));
          }
          return total;
        },
        LogMath::add);
  }
}
