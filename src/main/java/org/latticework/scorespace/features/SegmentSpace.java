package org.latticework.scorespace.features;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.PhoneContext;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Segments;
import org.latticework.update.WordUnits;

/** A score-space for the segments of lattices, with the place of each class's weights. */
public final class SegmentSpace implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Kind kind;
  private final WeightClasses classes;
  private final HashMap<List<Integer>, Unit> units = new HashMap<>();
  private final int size;

  /** The spaces that a recipe can name. */
  public enum Kind {
    LIKELIHOOD,
    /** The rivals are the commonest HMM of each phone, or for a whole word those of all words. */
    APPENDED,
    /** The same, but each rival has the segment's own neighbours. */
    MATCHED_CONTEXT,
    DERIVATIVE,
    STATE_DERIVATIVE;

    public ScoreSpace space() {
      return hasDerivatives()
          ? new DerivativeSpace(this == STATE_DERIVATIVE)
          : new LikelihoodSpace();
    }

    public boolean hasDerivatives() {
      return this == DERIVATIVE || this == STATE_DERIVATIVE;
    }
  }

  /** A physical HMM, and where the weights of its class start. */
  public record Unit(HmmLabel label, int origin) implements Serializable {
    private static final long serialVersionUID = 1L;
  }

  public SegmentSpace(Kind kind, WeightClasses classes, AcousticModel model, Lexicon lexicon) {
    this.kind = kind;
    this.classes = classes;
    HmmSet hmms = model.hmms();
    // One array for each HMM, so that a hearing knows it again.
    Map<List<Integer>, int[]> arrays = new HashMap<>();
    Function<PhoneContext, int[]> statesOf =
        name ->
            arrays.computeIfAbsent(
                WeightClasses.key(hmms.states(name)), absent -> hmms.states(name));
    Map<Integer, PhoneContext> commonest = new HashMap<>();
    classes.names().forEach(name -> commonest.putIfAbsent(name.phone(), name));
    Map<Integer, Integer> origins = new HashMap<>();
    int next = 0;
    for (int i = 0; i < classes.names().size(); i++) {
      PhoneContext name = classes.names().get(i);
      int[] states = statesOf.apply(name);
      int[][] rivals =
          rivals(name.phone(), lexicon)
              .mapToObj(
                  phone ->
                      kind == Kind.APPENDED
                          ? requireNonNull(commonest.get(phone))
                          : new PhoneContext(name.left(), phone, name.right(), name.wordPosition()))
              .map(statesOf)
              .toArray(int[][]::new);
      HmmLabel label =
          new HmmLabel(states, rivals, states.length, mostGaussians(model, name.phone()));
      if (origins.putIfAbsent(classes.classes()[i], next) == null) {
        next = Math.addExact(next, kind.space().size(label, model.mixtures().dimension()));
      }
      units.put(
          WeightClasses.key(states),
          new Unit(label, requireNonNull(origins.get(classes.classes()[i]))));
    }
    size = next;
  }

  /** Silence and noise have none. */
  private IntStream rivals(int phone, Lexicon lexicon) {
    if (lexicon.isNoise(phone) || (kind != Kind.APPENDED && kind != Kind.MATCHED_CONTEXT)) {
      return IntStream.empty();
    }
    List<String> names = lexicon.phones();
    boolean word = WordUnits.isWord(names.get(phone));
    return IntStream.range(0, names.size())
        .filter(other -> !lexicon.isNoise(other) && WordUnits.isWord(names.get(other)) == word);
  }

  /** Those of the largest pdf that a phone can have. */
  static int mostGaussians(AcousticModel model, int phone) {
    return IntStream.range(0, model.hmms().topology(phone).size())
        .flatMap(position -> model.hmms().tree(phone, position).pdfs())
        .map(model.mixtures()::size)
        .max()
        .orElseThrow();
  }

  public Kind kind() {
    return kind;
  }

  public WeightClasses classes() {
    return classes;
  }

  /** The number of all the weights. */
  public int size() {
    return size;
  }

  /** That of an HMM's states. */
  public Unit unit(int[] states) {
    return requireNonNull(units.get(WeightClasses.key(states)));
  }

  /** The features of each of an audition's segments. */
  public Described describe(Audition audition) {
    Segments segments = audition.lattice().segments();
    ScoreSpace space = kind.space();
    FeatureVector[] features = new FeatureVector[segments.size()];
    for (int s : audition.byStart()) {
      Unit unit = unit(audition.states(s));
      features[s] =
          space.features(
              audition.hearing(),
              unit.label(),
              segments.start()[s],
              segments.end(s),
              unit.origin());
    }
    return new Described(audition.lattice(), audition.logLikelihoods(), features);
  }
}
