package org.latticework.formats.audio;

import org.latticework.diagnostic.InputException;
import org.latticework.formats.ByteInput;

/** The Rice codes of a Shorten stream, most significant bit first. */
final class ShortenBits {
  private static final int MAX_WIDTH = 31;

  private final ByteInput input;
  private long buffer;
  private int held;

  ShortenBits(ByteInput input) {
    this.input = input;
  }

  /** The high part as a run of zeros that a one ends, and then so many low bits. */
  int unsigned(int width) {
    if (width < 0 || width > MAX_WIDTH) throw corrupt();
    int high = 0;
    while (take(1) == 0) high++;
    return high << width | take(width);
  }

  /** The lowest bit is the sign. */
  int signed(int width) {
    int folded = unsigned(width + 1);
    return (folded >>> 1) ^ -(folded & 1);
  }

  /** A number that gives its own width first, and must lie in a range. */
  int parameter(int least, int most) {
    return within(unsigned(unsigned(2)), least, most);
  }

  int within(int value, int least, int most) {
    if (value < least || value > most) throw corrupt();
    return value;
  }

  InputException corrupt() {
    return input.damaged("the Shorten audio is corrupt");
  }

  private int take(int count) {
    for (; held < count; held += Byte.SIZE) {
      int next = input.read();
      if (next < 0) throw input.damaged("the file ends in its Shorten audio");
      buffer = buffer << Byte.SIZE | next;
    }
    held -= count;
    return (int) (buffer >>> held & ((1L << count) - 1));
  }
}
