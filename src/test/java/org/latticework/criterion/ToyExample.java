package org.latticework.criterion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.latticework.Toys;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.BlockScorer;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.Mixture;
import org.latticework.acoustic.Mixtures;
import org.latticework.frontend.Features;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.ScoredLattice;
import org.latticework.statistics.Evidence;
import org.latticework.statistics.GaussianPosteriors;
import org.latticework.statistics.Occupancies;
import org.latticework.statistics.Side;
import org.latticework.statistics.Statistics;
import org.latticework.transform.TransformedModel;

/** One utterance with a random lattice, and a criterion's objective on it by enumeration. */
public record ToyExample(
    AcousticModel model, Features features, Lattice lattice, Alignment reference) {
  public static final int PHONES = 4;
  private static final int NODES = 6;
  private static final int FRAMES_APART = 5;

  /** The reference is one of the lattice's paths about half the time. */
  public static ToyExample of(Random random, AcousticModel model) {
    return of(random, model, true);
  }

  /** The same; but unless it may be trivial, the lattice has several paths. */
  public static ToyExample of(Random random, AcousticModel model, boolean mayBeTrivial) {
    Lattice lattice = Toys.lattice(random, PHONES, NODES, FRAMES_APART);
    List<int[]> paths = Toys.allPaths(lattice);
    if (!mayBeTrivial && paths.size() < 3) return of(random, model, false);
    Alignment reference =
        paths.isEmpty() || random.nextBoolean()
            ? Toys.reference(random, PHONES, NODES, FRAMES_APART)
            : Alignment.along(lattice, paths.get(random.nextInt(paths.size())));
    return new ToyExample(
        model, Toys.features(random, (NODES - 1) * FRAMES_APART), lattice, reference);
  }

  public static ToyExample of(long seed) {
    Random random = new Random(seed);
    return of(random, Toys.monophones(random, PHONES));
  }

  public BlockScorer scorer() {
    return new BlockScorer(model.mixtures(), features);
  }

  public Objective evaluate(Criterion criterion, Occupancies occupancies) {
    return criterion.evaluate(
        new ScoredLattice(lattice, model.hmms(), scorer()), reference, occupancies);
  }

  public TransformedModel trained() {
    return TransformedModel.of(model);
  }

  /** Its id follows from its features. */
  public Evidence evidence(Criterion criterion, Set<Side> sides) {
    Occupancies occupancies = new Occupancies();
    evaluate(criterion, occupancies);
    occupancies.add(Side.REFERENCE, reference, model.hmms(), 1);
    return new Evidence(
        "u" + features.get(0, 1), features, new GaussianPosteriors(occupancies, scorer(), sides));
  }

  /** Adds the utterance to some statistics, and returns them. */
  public <S extends Statistics<S>> S accumulate(Criterion criterion, S statistics) {
    statistics.add(evidence(criterion, statistics.sides()));
    return statistics;
  }

  public ToyExample with(Features other) {
    return new ToyExample(model, other, lattice, reference);
  }

  public ToyExample with(Mixtures mixtures) {
    return new ToyExample(model.withMixtures(mixtures), features, lattice, reference);
  }

  /** The same, with one Gaussian replaced. */
  public ToyExample with(int pdf, int g, Gaussian gaussian) {
    Mixture old = model.mixtures().get(pdf);
    List<Gaussian> gaussians = new ArrayList<>(old.gaussians());
    gaussians.set(g, gaussian);
    return with(
        model
            .mixtures()
            .map(p -> p == pdf ? new Mixture(old.weights(), gaussians) : model.mixtures().get(p)));
  }

  public List<Alignment> paths() {
    return Toys.allPaths(lattice).stream().map(arcs -> Alignment.along(lattice, arcs)).toList();
  }

  public boolean isReference(Alignment path) {
    return Arrays.equals(path.word(), reference.word())
        && Arrays.equals(path.phones().phone(), reference.phones().phone());
  }

  public double score(Alignment path, double acousticScale) {
    return path.graphScore() + acousticScale * Toys.logLikelihood(model, features, path);
  }

  public double mmi(double acousticScale, double boost) {
    List<Alignment> paths = new ArrayList<>(paths());
    if (paths.stream().noneMatch(this::isReference)) paths.add(reference);
    int[] truth = reference.framePhones();
    double total = 0;
    for (Alignment path : paths) {
      int[] phones = path.framePhones();
      long errors =
          IntStream.range(0, truth.length)
              .filter(t -> phones[t] != truth[t] && phones[t] != Lexicon.SILENCE)
              .count();
      total += Math.exp(score(path, acousticScale) + boost * errors);
    }
    return score(reference, acousticScale) - Math.log(total);
  }
}
