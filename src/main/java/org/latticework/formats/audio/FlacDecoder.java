package org.latticework.formats.audio;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.jflac.ChannelData;
import org.jflac.FLACDecoder;
import org.jflac.FrameListener;
import org.jflac.frame.Frame;
import org.jflac.metadata.Metadata;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.ByteInput;

/**
 * FLAC, decoded by jflac. That library skips or silences what it cannot decode, so this class
 * checks each frame's CRC, the number of samples and, for a whole file, the MD5 of the audio.
 */
final class FlacDecoder implements AudioDecoder {
  private static final int STREAM_INFO_SIZE = 34;
  private static final int MD5_OFFSET = 18;
  private static final int LAST_BLOCK = 0x80;

  private final ByteInput input;
  private final byte[] streamInfo = new byte[STREAM_INFO_SIZE];
  private final AudioHeader header;
  private final int bits;

  static boolean recognises(ByteInput input) {
    return input.startsWith("fLaC");
  }

  FlacDecoder(ByteInput input) {
    this.input = input;
    input.skip(4, "the FLAC header");
    int block = readBlockHeader(input);
    if ((block & Integer.MAX_VALUE) != STREAM_INFO_SIZE) {
      throw input.damaged("the FLAC file does not begin with its stream information");
    }
    input.read(STREAM_INFO_SIZE, "the FLAC header").get(streamInfo);
    while (block >= 0) {
      block = readBlockHeader(input);
      input.skip(block & 0xffffff, "the FLAC metadata");
    }
    // 20 bits of sample rate, 3 of channels less one, 5 of sample size less one, 36 of length
    long packed = ByteBuffer.wrap(streamInfo).getLong(10);
    long samples = packed & ((1L << 36) - 1);
    bits = (int) (packed >>> 36 & 31) + 1;
    header =
        new AudioHeader(
            (int) (packed >>> 44), (int) (packed >>> 41 & 7) + 1, samples == 0 ? -1 : samples);
  }

  @Override
  public AudioHeader header() {
    return header;
  }

  @Override
  public float[] decode(long first, long end) {
    long total = header.samples();
    SampleBuffer decoded = new SampleBuffer(input.location(), Math.min(end, total) - first);
    MessageDigest md5 = newMd5();
    float scale = Math.scalb(1f, 16 - bits);
    FLACDecoder library = new FLACDecoder(withoutMetadata());
    library.addFrameListener(new StopOnError());
    long position = 0;
    while (position < end && position != total) {
      int count = nextFrame(library, position);
      if (count == 0) break;
      ChannelData[] channels = library.getChannelData();
      int[] output = channels[0].getOutput();
      for (long i = Math.max(first, position); i < Math.min(end, position + count); i++) {
        decoded.add(output[(int) (i - position)] * scale);
      }
      md5.update(interleave(channels, count));
      position += count;
    }
    if (position < end || position == total) verify(position, md5.digest());
    return decoded.toArray();
  }

  /** Decodes a frame and returns its length, or 0 at the end of the file. */
  private int nextFrame(FLACDecoder library, long position) {
    try {
      if (position == 0) library.readMetadata();
      Frame frame = library.readNextFrame();
      if (frame == null) return 0;
      if (library.getBadFrames() == 0
          && frame.header.channels == header.channels()
          && frame.header.bitsPerSample == bits) {
        return frame.header.blockSize;
      }
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) { // jflac indexes arrays with unchecked fields
      throw corrupt(position);
    }
    throw corrupt(position);
  }

  private void verify(long samples, byte[] digest) {
    if (header.samples() >= 0 && samples != header.samples()) {
      throw input.damaged(
          "the header promises " + header.samples() + " samples, but there are " + samples);
    }
    byte[] expected = Arrays.copyOfRange(streamInfo, MD5_OFFSET, STREAM_INFO_SIZE);
    boolean absent = Arrays.equals(expected, new byte[expected.length]);
    if (!absent && !Arrays.equals(expected, digest)) {
      throw input.damaged("the audio does not match the MD5 checksum in its header");
    }
  }

  /** A frame as FLAC's checksum sees it: little-endian samples, channel after channel. */
  private byte[] interleave(ChannelData[] channels, int count) {
    int width = (bits + 7) / 8;
    byte[] bytes = new byte[count * header.channels() * width];
    int at = 0;
    for (int i = 0; i < count; i++) {
      for (int channel = 0; channel < header.channels(); channel++) {
        int sample = channels[channel].getOutput()[i];
        for (int b = 0; b < width; b++) bytes[at++] = (byte) (sample >> (8 * b));
      }
    }
    return bytes;
  }

  /** Hides tags and pictures from jflac, which would allocate whatever size they claim. */
  private InputStream withoutMetadata() {
    ByteBuffer start = ByteBuffer.allocate(8 + STREAM_INFO_SIZE);
    start.put("fLaC".getBytes(UTF_8)).putInt(LAST_BLOCK << 24 | STREAM_INFO_SIZE).put(streamInfo);
    return new SequenceInputStream(new ByteArrayInputStream(start.array()), input.asStream());
  }

  private InputException corrupt(long position) {
    return input.damaged("the FLAC frame at sample " + position + " is corrupt");
  }

  /** One bit that marks the last block, 7 bits of type and 24 of size. */
  private static int readBlockHeader(ByteInput input) {
    return input.read(4, "the FLAC metadata").order(ByteOrder.BIG_ENDIAN).getInt();
  }

  private static MessageDigest newMd5() {
    try {
      return MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** jflac reports a wrong CRC or lost synchronisation only to its listeners. */
  private static final class StopOnError implements FrameListener {
    @Override
    public void processMetadata(Metadata metadata) {}

    @Override
    public void processFrame(Frame frame) {}

    @Override
    public void processError(String message) {
      throw new IllegalStateException(message);
    }
  }
}
