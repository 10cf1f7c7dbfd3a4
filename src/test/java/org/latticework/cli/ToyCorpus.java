package org.latticework.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;

/** A corpus of made-up features, in which each phone has its own mean. */
final class ToyCorpus {
  static final List<String> WORDS = List.of("ab", "ba", "cad", "<b>dc", "d");

  private ToyCorpus() {}

  static Path writeLexicon(Path folder) throws IOException {
    return Files.write(
        folder.resolve("lexicon.txt"),
        WORDS.stream().map(word -> word + " " + String.join(" ", phones(word).split(""))).toList());
  }

  private static String phones(String word) {
    return word.replace("<b>", "").toUpperCase(Locale.ROOT);
  }

  /**
   * Writes a data directory with a text archive. The last of the four dimensions is constant.
   *
   * @param noise the standard deviation around means that are about 3 apart
   */
  static Path write(Path folder, int utterances, double noise) throws IOException {
    Random random = new Random(folder.getFileName().toString().hashCode());
    StringBuilder archive = new StringBuilder();
    List<String> scp = new ArrayList<>();
    List<String> text = new ArrayList<>();
    List<String> speakers = new ArrayList<>();
    for (int i = 0; i < utterances; i++) {
      String id = "<i>" + i;
      List<String> words =
          random.ints(2 + random.nextInt(4), 0, WORDS.size()).mapToObj(WORDS::get).toList();
      scp.add(id + " feats.ark:" + archive.append(id).append(' ').length());
      text.add(id + " " + String.join(" ", words));
      speakers.add(id + " <s" + i % 10);
      archive.append("[");
      for (char phone : ("@" + phones(String.join("", words)) + "@").toCharArray()) {
        for (int state = 0; state < 3; state++) {
          double[] mean =
              new Random(phone * 7919L + state * 104_729L).doubles(9, -4, 4).skip(6).toArray();
          for (int frame = random.nextInt(3); frame < 4; frame++) {
            archive.append('\n');
            for (double value : mean) {
              archive.append((float) (value + noise * random.nextGaussian())).append(' ');
            }
            archive.append("5 ");
          }
        }
      }
      archive.append("]\n");
    }
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("feats.ark"), archive);
    Files.write(folder.resolve("feats.scp"), scp);
    Files.write(folder.resolve("text"), text);
    Files.write(folder.resolve("utt2spk"), speakers);
    return folder;
  }

  static Path writeWav(Path file, int sampleRate, short[] samples) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asShortBuffer().put(samples);
    AudioSystem.write(
        new AudioInputStream(
            new ByteArrayInputStream(bytes.array()),
            new AudioFormat(sampleRate, 16, 1, true, false),
            samples.length),
        AudioFileFormat.Type.WAVE,
        file.toFile());
    return file;
  }
}
