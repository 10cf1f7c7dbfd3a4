package org.latticework.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latticework.recipe.KaldiExperiment;
import org.latticework.recipe.KaldiImport;
import org.latticework.recipe.Key;
import org.latticework.recipe.Keys;
import org.latticework.recipe.RunFolder;
import org.latticework.recipe.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Takes over another toolkit's experiment. */
@Command(
    name = "import",
    description = "Make a run folder from another toolkit's experiment.",
    synopsisSubcommandLabel = "TOOLKIT",
    subcommands = {ImportCommand.Kaldi.class, HtkCommands.Import.class})
final class ImportCommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Command(
      name = "kaldi",
      description = {
        "Make a run folder from a Kaldi experiment, for 'train' to go on from.",
        "The feature pipeline is rebuilt from the files beside the alignments."
      },
      footer = {
        "  latticework import kaldi --data train --lang lang --model ali/final.mdl --lattices lat --out w",
        "  latticework import kaldi --data train --lang lang --model ali/final.mdl --dev dev --out w"
      })
  static final class Kaldi extends RecipeCommand {
    @Option(
        names = "--data",
        paramLabel = "DIR",
        required = true,
        order = 1,
        description = "The data directory to train on.")
    String data = "";

    @Option(
        names = "--lang",
        paramLabel = "DIR",
        required = true,
        order = 2,
        description = "The lang folder.")
    String lang = "";

    @Option(
        names = "--model",
        paramLabel = "FILE",
        required = true,
        order = 3,
        description = "The final.mdl to start from.")
    String model = "";

    @Option(
        names = "--alignments",
        paramLabel = "DIR",
        order = 4,
        description = "The folder of ali.*.gz, or one archive. Default: the model's folder.")
    @Nullable String alignments;

    @Option(
        names = "--lattices",
        paramLabel = "DIR",
        order = 5,
        description = "The folder of lat.*.gz, or one archive. Without it, lattices are made here.")
    @Nullable String lattices;

    @Option(
        names = "--features",
        paramLabel = "FILE",
        order = 6,
        description =
            "Finished features, as an archive or an scp file, in place of the pipeline. May be repeated.")
    List<String> features = new ArrayList<>();

    @Option(
        names = "--tree",
        paramLabel = "FILE",
        order = 7,
        description = "Default: the one beside the model or the alignments.")
    @Nullable String tree;

    @Option(
        names = "--dev-lattices",
        paramLabel = "DIR",
        order = 8,
        description = "Kaldi's decode folder for --dev. Without it, dev is decoded here.")
    @Nullable String devLattices;

    @Option(
        names = "--mfcc-config",
        paramLabel = "FILE",
        order = 9,
        description = "The mfcc.conf of the features, so that the model can take audio.")
    @Nullable String mfccConfig;

    @Override
    Set<String> keys() {
      return Keys.all().stream()
          .map(Key::name)
          .filter(
              name ->
                  name.matches("out|(data|lm|lattices|decode)\\..*")
                      && !name.matches("data\\.(train|lexicon|keep-stress|hold-out)"))
          .collect(Collectors.toSet());
    }

    @Override
    int run(Launch launch, Settings settings) {
      String out = settings.get(Keys.OUT);
      KaldiImport stage =
          new KaldiImport(
              launch.storage(),
              new KaldiExperiment(
                  data,
                  lang,
                  model,
                  tree,
                  alignments == null ? KaldiExperiment.folderOf(model) : alignments,
                  lattices,
                  devLattices,
                  features,
                  mfccConfig),
              settings);
      RunFolder folder = RunFolder.claim(launch.storage(), out);
      stage.run(launch.session(folder), folder, settings);
      return Main.DONE;
    }
  }
}
