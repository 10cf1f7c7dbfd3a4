package org.latticework.sequence;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.sequence.chain.Chain;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.data.Observed;
import org.latticework.sequence.dual.Expansion;
import org.latticework.sequence.dual.GrowingExpansion;
import org.latticework.sequence.dual.KernelLabeller;
import org.latticework.sequence.dual.WorkingSet;
import org.latticework.training.Course;

/**
 * Trains a kernel chain from its mistakes: as the dual perceptron (Altun 2005, algorithm 6), or as
 * the HM-SVM (algorithm 5). Both compute the Gram matrix's rows as they go.
 *
 * @param c that of the SVM; null for the perceptron
 */
public record DualTraining(
    Observing observing, int degree, @Nullable Double c, GramBudget budget, int epochs)
    implements LabellerMethod {
  /** By how much a rival may miss its margin of 1. */
  static final double TOLERANCE = 1e-3;

  private static final int EPOCHS_A_CHECKPOINT = 3;

  /** A sequence, and a path that beat its labels. */
  record Mistake(Observed sequence, int[] rival) implements Serializable {}

  @Override
  public void check(Supplier<TrainingSet> data) {
    budget.require(data.get().extent().positions());
  }

  @Override
  public void train(TrainingSet data, Course<Labeller> course) {
    TrainingSet.Extent extent = data.extent();

    Observing.Seen seen = observing.apply(data);
    GrowingExpansion model = new GrowingExpansion(Expansion.empty(degree, data.labels()));
    SortedMap<String, WorkingSet> working = new TreeMap<>();
    boolean[] settled = {false};
    LabellerMethod.repeat(
        course,
        (epochs + EPOCHS_A_CHECKPOINT - 1) / EPOCHS_A_CHECKPOINT,
        () -> settled[0],
        () -> {
          for (int i = 0; i < EPOCHS_A_CHECKPOINT && course.passes() < epochs && !settled[0]; i++) {
            long seed = data.seed() + course.passes();
            int changes =
                c == null
                    ? perceptron(data.pass(), seen.rows(), model, seed)
                    : svm(data.pass(), seen.rows(), model, working, c, seed);
            course.count(-changes / (double) extent.sequences());
            settled[0] = changes == 0;
          }
          return new KernelLabeller(seen.attributes(), model.snapshot());
        });
  }

  /** One epoch in each partition, whose results are averaged. Returns the number of mistakes. */
  static int perceptron(
      DistributedPass pass, Rows<Observed> rows, GrowingExpansion model, long seed) {
    List<Mistake> mistakes =
        pass.gather(
            "epoch",
            rows,
            model.snapshot(),
            (start, input, output) -> {
              GrowingExpansion own = new GrowingExpansion(start);
              for (Observed row : Sgd.shuffled(input, new SplittableRandom(seed))) {
                int[] found = own.chain(row.attributes()).best();
                if (Arrays.equals(found, row.labels())) continue;
                own.add(row, found, 1);
                output.accept(new Mistake(row, found));
              }
            });
    mistakes.forEach(each -> model.add(each.sequence(), each.rival(), 1.0 / rows.partitionCount()));
    return mistakes.size();
  }

  /**
   * The executors find the sequences that miss the margin, and the driver optimises those and the
   * ones that it has already, one at a time. Returns how many changed the model.
   */
  static int svm(
      DistributedPass pass,
      Rows<Observed> rows,
      GrowingExpansion model,
      SortedMap<String, WorkingSet> working,
      double c,
      long seed) {
    Set<String> known = new HashSet<>(working.keySet());
    List<Observed> missed =
        pass.gather(
            "find violations",
            rows,
            model.snapshot(),
            (frozen, input, output) -> {
              GrowingExpansion own = new GrowingExpansion(frozen);
              for (Observed row : input) {
                if (known.contains(row.id())) continue;
                Chain chain = own.chain(row.attributes());
                chain
                    .bestOther(row.labels())
                    .filter(rival -> chain.score(row.labels()) - chain.score(rival) < 1 - TOLERANCE)
                    .ifPresent(rival -> output.accept(row));
              }
            });
    missed.forEach(row -> working.put(row.id(), new WorkingSet(row, c)));
    int changes = 0;
    for (WorkingSet each : Sgd.shuffled(working.values(), new SplittableRandom(seed))) {
      changes += each.visit(model, TOLERANCE) ? 1 : 0;
    }
    working.values().removeIf(each -> each.total() == 0);
    return changes;
  }
}
