package org.latticework.recipe;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.latticework.formats.CtmFile;
import org.latticework.formats.TextGridFile;
import org.latticework.formats.TimeMark;
import org.latticework.store.Fingerprint;
import org.latticework.store.Storage;
import org.latticework.training.TimeMarks;

/** The times of some utterances' words and phones, as CTM and TextGrid files. */
record MarkFiles(List<TimeMarks> marks) {
  private static final int LONGEST_NAME = 200;

  void write(Storage storage, RunFolder folder) {
    storage.writeText(folder.file("words.ctm"), ctm(TimeMarks::words));
    storage.writeText(folder.file("phones.ctm"), ctm(TimeMarks::phones));
    for (TimeMarks each : marks) {
      storage.writeText(
          folder.file("textgrids/" + fileName(each.id()) + ".TextGrid"),
          TextGridFile.text(each.seconds(), each.words(), each.phones()));
    }
  }

  String ctm(Function<TimeMarks, List<TimeMark>> tier) {
    return marks.stream()
        .map(each -> CtmFile.lines(each.id(), tier.apply(each)))
        .collect(Collectors.joining());
  }

  /** An id is text, never a path: all but letters, digits and a few marks are written as %XX. */
  static String fileName(String id) {
    String name = URLEncoder.encode(id, UTF_8).replace("*", "%2A").replaceFirst("^\\.", "%2E");
    if (name.length() <= LONGEST_NAME) return name;
    String ending = "-" + new Fingerprint().add(id).hex();
    return name.substring(0, LONGEST_NAME - ending.length()) + ending;
  }
}
