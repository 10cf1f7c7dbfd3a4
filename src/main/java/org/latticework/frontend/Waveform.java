package org.latticework.frontend;

import java.io.Serializable;

/**
 * One channel of audio.
 *
 * @param samples on the 16-bit scale, whatever the file held; shared, so never written
 */
public record Waveform(int sampleRate, float[] samples) implements Serializable {
  public double seconds() {
    return (double) samples.length / sampleRate;
  }
}
