package org.latticework.sequence;

import java.util.function.Function;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.primitives.Interner;
import org.latticework.primitives.SparseCounts;
import org.latticework.sequence.chain.Chain;
import org.latticework.sequence.chain.LabelStates;
import org.latticework.sequence.data.Coder;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.data.Tagged;
import org.latticework.sequence.discrete.CodeEmissions;
import org.latticework.sequence.discrete.Coded;
import org.latticework.sequence.discrete.DiscreteHmm;
import org.latticework.sequence.discrete.DurationClasses;
import org.latticework.sequence.discrete.HmmCounts;
import org.latticework.training.Course;

/**
 * Trains a {@link DiscreteHmm} by counting, and then by EM within the labels. With ordered
 * substates the second half of the iterations is embedded: boundaries may move by a few positions.
 *
 * @param durations classes for each label; 1 for none
 * @param iterations of EM
 * @param memory if not, each position is classified by itself
 */
public record HmmTraining(
    int codes,
    int streams,
    int substates,
    boolean ordered,
    CodeEmissions.Bigram bigram,
    double prior,
    boolean variableRate,
    int durations,
    int iterations,
    boolean memory)
    implements LabellerMethod {
  private static final int MARGIN = 3;
  private static final int CHECKPOINTS = 3;

  @Override
  public void train(TrainingSet data, Course<Labeller> course) {
    Coder coder = data.coder(codes, streams);
    LabelStates states = new LabelStates(data.labels(), substates, durations, ordered);
    Rows<Coded> all = data.coded(coder);
    Rows<Coded> rows = variableRate ? all.map(row -> row.select(Coded.kept(row.codes()))) : all;
    DurationClasses classes = classes(data.pass(), rows, data.labels());
    DiscreteHmm shape =
        new DiscreteHmm(
            coder,
            states,
            new double[0],
            CodeEmissions.shape(coder, states.emitters(), bigram, prior),
            variableRate);
    int each = Math.max(1, (iterations + CHECKPOINTS - 1) / CHECKPOINTS);
    course.best(
        new Labeller.Blank(),
        Math.max(1, (iterations + each - 1) / each),
        PATIENCE,
        from -> {
          DiscreteHmm model =
              from instanceof DiscreteHmm hmm
                  ? hmm
                  : start(data.pass(), rows, shape, classes, data.seed());
          if (iterations == 0) course.count(0);
          for (int i = 0; i < each && course.passes() < iterations; i++) {
            boolean embedded = ordered && (variableRate || 2 * course.passes() >= iterations);
            HmmCounts counts = expect(data.pass(), rows, model, classes, embedded ? MARGIN : 0);
            course.count(counts.logLikelihood());
            model = model.reestimated(counts);
          }
          return model;
        });
  }

  private DurationClasses classes(DistributedPass pass, Rows<Coded> rows, int labels) {
    return DurationClasses.of(
        pass.reduce(
            "durations",
            rows,
            0,
            (none, input) -> {
              SparseCounts runs = new SparseCounts();
              for (Coded row : input) {
                int[] bounds = Tagged.runBounds(row.labels());
                for (int run = 0; run + 1 < bounds.length; run++) {
                  runs.add(
                      Interner.pair(row.labels()[bounds[run]], bounds[run + 1] - bounds[run]), 1);
                }
              }
              return runs;
            },
            SparseCounts::merge),
        labels,
        durations);
  }

  DiscreteHmm start(
      DistributedPass pass,
      Rows<Coded> rows,
      DiscreteHmm shape,
      DurationClasses classes,
      long seed) {
    HmmCounts counts =
        pass.reduce(
            "count",
            rows,
            shape,
            (model, input) -> {
              HmmCounts own = new HmmCounts(model);
              input.forEach(row -> own.addStart(row, classes.of(row.labels()), seed));
              return own;
            },
            HmmCounts::merge);
    DiscreteHmm model = shape.reestimated(counts);
    return memory ? model : model.withoutMemory(counts);
  }

  /** The E-step. Without a margin, each run also keeps to the copy of its duration. */
  static HmmCounts expect(
      DistributedPass pass,
      Rows<Coded> rows,
      DiscreteHmm current,
      DurationClasses classes,
      int margin) {
    return pass.reduce(
        "expected counts",
        rows,
        current,
        (model, input) -> {
          HmmCounts counts = new HmmCounts(model);
          Function<int[][], Chain> chains = model.chains();
          LabelStates states = model.states();
          for (Coded row : input) {
            Chain.Mask near = states.near(row.labels(), margin);
            int[] copies = classes.of(row.labels());
            Chain.Mask mask =
                margin > 0
                    ? near
                    : (t, state) -> near.allows(t, state) && states.copy(state) == copies[t];
            counts.add(row, chains.apply(row.codes()).masked(mask).sums().expected());
          }
          return counts;
        },
        HmmCounts::merge);
  }
}
