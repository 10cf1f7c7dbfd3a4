package org.latticework.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Mllib;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Scope;
import org.latticework.cluster.Shared;
import org.latticework.cluster.VectorPass;
import org.latticework.primitives.Seeds;
import org.latticework.sequence.data.Coder;
import org.latticework.sequence.data.Domain;
import org.latticework.sequence.data.Standardiser;
import org.latticework.sequence.data.Tagged;
import org.latticework.sequence.discrete.Coded;
import org.latticework.statistics.Moments;
import org.latticework.statistics.VectorSum;
import org.latticework.store.Keyed;
import org.latticework.training.Sampling;
import org.latticework.transform.Matrices;

/**
 * What a labeller is trained on. Each method is one or two jobs.
 *
 * @param rows those whose labels may be read
 * @param all those whose frames may be, for learning without labels
 * @param scope frees what training caches
 */
public record TrainingSet(
    DistributedPass pass,
    Rows<Tagged> rows,
    Rows<Tagged> all,
    Domain domain,
    long seed,
    Scope scope) {
  /** The frames that a codebook is fitted to, for each code. */
  private static final int FRAMES_A_CODE = 150;

  /** How much there is. */
  public record Extent(long sequences, long positions) {
    static Extent of(DistributedPass pass, Rows<Tagged> rows) {
      VectorSum sum =
          VectorPass.run(
              pass, "count", rows, 0, 0, (none, row, total) -> total.count(row.length(), 1));
      return new Extent((long) sum.count(), (long) sum.value());
    }
  }

  /** With the labels of at most so many sequences, chosen by the seed; 0 for all. */
  public static TrainingSet of(
      DistributedPass pass, Rows<Tagged> all, Domain domain, int labelled, long seed, Scope scope) {
    if (labelled == 0) {
      return new TrainingSet(pass, scope.add(all.cached()), all, domain, seed, scope);
    }
    // The same sample for every seed, so that seeds differ in training alone.
    Shared<Set<String>> chosen = scope.add(pass.share(sample(pass, all, labelled, 0)));
    return new TrainingSet(
        pass,
        scope.add(all.filter(row -> chosen.get().contains(row.id())).cached()),
        all,
        domain,
        seed,
        scope);
  }

  int labels() {
    return domain.labels().size();
  }

  Extent extent() {
    return Extent.of(pass, rows);
  }

  /** Cut into {@linkplain Tagged#pieces pieces}, unless the length is 0. */
  public TrainingSet inPieces(int length) {
    boolean wholeRuns = domain.kind() == Domain.Kind.SPEECH && length > 1;
    return length == 0 ? this : with(rows.flatMap(row -> row.pieces(length, wholeRuns)));
  }

  TrainingSet with(Rows<Tagged> others) {
    return new TrainingSet(pass, others, all, domain, seed, scope);
  }

  /** Of the frames of some rows. */
  Standardiser standardiser(Rows<Tagged> source, int dimension) {
    return Standardiser.of(
        pass.reduce(
            "moments",
            source,
            dimension,
            (size, input) -> {
              Moments sums = new Moments(size);
              input.forEach(row -> sums.add(row.frames(), 0, row.length()));
              return sums;
            },
            Moments::merge));
  }

  /**
   * About so many of the points that some rows give, whatever the partitions.
   *
   * @param least how many to take of a row, or more if the rows are few
   */
  List<double[]> points(
      Rows<Tagged> source, int wanted, int least, Rows.Mapper<Tagged, double[][]> points) {
    long own = seed;
    int share =
        (int) Math.max(least, 1 + wanted / Math.max(1, Extent.of(pass, source).sequences()));
    try (Shared<Set<String>> chosen = pass.share(sample(pass, source, 1 + wanted / share, seed))) {
      return pass.gather(
          "sample",
          source.filter(row -> chosen.get().contains(row.id())),
          0,
          (none, input, output) -> {
            for (Tagged row : input) {
              double[][] found = points.apply(row);
              Arrays.stream(Seeds.shuffled(found.length, Seeds.of(own, row.id())))
                  .limit(share)
                  .forEach(i -> output.accept(found[i]));
            }
          });
    }
  }

  private static Set<String> sample(DistributedPass pass, Rows<Tagged> rows, int count, long seed) {
    return new HashSet<>(
        Sampling.of(pass, rows.map(row -> new Keyed<>(row.id(), row.id())), count, seed));
  }

  /** For text, the words that occur twice, so that the others teach what an unknown one is like. */
  Coder coder(int codes, int streams) {
    if (domain.kind() == Domain.Kind.TEXT) {
      return new Coder(null, List.of(), names(Tagged::tokens, 2));
    }
    int dimension = domain.dimension();
    Standardiser standardiser = standardiser(rows, dimension);
    List<double[]> frames =
        points(
            rows,
            FRAMES_A_CODE * codes,
            1,
            row -> Matrices.rows(standardiser.apply(row.frames()), dimension));
    List<double[][]> books = new ArrayList<>();
    for (int stream = 0, count = Math.min(streams, dimension); stream < count; stream++) {
      int first = stream * dimension / count;
      int end = (stream + 1) * dimension / count;
      double[][] centres =
          Mllib.kMeans(
              pass,
              frames.stream().map(frame -> Arrays.copyOfRange(frame, first, end)).toList(),
              codes,
              false,
              seed);
      books.add(
          IntStream.range(0, end - first)
              .mapToObj(d -> Arrays.stream(centres).mapToDouble(centre -> centre[d]).toArray())
              .toArray(double[][]::new));
    }
    return new Coder(standardiser, books, List.of());
  }

  Rows<Coded> coded(Coder coder) {
    Shared<Coder> shared = scope.add(pass.share(coder));
    return scope.add(
        rows.mapEach(
                () -> {
                  Function<Tagged, int[][]> codes = shared.get().prepare();
                  return row -> Optional.of(new Coded(row.id(), codes.apply(row), row.labels()));
                })
            .cached());
  }

  /** Those that occur so many times, sorted. */
  List<String> names(Rows.Mapper<Tagged, List<String>> ofRow, int least) {
    HashMap<String, Integer> uses =
        pass.reduce(
            "count names",
            rows,
            0,
            (none, input) -> {
              HashMap<String, Integer> own = new HashMap<>();
              input.forEach(
                  row -> ofRow.apply(row).forEach(name -> own.merge(name, 1, Integer::sum)));
              return own;
            },
            (total, more) -> {
              more.forEach((name, count) -> total.merge(name, count, Integer::sum));
              return total;
            });
    return uses.entrySet().stream()
        .filter(each -> each.getValue() >= least)
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }
}
