package org.latticework.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.Set;
import org.latticework.diagnostic.Fault;
import org.latticework.diagnostic.Spelling;
import org.latticework.store.Provenance;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The entry point for spark-submit and for the launcher. */
@Command(
    name = "latticework",
    description = "Discriminative training of GMM-HMM speech models on Apache Spark.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      RunCommand.class,
      ValidateCommand.class,
      TrainCommands.Compare.class,
      UseCommands.Decode.class,
      UseCommands.Align.class,
      AugmentCommand.class,
      StoreCommands.Retrain.class,
      StoreCommands.Models.class,
      InspectCommand.class,
      ImportCommand.class,
      ExportCommand.class,
      BenchCommand.class,
      LabelCommands.TrainLabeller.class,
      LabelCommands.Apply.class,
      StageCommands.IngestCommand.class,
      StageCommands.FeaturesCommand.class,
      StageCommands.LmCommand.class,
      StageCommands.MlCommand.class,
      StageCommands.AdaptCommand.class,
      StageCommands.LatticesCommand.class,
      TrainCommands.Train.class,
      TrainCommands.Evaluate.class,
      CommandLine.HelpCommand.class
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  latticework run conf/sample.conf",
      "  latticework decode runs/sample speech.wav",
      "  latticework run --help"
    })
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the release.")
  boolean version;

  /**
   * Exits only on failure, since YARN counts any call of exit as one; and inside a session that was
   * there before, it throws instead.
   */
  public static void main(String[] arguments) {
    boolean guest = Launch.sparkIsRunning();
    int code =
        run(
            arguments,
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8));
    if (code == DONE) return;
    if (guest) {
      throw new IllegalStateException(
          "Latticework failed with the exit code " + code + "; the cause is on standard error");
    }
    System.exit(code);
  }

  /** Runs a command, and returns its exit code. Results go to one writer, all else to the other. */
  public static int run(String[] arguments, PrintWriter out, PrintWriter err) {
    CommandLine line = commandLine().setOut(out).setErr(err);
    try {
      return line.execute(arguments);
    } finally {
      out.flush();
      err.flush();
    }
  }

  static CommandLine commandLine() {
    CommandLine line = new CommandLine(new Main());
    line.getCommandSpec().version("Latticework " + Provenance.currentRelease());
    addFlags(line);
    return line.setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28)
        .setParameterExceptionHandler((e, arguments) -> explain(e));
  }

  private static void addFlags(CommandLine command) {
    if (command.getCommand() instanceof BaseCommand base) base.addFlags();
    command.getSubcommands().values().forEach(Main::addFlags);
  }

  private static int explain(ParameterException e) {
    CommandSpec command = e.getCommandLine().getCommandSpec();
    String cure = "See '" + command.qualifiedName() + " --help'.";
    String cause = e.getMessage();
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched) {
      String typed = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
      boolean flag = typed.startsWith("-");
      Set<String> known = flag ? command.optionsMap().keySet() : command.subcommands().keySet();
      if (!known.isEmpty()) {
        cause = "there is no " + (flag ? "flag" : "command") + " '" + typed + "'";
      }
      cure = Spelling.suggest(typed, known, cure);
    }
    e.getCommandLine()
        .getErr()
        .println(new Fault(command.qualifiedName(), String.valueOf(cause), cure));
    return BAD_INPUT;
  }
}
