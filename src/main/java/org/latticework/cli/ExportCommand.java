package org.latticework.cli;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.latticework.diagnostic.Secrets;
import org.latticework.recipe.KaldiExport;
import org.latticework.recipe.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Hands a model to another toolkit. */
@Command(
    name = "export",
    description = "Write a model for another toolkit.",
    synopsisSubcommandLabel = "TOOLKIT",
    subcommands = {ExportCommand.Kaldi.class, HtkCommands.Export.class})
final class ExportCommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Command(
      name = "kaldi",
      description = {
        "Write a final.mdl that Kaldi's decoder loads.",
        "Its tree, phone table and feature options are written beside it."
      },
      footer = {
        "  latticework export kaldi runs/bmmi --out exp/bmmi/final.mdl",
        "  latticework export kaldi runs/sample --out exp/own/final.mdl --features exp/own/feats.ark"
      })
  static final class Kaldi extends BaseCommand {
    @Parameters(paramLabel = "DIR", description = "A run folder, or a model file.")
    String source = "";

    @Option(
        names = "--out",
        paramLabel = "FILE",
        required = true,
        order = 1,
        description = "The model to write.")
    String model = "";

    @Option(
        names = "--features",
        paramLabel = "FILE",
        order = 2,
        description = "An archive for the features that the Gaussians score, of all sets.")
    @Nullable String features;

    @Option(
        names = "--alignments",
        paramLabel = "FILE",
        order = 3,
        description = "An archive for the training alignments, such as ali.1.gz.")
    @Nullable String alignments;

    @Option(
        names = "--lattices",
        paramLabel = "FILE",
        order = 4,
        description = "An archive for the training lattices, such as lat.1.gz.")
    @Nullable String lattices;

    @Override
    Set<String> keys() {
      return Set.of();
    }

    @Override
    int run(Launch launch, Settings settings) {
      new KaldiExport(launch.storage(), source, line -> out().println(Secrets.hide(line)))
          .write(new KaldiExport.Targets(model, features, alignments, lattices));
      return Main.DONE;
    }
  }
}
