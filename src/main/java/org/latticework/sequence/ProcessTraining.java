package org.latticework.sequence;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Scope;
import org.latticework.cluster.Shared;
import org.latticework.cluster.VectorPass;
import org.latticework.primitives.LogMath;
import org.latticework.sequence.chain.Transitions;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.data.Observations;
import org.latticework.sequence.data.Observed;
import org.latticework.sequence.dual.Expansion;
import org.latticework.sequence.dual.GramBlock;
import org.latticework.sequence.dual.KernelLabeller;
import org.latticework.sequence.dual.ProcessBasis;
import org.latticework.sequence.dual.SupportIndex;
import org.latticework.statistics.VectorSum;
import org.latticework.training.Course;
import org.latticework.transform.Matrices;

/**
 * Trains a Gaussian-process classifier by L-BFGS (Altun 2005, chapter 5). The executors keep their
 * sequences' rows of the Gram matrix. The sparse forms grow their basis in rounds, each time by the
 * directions in which the objective is steepest, and optimise all that they have.
 *
 * @param share of all the coefficients, or of the sequences, that a sparse form adds in all
 */
public record ProcessTraining(
    Observing observing,
    int degree,
    Form form,
    double share,
    double penalty,
    GramBudget budget,
    int iterations)
    implements LabellerMethod {
  private static final int ROUNDS = 5;

  /** Which directions the coefficients may move in. */
  public enum Form {
    DENSE,
    SPARSE,
    /** Whole paths: in each round, those of a sequence that rise and fall most steeply. */
    SEQUENCES
  }

  private record Supported(Observations supports, Map<String, int[]> places)
      implements Serializable {}

  @Override
  public void check(Supplier<TrainingSet> data) {
    if (form == Form.DENSE) budget.require(data.get().extent().positions());
  }

  @Override
  public void train(TrainingSet data, Course<Labeller> course) {
    TrainingSet.Extent extent = data.extent();

    Observing.Seen seen = observing.apply(data);
    try (Fitting fitting = new Fitting(this, data.pass(), seen.rows(), data.labels(), extent)) {
      LabellerMethod.repeat(
          course,
          ROUNDS,
          () -> false,
          () -> {
            fitting.round(Math.max(1, iterations / ROUNDS), course::count);
            return new KernelLabeller(seen.attributes(), fitting.expansion());
          });
    }
  }

  /** The state of one training. */
  static final class Fitting implements AutoCloseable {
    private final ProcessTraining options;
    private final DistributedPass pass;
    private final Rows<Observed> rows;
    private final int labels;
    private final TrainingSet.Extent extent;
    private final ProcessBasis basis;
    private final Scope scope = new Scope();
    private Rows<GramBlock> blocks;
    private double[] parameters;
    private @Nullable Minimiser minimiser;

    Fitting(
        ProcessTraining options,
        DistributedPass pass,
        Rows<Observed> rows,
        int labels,
        TrainingSet.Extent extent) {
      this.options = options;
      this.pass = pass;
      this.rows = rows;
      this.labels = labels;
      this.extent = extent;
      basis = new ProcessBasis(labels);
      parameters = new double[basis.size()];
      blocks =
          blocks(
              rows,
              scope.add(pass.share(new Supported(basis.supports(), basis.places()))),
              options.degree());
    }

    /**
     * Returns the objective. The listener hears that of each pass, for each position and with its
     * sign turned.
     */
    double round(int steps, DoubleConsumer listener) {
      if (minimiser == null || options.form() != Form.DENSE) {
        grow();
        minimiser =
            new Minimiser(
                at -> {
                  VectorSum sum = gradient(at);
                  listener.accept(-sum.value() / (double) extent.positions());
                  return sum;
                },
                parameters);
      }
      parameters = minimiser.advance(steps);
      return minimiser.loss();
    }

    VectorSum gradient(double[] at) {
      double[] values = basis.expand(at);
      int own = labels;
      double penalty = options.penalty();
      VectorSum wide =
          VectorPass.run(
              pass,
              "gradient",
              blocks,
              values,
              values.length,
              (shared, block, sum) -> block.addTo(sum, shared, own, penalty));
      Minimiser.penalised(wide, values, values.length - Transitions.size(labels), penalty);
      VectorSum sum = new VectorSum(at.length);
      Matrices.addTo(sum.vector(), basis.project(wide.vector()), 1);
      sum.count(wide.value(), wide.count());
      return sum;
    }

    Expansion expansion() {
      double[] values = basis.expand(parameters);
      int first = values.length - Transitions.size(labels);
      return new Expansion(
          options.degree(),
          labels,
          basis.supports(),
          Arrays.copyOf(values, first),
          Arrays.copyOfRange(values, first, values.length));
    }

    private void grow() {
      int most = options.budget().supports(extent.positions());
      Form form = options.form();
      double all =
          form == Form.SEQUENCES
              ? 2.0 * ROUNDS * (double) extent.sequences()
              : (double) labels * (double) extent.positions();
      long wanted =
          form == Form.DENSE
              ? Long.MAX_VALUE
              : (long) Math.ceil(Math.min(options.share() * all, (double) most * labels) / ROUNDS);
      int allowed =
          form == Form.DENSE ? most : Math.min(most, basis.supports().length() + 1 + most / ROUNDS);
      for (ProcessBasis.Proposed each :
          options.steepest(
              pass,
              blocks,
              basis.expand(parameters),
              labels,
              form == Form.DENSE ? wanted : wanted + basis.directionCount())) {
        if (wanted > 0 && basis.add(each, allowed)) wanted--;
      }
      parameters = Arrays.copyOf(parameters, basis.size());
      scope.close();
      blocks =
          scope.add(
              blocks(
                      rows,
                      scope.add(pass.share(new Supported(basis.supports(), basis.places()))),
                      options.degree())
                  .cached());
    }

    @Override
    public void close() {
      scope.close();
    }
  }

  private static Rows<GramBlock> blocks(
      Rows<Observed> rows, Shared<Supported> supported, int degree) {
    return rows.mapEach(
        () -> {
          SupportIndex index = new SupportIndex(supported.get().supports(), degree);
          return row -> {
            int[] none = new int[row.labels().length];
            Arrays.fill(none, -1);
            return Optional.of(
                new GramBlock(
                    row,
                    index.gram(row.attributes()),
                    supported.get().places().getOrDefault(row.id(), none)));
          };
        });
  }

  /** So many directions, the steepest first. */
  private List<ProcessBasis.Proposed> steepest(
      DistributedPass pass, Rows<GramBlock> blocks, double[] values, int labels, long count) {
    return pass.reduce(
        "steepest",
        blocks,
        values,
        (shared, input) ->
            first(
                StreamSupport.stream(input.spliterator(), false)
                    .flatMap(
                        block ->
                            directions(
                                block.sequence(), block.residual(shared, labels, penalty).nodes())),
                count),
        (one, other) -> first(Stream.concat(one.stream(), other.stream()), count));
  }

  private static List<ProcessBasis.Proposed> first(
      Stream<ProcessBasis.Proposed> directions, long count) {
    return directions
        .sorted(Comparator.comparingDouble(each -> -each.slope()))
        .limit(count)
        .toList();
  }

  private Stream<ProcessBasis.Proposed> directions(Observed sequence, double[][] slopes) {
    int labels = slopes[0].length;
    if (form != Form.SEQUENCES) {
      return IntStream.range(0, slopes.length * labels)
          .mapToObj(
              i ->
                  new ProcessBasis.Proposed(
                      sequence,
                      new int[] {i / labels},
                      new int[] {i % labels},
                      Math.abs(slopes[i / labels][i % labels])));
    }
    int[] everywhere = IntStream.range(0, slopes.length).toArray();
    int[] rising = Arrays.stream(slopes).mapToInt(LogMath::best).toArray();
    int[] falling =
        Arrays.stream(slopes)
            .mapToInt(row -> LogMath.best(Arrays.stream(row).map(slope -> -slope).toArray()))
            .toArray();
    double slope =
        Arrays.stream(everywhere)
            .mapToDouble(t -> slopes[t][rising[t]] - slopes[t][falling[t]])
            .sum();
    return Stream.of(falling, rising)
        .map(path -> new ProcessBasis.Proposed(sequence, everywhere, path, slope));
  }
}
