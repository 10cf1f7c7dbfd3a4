package org.latticework.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.latticework.primitives.IntList;

/**
 * A corpus of made-up audio, in which each phone is a chord. Its words are those of {@link
 * ToyCorpus}.
 */
final class ToyAudio {
  static final int RATE = 8000;

  private ToyAudio() {}

  /** Writes train, dev, test and a lexicon into a folder. */
  static ToyRun writeAll(Path folder) throws IOException {
    write(folder.resolve("train"), 40);
    write(folder.resolve("dev"), 10);
    write(folder.resolve("test"), 8);
    ToyCorpus.writeLexicon(folder);
    return new ToyRun(folder);
  }

  static Path write(Path folder, int utterances) throws IOException {
    Random random = new Random(folder.getFileName().toString().hashCode());
    Files.createDirectories(folder);
    List<String> scp = new ArrayList<>();
    List<String> text = new ArrayList<>();
    for (int i = 0; i < utterances; i++) {
      List<String> words =
          random
              .ints(2 + random.nextInt(3), 0, ToyCorpus.WORDS.size())
              .mapToObj(ToyCorpus.WORDS::get)
              .toList();
      ToyCorpus.writeWav(
          folder.resolve(i + ".wav"),
          RATE,
          samples("``" + String.join("`", words).replace("<b>", "") + "``", random));
      scp.add("<u>/" + i + " " + i + ".wav");
      text.add("<u>/" + i + " " + String.join(" ", words));
    }
    Files.write(folder.resolve("wav.scp"), scp);
    Files.write(folder.resolve("text"), text);
    return folder;
  }

  /** The letter before a is a pause. Neighbouring chords nearly meet, so noise confuses them. */
  private static short[] samples(String phones, Random random) {
    IntList samples = new IntList();
    for (char phone : phones.toCharArray()) {
      double pitch = (500 + 70 * (phone - 'a')) * (1 + 0.03 * random.nextGaussian());
      for (int i = 0, length = 600 + random.nextInt(400); i < length; i++) {
        double angle = 2 * Math.PI * pitch * i / RATE;
        samples.add(
            (int)
                ((phone < 'a' ? 0 : 3000) * (Math.sin(angle) + Math.sin(3.3 * angle) / 4)
                    + 20 * random.nextGaussian()));
      }
    }
    short[] narrow = new short[samples.size()];
    for (int i = 0; i < narrow.length; i++) narrow[i] = (short) samples.get(i);
    return narrow;
  }
}
