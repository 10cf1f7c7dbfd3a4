package org.latticework.scorespace.features;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.latticework.acoustic.HmmSet;
import org.latticework.acoustic.PhoneContext;
import org.latticework.acoustic.Topology;
import org.latticework.acoustic.WordPosition;
import org.latticework.statistics.ContextMoments;
import org.latticework.statistics.Moments;
import org.latticework.update.TreeBuilder;

/**
 * Ties the weights of a model's HMMs (Ragni 2013, section 7.3). A triphone has a physical HMM, that
 * has a name, and the name has a class. So triphones that share an HMM share a class, seen or not.
 *
 * @param names for each physical HMM, the most frequent context that gives it
 * @param classes for each physical HMM; they count from 0, and none spans two phones
 */
public record WeightClasses(List<PhoneContext> names, int[] classes) implements Serializable {

  /**
   * Grows a tree for each phone over the names. The names come by falling frequency.
   *
   * @param seen the moments of the training data, by context
   * @param most classes to make, though every phone has one
   */
  public static WeightClasses grow(HmmSet hmms, ContextMoments seen, int most) {
    Map<PhoneContext, Moments> byContext = new HashMap<>();
    seen.entries()
        .forEach((key, moments) -> byContext.merge(key.context(), moments.copy(), Moments::merge));
    Comparator<PhoneContext> plain =
        Comparator.comparingInt(PhoneContext::phone)
            .thenComparingInt(PhoneContext::left)
            .thenComparingInt(PhoneContext::right)
            .thenComparing(PhoneContext::wordPosition);
    List<PhoneContext> frequentFirst =
        byContext.keySet().stream()
            .sorted(
                Comparator.<PhoneContext>comparingDouble(
                        each -> -requireNonNull(byContext.get(each)).count())
                    .thenComparing(plain))
            .toList();
    Map<List<Integer>, PhoneContext> names = new LinkedHashMap<>();
    ContextMoments byName = new ContextMoments();
    for (PhoneContext context : frequentFirst) {
      PhoneContext name = names.computeIfAbsent(key(hmms.states(context)), absent -> context);
      byName.add(new ContextMoments.Key(name, 0), requireNonNull(byContext.get(context)));
    }
    forEachContext(hmms, context -> names.putIfAbsent(key(hmms.states(context)), context));
    HmmSet whole = HmmSet.monophones(Collections.nCopies(hmms.phoneCount(), Topology.chain(1)));
    HmmSet trees = TreeBuilder.build(whole, byName, most, hmms::ignoresContext).hmms();
    return new WeightClasses(
        List.copyOf(names.values()),
        names.values().stream().mapToInt(name -> trees.tree(name.phone(), 0).pdf(name)).toArray());
  }

  public int count() {
    return 1 + Arrays.stream(classes).max().orElse(-1);
  }

  /** What tells physical HMMs apart. */
  static List<Integer> key(int[] states) {
    return Arrays.stream(states).boxed().toList();
  }

  private static void forEachContext(HmmSet hmms, Consumer<PhoneContext> visitor) {
    for (int phone = 0; phone < hmms.phoneCount(); phone++) {
      int neighbours = hmms.ignoresContext(phone) ? 1 : hmms.phoneCount();
      for (int pair = 0; pair < neighbours * neighbours; pair++) {
        for (WordPosition position : WordPosition.values()) {
          visitor.accept(new PhoneContext(pair / neighbours, phone, pair % neighbours, position));
        }
      }
    }
  }
}
