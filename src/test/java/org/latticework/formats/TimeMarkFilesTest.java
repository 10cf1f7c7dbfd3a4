package org.latticework.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The CTM and TextGrid writers. */
class TimeMarkFilesTest {
  private static final List<TimeMark> WORDS =
      List.of(new TimeMark("\"a\"", 0.1, 0.3), new TimeMark("b", 0.1 + 0.2, 1.25));

  @Test
  void ctmHasStartsAndDurations() {
    assertThat(CtmFile.lines("my call", WORDS))
        .isEqualTo("my_call 1 0.100 0.200 \"a\"\nmy_call 1 0.300 0.950 b\n");
  }

  @Test
  void textGridTiersCoverTheRecordingExactly() {
    assertThat(TextGridFile.text(1.2, WORDS, List.of()))
        .isEqualToNormalizingWhitespace(
            """
            File type = "ooTextFile"
            Object class = "TextGrid"
            xmin = 0 xmax = 1.2 tiers? <exists> size = 2 item []:
            item [1]: class = "IntervalTier" name = "words" xmin = 0 xmax = 1.2 intervals: size = 3
            intervals [1]: xmin = 0 xmax = 0.1 text = ""
            intervals [2]: xmin = 0.1 xmax = 0.3 text = ""\"a""\"
            intervals [3]: xmin = 0.3 xmax = 1.2 text = "b"
            item [2]: class = "IntervalTier" name = "phones" xmin = 0 xmax = 1.2 intervals: size = 1
            intervals [1]: xmin = 0 xmax = 1.2 text = ""
            """);
  }
}
