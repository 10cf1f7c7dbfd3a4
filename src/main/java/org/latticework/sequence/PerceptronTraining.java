package org.latticework.sequence;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.data.Observed;
import org.latticework.sequence.linear.ChainWeights;
import org.latticework.sequence.linear.LinearLabeller;
import org.latticework.sequence.linear.Perceptron;
import org.latticework.statistics.VectorSum;
import org.latticework.training.Course;

/**
 * The averaged perceptron. In each epoch every partition learns by itself from the same weights,
 * and the results are averaged; so they depend on the number of partitions.
 */
public record PerceptronTraining(Observing observing, int epochs) implements LabellerMethod {
  private static final int EPOCHS_A_CHECKPOINT = 3;

  @Override
  public void train(TrainingSet data, Course<Labeller> course) {
    Observing.Seen seen = observing.apply(data);
    int size = seen.layout().size();
    double[] weights = new double[size];
    double[] mean = new double[size];
    LabellerMethod.repeat(
        course,
        (epochs + EPOCHS_A_CHECKPOINT - 1) / EPOCHS_A_CHECKPOINT,
        () -> false,
        () -> {
          for (int i = 0; i < EPOCHS_A_CHECKPOINT && course.passes() < epochs; i++) {
            VectorSum sum =
                epoch(
                    data.pass(),
                    seen.rows(),
                    seen.layout(),
                    weights,
                    data.seed() + course.passes());
            course.count(-sum.average());
            double[] sums = sum.vector();
            Arrays.setAll(weights, k -> sums[k] / sum.count());
            Arrays.setAll(
                mean, k -> mean[k] + (sums[size + k] / sum.count() - mean[k]) / course.passes());
          }
          return new LinearLabeller(seen.attributes(), data.labels(), mean.clone(), false);
        });
  }

  /**
   * The last weights and then their mean, each times the sequences that made them; and the
   * mistakes.
   */
  private static VectorSum epoch(
      DistributedPass pass, Rows<Observed> rows, ChainWeights layout, double[] weights, long seed) {
    int size = layout.size();
    return pass.sum(
        "epoch",
        rows,
        weights,
        (start, input) -> {
          Perceptron perceptron = new Perceptron(layout, start);
          VectorSum sum = new VectorSum(2 * size);
          for (Observed row : Sgd.shuffled(input, new SplittableRandom(seed))) {
            sum.count(Arrays.equals(perceptron.step(row), row.labels()) ? 0 : 1, 1);
          }
          double[] mean = perceptron.mean();
          Arrays.setAll(
              sum.vector(),
              k -> sum.count() * (k < size ? perceptron.weights()[k] : mean[k - size]));
          return sum;
        },
        VectorSum::merge,
        2L * Double.BYTES * size);
  }
}
