package org.latticework.formats.audio;

import java.nio.ByteBuffer;
import java.util.Locale;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.ByteInput;
import org.latticework.formats.FileSource;
import org.latticework.frontend.Waveform;

/** Reads WAV and FLAC, whatever the file's name. Of several channels it takes the first. */
public final class AudioFile {
  /** How far a segment may run past the end of its recording, in seconds. Kaldi allows the same. */
  private static final double MAX_OVERSHOOT = 0.5;

  private static final int MAX_SAMPLE_RATE = 1 << 20;
  private static final int ID3_HEADER_SIZE = 10;

  private AudioFile() {}

  /** Reads no samples. */
  public static AudioHeader header(FileSource files, String location) {
    try (ByteInput input = ByteInput.open(files, location, 0)) {
      return decoder(files, input).header();
    }
  }

  public static Waveform read(FileSource files, String location) {
    return read(files, location, 0, -1);
  }

  /**
   * Reads a segment. One that ends up to half a second past the recording is cut off there.
   *
   * @param start in seconds
   * @param end in seconds; negative for the end of the recording
   */
  public static Waveform read(FileSource files, String location, double start, double end) {
    if (!(start >= 0 && (end < 0 || end >= start))) {
      throw new IllegalArgumentException("a segment from " + start + " to " + end);
    }
    try (ByteInput input = ByteInput.open(files, location, 0)) {
      AudioDecoder decoder = decoder(files, input);
      int rate = decoder.header().sampleRate();
      long last = end < 0 ? Long.MAX_VALUE : Math.round(end * rate);
      Waveform segment = new Waveform(rate, decoder.decode(Math.round(start * rate), last));
      if (start > 0 && segment.samples().length == 0) {
        throw outside(location, "there is no audio in the segment that starts at " + start + " s");
      }
      double reached = start + segment.seconds();
      if (end > reached + MAX_OVERSHOOT) {
        throw outside(
            location,
            String.format(
                Locale.ROOT, "a segment ends at %s s, but the audio ends at %.2f s", end, reached));
      }
      return segment;
    }
  }

  private static AudioDecoder decoder(FileSource files, ByteInput input) {
    if (input.startsWith("ID3")) skipId3Tag(input);
    AudioDecoder decoder;
    if (WavDecoder.recognises(input)) {
      decoder = new WavDecoder(files, input);
    } else if (FlacDecoder.recognises(input)) {
      decoder = new FlacDecoder(files, input);
    } else {
      throw new InputException(
          input.location(),
          input.peek(0) < 0 ? "the audio file is empty" : "the file is neither WAV nor FLAC",
          "Convert the recording to WAV or FLAC, with sox or ffmpeg for example.");
    }
    int rate = decoder.header().sampleRate();
    if (rate < 1 || rate > MAX_SAMPLE_RATE) {
      throw input.damaged("the header gives a sample rate of " + rate + " Hz");
    }
    return decoder;
  }

  /** Tagging programs put these before any kind of audio. The size has seven bits a byte. */
  private static void skipId3Tag(ByteInput input) {
    ByteBuffer header = input.read(ID3_HEADER_SIZE, "an ID3 tag");
    int size = 0;
    for (int i = 6; i < ID3_HEADER_SIZE; i++) size = size << 7 | (header.get(i) & 0x7f);
    input.skip(size, "an ID3 tag");
  }

  private static InputException outside(String location, String cause) {
    return new InputException(
        location, cause, "Check that the times are in seconds and belong to this recording.");
  }
}
