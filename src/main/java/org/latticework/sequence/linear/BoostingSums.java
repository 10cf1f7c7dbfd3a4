package org.latticework.sequence.linear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.latticework.primitives.Interner;
import org.latticework.primitives.SparseCounts;
import org.latticework.sequence.chain.Counts;
import org.latticework.sequence.chain.Transitions;
import org.latticework.sequence.data.Observations;
import org.latticework.sequence.data.Observed;
import org.latticework.statistics.Divisible;
import org.latticework.statistics.SparseRows;
import org.latticework.statistics.VectorSum;
import org.latticework.transform.Matrices;

/**
 * What one round of sequence AdaBoost needs of every feature (Altun 2005, section 3.3). In a
 * sequence, a wrong path has a feature u times more than the labels do, with u from L to U. The
 * sequence's share of the loss is divided between those two exponents so that their mean is that of
 * u. Not thread-safe.
 */
public final class BoostingSums implements Divisible {
  private static final long serialVersionUID = 1L;

  /** Exponents up to this size have an array; the others are rare. */
  private static final int NEAR = 2;

  private static final int WIDTH = 2 * NEAR + 1;

  private final ChainWeights layout;
  private final int firstBinary;
  private final VectorSum nearSums;
  private final SparseCounts far = new SparseCounts(); // by (feature, exponent)

  /** Only attribute 0 and those from {@code firstBinary} on can be boosted. */
  public BoostingSums(ChainWeights layout, int firstBinary) {
    this.layout = layout;
    this.firstBinary = firstBinary;
    nearSums = new VectorSum(Math.multiplyExact(WIDTH, layout.size()));
  }

  /** With what an {@link ExponentialLoss} gives of the sequence. */
  public void add(Observed sequence, double share, Counts excess) {
    Observations x = sequence.attributes();
    int labels = layout.labels();
    Map<Integer, double[]> seen =
        new HashMap<>(); // the excess of each label, its true count, and then the uses
    for (int t = 0; t < x.length(); t++) {
      for (int i = x.bounds()[t]; i < x.bounds()[t + 1]; i++) {
        if (x.attributes()[i] > 0 && x.attributes()[i] < firstBinary) continue;
        double[] own =
            seen.computeIfAbsent(x.attributes()[i], absent -> new double[2 * labels + 1]);
        Matrices.addTo(own, excess.nodes()[t], 1);
        own[labels + sequence.labels()[t]]++;
        own[2 * labels]++;
      }
    }
    seen.forEach(
        (attribute, own) -> {
          for (int s = 0; s < labels; s++) {
            add(
                attribute * labels + s,
                share,
                own[s],
                (int) own[labels + s],
                (int) own[2 * labels]);
          }
        });
    double[] truth = new double[Transitions.size(labels)];
    Counts.addSteps(sequence.labels(), 1, labels, truth, 0);
    for (int i = 0; i < truth.length; i++) {
      // One step cannot follow itself unless it stays in its label.
      int most =
          i >= labels * labels ? 1 : i / labels == i % labels ? x.length() - 1 : x.length() / 2;
      if (most > 0) {
        add(layout.firstTransition() + i, share, excess.transitions()[i], (int) truth[i], most);
      }
    }
  }

  private void add(int feature, double share, double excess, int truth, int most) {
    double upper = Math.max(0, Math.min(1, (excess + truth) / most));
    put(feature, -truth, share * (1 - upper));
    put(feature, most - truth, share * upper);
  }

  private void put(int feature, int exponent, double mass) {
    if (Math.abs(exponent) <= NEAR) {
      nearSums.vector()[feature * WIDTH + NEAR + exponent] += mass;
    } else {
      far.add(Interner.pair(feature, exponent), mass);
    }
  }

  /** Adds in place, and returns this. */
  public BoostingSums merge(BoostingSums other) {
    nearSums.merge(other.nearSums);
    far.merge(other.far);
    return this;
  }

  @Override
  public List<SparseRows> tables() {
    return nearSums.tables();
  }

  /**
   * The bounds of so many features: those that promise most, by a parabola through each bound at 0.
   */
  public List<StepBound> promising(int count) {
    long[] keys = far.keys();
    double[] near = nearSums.vector();
    double[] slope = new double[layout.size()];
    double[] curvature = new double[layout.size()];
    for (int i = 0; i < near.length + keys.length; i++) {
      boolean isNear = i < near.length;
      int feature = isNear ? i / WIDTH : SparseCounts.high(keys[i - near.length]);
      int exponent = isNear ? i % WIDTH - NEAR : (int) keys[i - near.length];
      double mass = isNear ? near[i] : far.get(keys[i - near.length]);
      slope[feature] += mass * exponent;
      curvature[feature] += mass * exponent * exponent;
    }
    Arrays.setAll(slope, k -> curvature[k] > 0 ? slope[k] * slope[k] / curvature[k] : 0);
    double[] sorted = slope.clone();
    Arrays.sort(sorted);
    double least = Math.max(Double.MIN_NORMAL, sorted[Math.max(0, sorted.length - count)]);
    return IntStream.range(0, slope.length)
        .filter(k -> slope[k] >= least)
        .mapToObj(k -> bound(k, keys))
        .toList();
  }

  private StepBound bound(int feature, long[] keys) {
    SortedMap<Integer, Double> masses = new TreeMap<>();
    for (int exponent = -NEAR; exponent <= NEAR; exponent++) {
      masses.put(exponent, nearSums.vector()[feature * WIDTH + NEAR + exponent]);
    }
    int first = -1 - Arrays.binarySearch(keys, Interner.pair(feature, 0));
    for (int i = first; i < keys.length && SparseCounts.high(keys[i]) == feature; i++) {
      masses.put((int) keys[i], far.get(keys[i]));
    }
    masses.values().removeIf(mass -> mass == 0);
    return new StepBound(
        feature,
        masses.keySet().stream().mapToInt(Integer::intValue).toArray(),
        masses.values().stream().mapToDouble(Double::doubleValue).toArray());
  }
}
