package org.latticework;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Mixture;
import org.latticework.acoustic.Mixtures;
import org.latticework.acoustic.PhoneContext;
import org.latticework.acoustic.Topology;
import org.latticework.acoustic.Tree;
import org.latticework.frontend.Features;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.Segments;

/** Small random models and lattices, and slow, plain ways to compute on them. */
public final class Toys {
  public static final int DIMENSION = 3;

  private Toys() {}

  public static Features features(Random random, int frames) {
    float[] values = new float[frames * DIMENSION];
    for (int i = 0; i < values.length; i++) values[i] = (float) (1.5 * random.nextGaussian());
    return new Features(frames, DIMENSION, values);
  }

  public static Gaussian gaussian(Random random) {
    return new Gaussian(
        random.doubles(DIMENSION, -2, 2).toArray(), random.doubles(DIMENSION, 0.5, 2).toArray());
  }

  public static Mixtures mixtures(Random random, int pdfs) {
    List<Mixture> all = new ArrayList<>();
    for (int pdf = 0; pdf < pdfs; pdf++) {
      int size = 1 + random.nextInt(3);
      all.add(
          new Mixture(
              distribution(random, size),
              Stream.generate(() -> gaussian(random)).limit(size).toList()));
    }
    double[] floor = new double[DIMENSION];
    Arrays.fill(floor, 1e-6);
    return new Mixtures(all, floor);
  }

  public static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  public static double[] distribution(Random random, int size) {
    double[] values = random.doubles(size, 0.2, 1).toArray();
    double total = Arrays.stream(values).sum();
    return Arrays.stream(values).map(value -> value / total).toArray();
  }

  /** Phones of one state each, so that phone, state and pdf have the same number. */
  public static AcousticModel monophones(Random random, int phones) {
    return new AcousticModel(
        HmmSet.monophones(Collections.nCopies(phones, Topology.chain(1))),
        mixtures(random, phones));
  }

  /** Phones of mixed topologies, under random trees that ask about all aspects of the context. */
  public static AcousticModel triphones(Random random, int phones) {
    List<Topology> topologies =
        new ArrayList<>(List.of(new Topology(new int[][] {{0, 1, 2}, {1, 2, 3}, {0, 2, 3}})));
    while (topologies.size() < phones) topologies.add(Topology.chain(1 + random.nextInt(3)));
    AtomicInteger pdfs = new AtomicInteger();
    Tree[][] trees = new Tree[phones][];
    for (int phone = 0; phone < phones; phone++) {
      int depth = phone == Lexicon.SILENCE ? 0 : 2;
      trees[phone] = new Tree[topologies.get(phone).size()];
      Arrays.setAll(trees[phone], position -> tree(random, depth, pdfs));
    }
    HmmSet shape = new HmmSet(topologies, trees);
    return new AcousticModel(
        shape.withTransitions(state -> distribution(random, shape.successors(state).length)),
        mixtures(random, pdfs.get()));
  }

  private static Tree tree(Random random, int depth, AtomicInteger pdfs) {
    if (depth == 0 || random.nextInt(4) == 0) return new Tree.Leaf(pdfs.getAndIncrement());
    Tree.Question question =
        new Tree.Question(
            PhoneContext.Aspect.values()[random.nextInt(3)],
            BitSet.valueOf(new long[] {random.nextInt(64)}));
    return new Tree.Split(question, tree(random, depth - 1, pdfs), tree(random, depth - 1, pdfs));
  }

  /** A Gaussian's weighted density at a frame, from the textbook. */
  public static double density(Mixture mixture, int g, Features features, int frame) {
    Gaussian gaussian = mixture.gaussians().get(g);
    double density = mixture.weights()[g];
    for (int d = 0; d < features.dimension(); d++) {
      double gap = features.get(frame, d) - gaussian.mean()[d];
      double variance = gaussian.variance()[d];
      density *= Math.exp(-gap * gap / variance / 2) / Math.sqrt(2 * Math.PI * variance);
    }
    return density;
  }

  public static double logLikelihood(Mixture mixture, Features features, int frame) {
    return Math.log(
        IntStream.range(0, mixture.size())
            .mapToDouble(g -> density(mixture, g, features, frame))
            .sum());
  }

  /** The log-likelihood of a path's frames. */
  public static double logLikelihood(AcousticModel model, Features features, Alignment path) {
    double[] sum = {0};
    path.forEachRun(
        (state, start, end) -> {
          Mixture mixture = model.mixtures().get(model.hmms().pdf(state));
          for (int frame = start; frame < end; frame++) {
            sum[0] += logLikelihood(mixture, features, frame);
          }
        });
    return sum[0];
  }

  /**
   * A lattice over the phones of {@link #monophones}, with a node every so many frames. It may have
   * dead ends, nodes that nothing reaches, and no path at all. Its words are 0 to 2.
   */
  public static Lattice lattice(Random random, int phones, int nodes, int framesApart) {
    Segments.Builder segments = new Segments.Builder();
    Map<List<Integer>, Integer> known = new HashMap<>();
    Lattice.Builder arcs = new Lattice.Builder();
    for (int arc = 0; arc < 2 * nodes; arc++) {
      int from = random.nextInt(nodes - 1);
      int to = Math.min(nodes - 1, from + 1 + random.nextInt(2));
      int phone = random.nextInt(phones);
      int segment =
          known.computeIfAbsent(
              List.of(from, to, phone),
              key -> {
                int id = segments.begin(phone, from * framesApart);
                segments.extend(phone, (to - from) * framesApart);
                return id;
              });
      arcs.add(from, to, random.nextInt(4) - 1, -3 * random.nextFloat(), segment);
    }
    return arcs.build(nodes, segments.build());
  }

  /** A path through the same kind of utterance, with one phone between each two nodes. */
  public static Alignment reference(Random random, int phones, int nodes, int framesApart) {
    Segments.Builder segments = new Segments.Builder();
    for (int node = 0; node < nodes - 1; node++) {
      int phone = random.nextInt(phones);
      segments.begin(phone, node * framesApart);
      segments.extend(phone, framesApart);
    }
    return new Alignment(segments.build(), random.ints(nodes - 1, -1, 3).toArray(), -nodes);
  }

  /** The arcs of every complete path. */
  public static List<int[]> allPaths(Lattice lattice) {
    List<int[]> paths = new ArrayList<>();
    walk(lattice, 0, new int[0], paths);
    return paths;
  }

  private static void walk(Lattice lattice, int node, int[] soFar, List<int[]> paths) {
    if (node == lattice.endNode()) paths.add(soFar);
    for (int arc = 0; arc < lattice.arcCount(); arc++) {
      if (lattice.source()[arc] != node) continue;
      int[] longer = Arrays.copyOf(soFar, soFar.length + 1);
      longer[soFar.length] = arc;
      walk(lattice, lattice.target()[arc], longer, paths);
    }
  }
}
