package org.latticework.store;

import static java.util.Objects.requireNonNull;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.Gaussian;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.Mixture;
import org.latticework.acoustic.Mixtures;
import org.latticework.acoustic.PhoneContext.Aspect;
import org.latticework.acoustic.Topology;
import org.latticework.acoustic.Tree;

/** An acoustic model as entries of a model file. */
final class AcousticEntries {
  private static final String HMMS = "hmms.json";
  private static final String FORMAT = "latticework-hmms";

  private AcousticEntries() {}

  /** The phones, in order. */
  record StoredHmms(List<StoredPhone> phones) {}

  /** A phone's topology, and the tree of each of its positions. */
  record StoredPhone(int[][] successors, List<StoredTree> trees) {}

  /** A leaf has a pdf, and a split has the rest. */
  record StoredTree(
      @Nullable Integer pdf,
      @Nullable Aspect asks,
      int @Nullable [] among,
      @Nullable StoredTree yes,
      @Nullable StoredTree no) {

    static StoredTree of(Tree tree) {
      if (tree instanceof Tree.Split split) {
        int[] among = split.question().values().stream().toArray();
        return new StoredTree(
            null, split.question().aspect(), among, of(split.yes()), of(split.no()));
      }
      return new StoredTree(((Tree.Leaf) tree).pdf(), null, null, null, null);
    }

    Tree tree() {
      if (pdf != null) return new Tree.Leaf(pdf);
      BitSet values = new BitSet();
      Arrays.stream(requireNonNull(among)).forEach(values::set);
      return new Tree.Split(
          new Tree.Question(requireNonNull(asks), values),
          requireNonNull(yes).tree(),
          requireNonNull(no).tree());
    }
  }

  static void put(AcousticModel model, Entries entries) {
    HmmSet hmms = model.hmms();
    List<StoredPhone> phones = new ArrayList<>();
    for (Topology topology : hmms.topologies()) {
      int phone = phones.size();
      List<StoredTree> trees =
          IntStream.range(0, topology.size())
              .mapToObj(p -> StoredTree.of(hmms.tree(phone, p)))
              .toList();
      phones.add(new StoredPhone(topology.successors(), trees));
    }
    entries.put(HMMS, FORMAT, new StoredHmms(phones));
    entries.put(
        "transitions", join(IntStream.range(0, hmms.stateCount()).mapToObj(hmms::transitions)));
    put(model.mixtures(), entries.under("gaussians"));
  }

  static AcousticModel get(Entries entries, String location) {
    List<StoredPhone> phones =
        Json.parse(entries.bytes(HMMS), location, FORMAT, StoredHmms.class).phones();
    HmmSet shape =
        new HmmSet(
            phones.stream().map(phone -> new Topology(phone.successors())).toList(),
            phones.stream()
                .map(phone -> phone.trees().stream().map(StoredTree::tree).toArray(Tree[]::new))
                .toArray(Tree[][]::new));
    DoubleBuffer transitions = DoubleBuffer.wrap(entries.doubles("transitions"));
    HmmSet hmms = shape.withTransitions(state -> take(transitions, shape.successors(state).length));
    return new AcousticModel(hmms, mixtures(entries.under("gaussians")));
  }

  static void put(Mixtures mixtures, Entries entries) {
    List<Mixture> pdfs = IntStream.range(0, mixtures.pdfCount()).mapToObj(mixtures::get).toList();
    List<Gaussian> all = mixtures.gaussians();
    entries.put("counts", pdfs.stream().mapToInt(Mixture::size).toArray());
    entries.put("weights", join(pdfs.stream().map(Mixture::weights)));
    entries.put("means", join(all.stream().map(Gaussian::mean)));
    entries.put("variances", join(all.stream().map(Gaussian::variance)));
    entries.put("variance_floor", mixtures.varianceFloor());
  }

  static Mixtures mixtures(Entries entries) {
    double[] floor = entries.doubles("variance_floor");
    DoubleBuffer weights = DoubleBuffer.wrap(entries.doubles("weights"));
    DoubleBuffer means = DoubleBuffer.wrap(entries.doubles("means"));
    DoubleBuffer variances = DoubleBuffer.wrap(entries.doubles("variances"));
    List<Mixture> pdfs = new ArrayList<>();
    for (int size : entries.ints("counts")) {
      List<Gaussian> gaussians = new ArrayList<>();
      for (int g = 0; g < size; g++) {
        gaussians.add(new Gaussian(take(means, floor.length), take(variances, floor.length)));
      }
      pdfs.add(new Mixture(take(weights, size), gaussians));
    }
    return new Mixtures(pdfs, floor);
  }

  private static double[] join(Stream<double[]> arrays) {
    return arrays.flatMapToDouble(Arrays::stream).toArray();
  }

  private static double[] take(DoubleBuffer buffer, int count) {
    double[] values = new double[count];
    buffer.get(values);
    return values;
  }
}
