package org.latticework.sequence.data;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a linear or kernel model sees at each position, after Altun (2005), appendix B. Attribute 0
 * is always there. The values of a frame come next, and all the others are 1 or absent.
 *
 * @param level 1: the token, or the frame's codes. 2: its spelling too, or the frame's values. 3:
 *     also the spelling of the tokens on each side, or the codes two frames away.
 * @param names those of text, sorted
 * @param coder null for text
 */
public record Attributes(int level, List<String> names, @Nullable Coder coder)
    implements Serializable {
  private static final int[] FRAME_OFFSETS = {0, -2, 2};
  private static final int LONGEST_SUFFIX = 3;

  public int size() {
    return firstBinary()
        + (coder == null ? names.size() : offsets() * coder.streams() * coder.codes());
  }

  /** The attributes from this on are 1 or absent, as is attribute 0. */
  public int firstBinary() {
    return 1
        + (coder == null || level == 1 ? 0 : requireNonNull(coder.standardiser()).mean().length);
  }

  private int offsets() {
    return level == 3 ? FRAME_OFFSETS.length : 1;
  }

  /** Makes the function that observes a sequence. */
  public Function<Tagged, Observations> prepare() {
    Coder quantiser = coder;
    if (quantiser != null) {
      Function<Tagged, int[][]> codes = quantiser.prepare();
      return sequence -> ofFrames(sequence, codes.apply(sequence), quantiser);
    }
    Map<String, Integer> numbers = new HashMap<>();
    names.forEach(name -> numbers.put(name, numbers.size() + 1));
    return sequence -> {
      Observations.Builder found = new Observations.Builder();
      for (List<String> position : names(sequence.tokens(), level)) {
        found.add(0, 1);
        position.stream()
            .map(numbers::get)
            .filter(Objects::nonNull)
            .forEach(number -> found.add(number, 1));
        found.endPosition();
      }
      return found.build();
    };
  }

  private Observations ofFrames(Tagged sequence, int[][] codes, Coder quantiser) {
    Observations.Builder found = new Observations.Builder();
    double[] values = requireNonNull(quantiser.standardiser()).apply(sequence.frames());
    int dense = firstBinary() - 1;
    int size = quantiser.codes();
    for (int t = 0; t < codes.length; t++) {
      found.add(0, 1);
      for (int d = 0; d < dense; d++) found.add(1 + d, values[t * dense + d]);
      for (int i = 0, first = 1 + dense; i < offsets(); i++) {
        for (int code : codes[Math.max(0, Math.min(codes.length - 1, t + FRAME_OFFSETS[i]))]) {
          found.add(first + code, 1);
          first += size;
        }
      }
      found.endPosition();
    }
    return found.build();
  }

  /** The names of each token's attributes. */
  public static List<List<String>> names(List<String> tokens, int level) {
    List<List<String>> own =
        IntStream.range(0, tokens.size())
            .mapToObj(
                t ->
                    level == 1 ? List.of("word=" + tokens.get(t)) : spelling(tokens.get(t), t == 0))
            .toList();
    if (level < 3) return own;
    List<List<String>> all = new ArrayList<>();
    for (int t = 0; t < own.size(); t++) {
      List<String> around = new ArrayList<>(own.get(t));
      if (t > 0) own.get(t - 1).forEach(name -> around.add("-1:" + name));
      if (t + 1 < own.size()) own.get(t + 1).forEach(name -> around.add("+1:" + name));
      all.add(around);
    }
    return all;
  }

  /**
   * Endings and a shape take the place of the thesis's lists, which are for English and Spanish.
   */
  private static List<String> spelling(String token, boolean first) {
    String lower = token.toLowerCase(Locale.ROOT);
    List<String> names =
        new ArrayList<>(
            List.of(
                "word=" + token,
                "lower=" + lower,
                (first ? "first-shape=" : "shape=") + shape(token)));
    int letters = lower.codePointCount(0, lower.length());
    for (int n = 1; n <= LONGEST_SUFFIX && n < letters; n++) {
      names.add("end=" + lower.substring(lower.offsetByCodePoints(lower.length(), -n)));
    }
    if (letters > 2) names.add("start=" + lower.substring(0, lower.offsetByCodePoints(0, 2)));
    return names;
  }

  /** A letter for each run of capitals, of other letters and of digits; other marks stay. */
  private static String shape(String token) {
    StringBuilder shape = new StringBuilder();
    token
        .codePoints()
        .map(
            c ->
                Character.isUpperCase(c)
                    ? 'A'
                    : Character.isLetter(c) ? 'a' : Character.isDigit(c) ? '0' : c)
        .forEach(
            c -> {
              if (shape.isEmpty() || shape.codePointBefore(shape.length()) != c) {
                shape.appendCodePoint(c);
              }
            });
    return shape.toString();
  }
}
