package org.latticework.formats.audio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How uncompressed files store one sample. */
enum SampleCoding {
  UNSIGNED_8(1),
  SIGNED_8(1),
  SIGNED_16(2),
  SIGNED_24(3),
  SIGNED_32(4),
  SIGNED_64(8),
  FLOAT_32(4),
  FLOAT_64(8),
  A_LAW(1),
  MU_LAW(1);

  private static final float FULL_SCALE = 32768;

  private final int width;

  SampleCoding(int width) {
    this.width = width;
  }

  /** Bytes in a sample. */
  int width() {
    return width;
  }

  /** The sample at a byte index, in the buffer's byte order, on the 16-bit scale. */
  float sample(ByteBuffer bytes, int at) {
    return switch (this) {
      case UNSIGNED_8 -> ((bytes.get(at) & 0xff) - 128) * 256f;
      case SIGNED_8 -> bytes.get(at) * 256f;
      case SIGNED_16 -> bytes.getShort(at);
      case SIGNED_24 ->
          bytes.order().equals(ByteOrder.LITTLE_ENDIAN)
              ? bytes.getShort(at + 1) + (bytes.get(at) & 0xff) / 256f
              : bytes.getShort(at) + (bytes.get(at + 2) & 0xff) / 256f;
      case SIGNED_32 -> bytes.getInt(at) * 0x1p-16f;
      case SIGNED_64 -> (float) (bytes.getLong(at) * 0x1p-48);
      case FLOAT_32 -> bytes.getFloat(at) * FULL_SCALE;
      case FLOAT_64 -> (float) (bytes.getDouble(at) * FULL_SCALE);
      case A_LAW -> expandALaw(bytes.get(at) ^ 0x55);
      case MU_LAW -> expandMuLaw(~bytes.get(at));
    };
  }

  // ITU-T G.711. Once its inverted bits are restored, a code is a sign, a 3-bit exponent and a
  // 4-bit mantissa.

  private static int expandALaw(int code) {
    int exponent = code >> 4 & 7;
    int step = (code & 15) * 16 + 8;
    int magnitude = exponent == 0 ? step : (step + 256) << (exponent - 1);
    return (code & 0x80) != 0 ? magnitude : -magnitude;
  }

  static int expandMuLaw(int code) {
    int bias = 132;
    int magnitude = (((code & 15) * 8 + bias) << (code >> 4 & 7)) - bias;
    return (code & 0x80) != 0 ? -magnitude : magnitude;
  }
}
