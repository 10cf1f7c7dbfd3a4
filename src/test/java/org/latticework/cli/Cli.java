package org.latticework.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import org.latticework.LocalSpark;

/** The outcome of one command, run in this JVM on the tests' Spark session. */
record Cli(int code, String out, String err) {

  static Cli run(Object... arguments) {
    LocalSpark.session();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    int code = Main.run(words, new PrintWriter(out), new PrintWriter(err));
    return new Cli(code, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  static Cli succeed(Object... arguments) {
    Cli result = run(arguments);
    assertThat(result.code).as(result.err).isZero();
    return result;
  }

  /** Runs a command that must be refused as bad input, and returns all that it said. */
  static String refuse(Object... arguments) {
    Cli result = run(arguments);
    assertThat(result.code).as(result.err).isEqualTo(2);
    assertThat(result.err).doesNotContain("Exception", "\tat ");
    return result.out + result.err;
  }

  static JsonNode results(Path folder) throws IOException {
    return new ObjectMapper().readTree(folder.resolve("results.json").toFile());
  }
}
