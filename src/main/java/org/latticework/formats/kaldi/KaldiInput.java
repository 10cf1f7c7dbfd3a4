package org.latticework.formats.kaldi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.ByteInput;
import org.latticework.formats.Numbers;
import org.latticework.formats.TextLine;

/**
 * The tokens and numbers that Kaldi's objects are made of. Each object is binary or text, as {@link
 * #beginObject} finds; the same calls then read either form.
 */
final class KaldiInput {
  private static final int MAX_TOKEN_LENGTH = 4096;
  private static final String BINARY_MARK = "\0B";

  private final ByteInput bytes;
  private final byte[] token = new byte[MAX_TOKEN_LENGTH];
  private boolean binary;

  KaldiInput(ByteInput bytes) {
    this.bytes = bytes;
  }

  /** For the parts of an object that are not tokens or single numbers. */
  ByteInput bytes() {
    return bytes;
  }

  /** The key of an archive's next entry, or null at the end of the archive. */
  @Nullable String nextKey() {
    skipWhiteSpace();
    if (bytes.peek(0) < 0) return null;
    String key = Normalizer.normalize(word(), Normalizer.Form.NFC);
    if (bytes.peek(0) == ' ' || bytes.peek(0) == '\t') bytes.read();
    return key;
  }

  void beginObject() {
    binary = bytes.startsWith(BINARY_MARK);
    if (binary) bytes.skip(BINARY_MARK.length(), "an object's header");
  }

  boolean isBinary() {
    return binary;
  }

  String readToken() {
    skipWhiteSpace();
    String word = word();
    if (binary) bytes.read(); // the one space that ends it
    return word;
  }

  int readInt() {
    if (binary) {
      ByteBuffer sized = bytes.read(1 + Integer.BYTES, "an integer");
      if (sized.get() != Integer.BYTES) throw bytes.damaged("expected an integer of four bytes");
      return sized.getInt();
    }
    String word = readToken();
    try {
      return Integer.parseInt(word);
    } catch (NumberFormatException e) {
      throw unexpected("an integer", word);
    }
  }

  /** In text, consumes the character if it is the next one after white space. */
  boolean accept(char expected) {
    skipWhiteSpace();
    if (bytes.peek(0) != expected) return false;
    bytes.read();
    return true;
  }

  /** In text, the next number on this line; empty at a line break or a closing bracket. */
  OptionalDouble nextInRow() {
    while (bytes.peek(0) == ' ' || bytes.peek(0) == '\t') bytes.read();
    if (isWhiteSpace(bytes.peek(0)) || bytes.peek(0) == ']') return OptionalDouble.empty();
    String word = wordBefore(']');
    OptionalDouble number = Numbers.parse(word);
    if (number.isEmpty()) throw unexpected("a number", word);
    return number;
  }

  InputException unexpected(String expected, String found) {
    return bytes.error(
        "expected " + expected + " but found " + TextLine.quote(found),
        "Check that this is the right file, and that any offset into it was written with it.");
  }

  private String word() {
    return wordBefore(' ');
  }

  private String wordBefore(char stop) {
    if (bytes.peek(0) < 0) throw bytes.damaged("the file ends in the middle of an object");
    int length = 0;
    for (int b = bytes.peek(0); b >= 0 && b != stop && !isWhiteSpace(b); b = bytes.peek(0)) {
      if (length == token.length) throw unexpected("a short token", new String(token, UTF_8));
      token[length++] = (byte) bytes.read();
    }
    return new String(token, 0, length, UTF_8);
  }

  private void skipWhiteSpace() {
    while (isWhiteSpace(bytes.peek(0))) bytes.read();
  }

  private static boolean isWhiteSpace(int b) {
    return b == ' ' || (b >= '\t' && b <= '\r');
  }
}
