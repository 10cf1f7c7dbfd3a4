package org.latticework.cli;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latticework.recipe.Augmentation;
import org.latticework.recipe.Key;
import org.latticework.recipe.Keys;
import org.latticework.recipe.NoiseKeys;
import org.latticework.recipe.RunFolder;
import org.latticework.recipe.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Adds noise to a corpus. */
@Command(
    name = "augment",
    description = {
      "Mix noise into the audio of a corpus.",
      "Writes a Kaldi data directory with a copy of each utterance for every noise and ratio. The same seed gives the same samples."
    },
    footer = {
      "  latticework augment data/test --noise white,babble --snr 0,10,20 --out data/noisy",
      "  latticework augment data/train --noise noises/street --snr clean,15 --seed 7 --out data/multi"
    })
final class AugmentCommand extends RecipeCommand {
  @Parameters(paramLabel = "CORPUS", description = "A corpus of audio, of any kind.")
  String corpus;

  @Override
  Set<String> keys() {
    return Stream.of(
            Keys.OUT,
            Keys.SEED,
            NoiseKeys.KINDS,
            NoiseKeys.SNRS,
            NoiseKeys.TALKERS,
            Keys.CHANNEL,
            Keys.SAMPLE_RATE,
            Keys.ALLOW_COMMANDS,
            Keys.MAX_SKIPPED,
            Keys.PARTITIONS)
        .map(Key::name)
        .collect(Collectors.toSet());
  }

  @Override
  int run(Launch launch, Settings settings) {
    Augmentation augmentation = new Augmentation(corpus, settings);
    augmentation.precheck(launch.storage());
    RunFolder folder = RunFolder.claim(launch.storage(), settings.get(Keys.OUT));
    augmentation.run(launch.session(folder), folder);
    return Main.DONE;
  }
}
