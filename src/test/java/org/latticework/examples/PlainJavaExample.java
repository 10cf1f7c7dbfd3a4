package org.latticework.examples;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.latticework.ml.SpeechRecogniser;
import org.latticework.ml.Transcript;

/** Recognises and aligns one audio file, with no Spark session. */
public final class PlainJavaExample {
  private PlainJavaExample() {}

  public static void run(String model, Path file, String text, PrintStream out) throws IOException {
    SpeechRecogniser recogniser = SpeechRecogniser.load(model);
    byte[] audio = Files.readAllBytes(file);
    out.println(recogniser.decode(audio).text());
    for (Transcript.Mark word : recogniser.align(audio, text).orElseThrow().words()) {
      out.printf("%.2f %.2f %s%n", word.start(), word.end(), word.label());
    }
  }
}
