package org.latticework.formats.corpus;

import org.latticework.formats.FileSource;
import org.latticework.formats.audio.AudioFile;
import org.latticework.formats.audio.Channel;
import org.latticework.frontend.Resampler;
import org.latticework.frontend.Waveform;

/**
 * A recording, or a segment of one.
 *
 * @param start in seconds
 * @param end in seconds; negative for the end of the recording
 * @param sampleRate that the corpus wants it resampled to; 0 for its own
 */
public record AudioSignal(Source source, double start, double end, Channel channel, int sampleRate)
    implements Signal {
  /** A segment of a file's first channel. */
  public AudioSignal(String file, double start, double end) {
    this(new Source.InFile(file, 0), start, end, Channel.FIRST, 0);
  }

  /** A whole recording. */
  public AudioSignal(Source source, Channel channel) {
    this(source, 0, -1, channel, 0);
  }

  public String file() {
    return source.name();
  }

  /** Reads it from files that have the source under its name. */
  public Waveform read(FileSource files) {
    long offset = source instanceof Source.InFile file ? file.offset() : 0;
    Waveform wave = new AudioFile(files, file(), offset).read(start, end, channel);
    if (sampleRate == 0) return wave;
    AudioFile.requireResamplable(file(), wave.samples().length, wave.sampleRate(), sampleRate);
    return Resampler.resample(wave, sampleRate);
  }
}
