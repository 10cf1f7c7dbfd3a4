package org.latticework.formats.kaldi;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.FileSource;
import org.latticework.formats.Numbers;
import org.latticework.formats.TextLine;
import org.latticework.formats.TextLines;

/** A file of Kaldi's command-line options, such as {@code cmvn_opts} or {@code mfcc.conf}. */
final class OptionFile {
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, TextLine> lines = new HashMap<>();

  /** A file that is not there gives every option its default. */
  OptionFile(FileSource files, String location) {
    if (!files.isFile(location)) return;
    for (TextLine line : TextLines.readAll(files, location)) {
      for (String field : line.fields()) {
        if (field.startsWith("#")) break;
        if (!field.startsWith("--")) {
          throw line.error(
              TextLine.quote(field) + " is not an option", "Write each as --name=value.");
        }
        String[] halves = field.substring(2).split("=", 2);
        String name = halves[0].toLowerCase(Locale.ROOT).replace('_', '-');
        values.put(name, halves.length == 1 ? "true" : halves[1]);
        lines.put(name, line);
      }
    }
  }

  boolean flag(String name, boolean usual) {
    String text = values.remove(name);
    if (text == null) return usual;
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "t", "1", "" -> true;
      case "false", "f", "0" -> false;
      default -> throw misread(name, text, "true or false");
    };
  }

  double number(String name, double usual) {
    String text = values.remove(name);
    return text == null
        ? usual
        : Numbers.parse(text).stream()
            .filter(Double::isFinite)
            .findFirst()
            .orElseThrow(() -> misread(name, text, "a number"));
  }

  int whole(String name, int usual, int least, int most) {
    double value = number(name, usual);
    if (value == Math.rint(value) && value >= least && value <= most) return (int) value;
    throw misread(name, String.valueOf(value), "a whole number from " + least + " to " + most);
  }

  /** Fails on any option that has not been read, unless it is one of these or has its value. */
  void requireNoOthers(Set<String> harmless, String cure) {
    values.forEach(
        (name, text) -> {
          if (harmless.contains(name) || harmless.contains(name + "=" + text)) return;
          throw requireNonNull(lines.get(name))
              .error(
                  "the option " + TextLine.quote("--" + name + "=" + text) + " cannot be followed",
                  cure);
        });
  }

  private InputException misread(String name, String text, String wanted) {
    return requireNonNull(lines.get(name))
        .error(
            "--" + name + " is " + TextLine.quote(text) + ", but must be " + wanted, "Correct it.");
  }
}
