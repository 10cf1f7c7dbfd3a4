package org.latticework.formats.corpus;

import org.latticework.formats.FileSource;
import org.latticework.formats.audio.AudioFile;
import org.latticework.frontend.Waveform;

/**
 * A recording, or a segment of one.
 *
 * @param start in seconds
 * @param end in seconds; negative for the end of the recording
 */
public record AudioSignal(String file, double start, double end) implements Signal {
  public Waveform read(FileSource files) {
    return AudioFile.read(files, file, start, end);
  }
}
