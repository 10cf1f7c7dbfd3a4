package org.latticework.formats.audio;

/** One kind of audio file, with its header already read. */
interface AudioDecoder {

  AudioHeader header();

  /**
   * Decodes a channel to the 16-bit scale, from sample {@code first} up to sample {@code end} or
   * the end of the file, whichever comes first.
   */
  float[] decode(long first, long end, int channel);
}
