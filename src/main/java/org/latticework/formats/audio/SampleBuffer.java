package org.latticework.formats.audio;

import java.util.Arrays;
import org.latticework.diagnostic.InputException;

/** Collects decoded samples. It grows as they arrive, so a header's claim allocates nothing. */
final class SampleBuffer {
  /** The most samples in one waveform: 2 hours and 19 minutes at 16 kHz. */
  static final int MAX_SAMPLES = 1 << 27;

  private final String location;
  private float[] samples = new float[1 << 14];
  private int size;

  /** Refuses at once if the number of samples expected, where known, is beyond the limit. */
  SampleBuffer(String location, long expected) {
    this.location = location;
    requireWithinLimit(location, expected);
  }

  void add(float sample) {
    if (size == samples.length) {
      requireWithinLimit(location, size + 1L);
      samples = Arrays.copyOf(samples, 2 * size);
    }
    samples[size++] = sample;
  }

  float[] toArray() {
    return Arrays.copyOf(samples, size);
  }

  static void requireWithinLimit(String location, long count) {
    if (count > MAX_SAMPLES) {
      throw new InputException(
          location,
          "the audio is longer than the limit of " + MAX_SAMPLES + " samples",
          "Cut it into utterances, for example with a 'segments' file.");
    }
  }
}
