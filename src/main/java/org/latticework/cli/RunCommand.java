package org.latticework.cli;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.latticework.recipe.Contender;
import org.latticework.recipe.Evaluation;
import org.latticework.recipe.IngestStage;
import org.latticework.recipe.Key;
import org.latticework.recipe.Keys;
import org.latticework.recipe.RunFolder;
import org.latticework.recipe.Session;
import org.latticework.recipe.Settings;
import org.latticework.recipe.Stage;
import org.latticework.recipe.TrainStage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** All the stages in one Spark session. */
@Command(
    name = "run",
    description = {
      "Train a recogniser from audio and transcripts, and report on it.",
      "Runs every stage, prints the word error rates, and writes final.model, results.json and"
          + " report.html. Flags override the recipe."
    },
    footer = {
      "  latticework run conf/sample.conf",
      "  latticework run conf/sample.conf --out runs/mmi --criterion mmi --set ml.gaussians=800",
      "  latticework run --train data/train --test data/test --lexicon lexicon.txt --out runs/first"
    })
final class RunCommand extends BaseCommand {
  @Parameters(paramLabel = "RECIPE", arity = "0..1", description = "A recipe file.")
  @Nullable String recipe;

  @Override
  Set<String> keys() {
    return Keys.all().stream().map(Key::group).collect(Collectors.toSet());
  }

  @Override
  @Nullable String recipe() {
    return recipe;
  }

  @Override
  int run(Launch launch, Settings settings) {
    IngestStage.precheck(launch.storage(), settings);
    List<Contender> systems =
        recipeSystems.isEmpty() ? List.of(Contender.of(settings)) : recipeSystems;
    TrainStage.precheck(systems, settings);
    RunFolder folder = RunFolder.claim(launch.storage(), settings.get(Keys.OUT));
    Session session = launch.session(folder);
    for (Stage stage : Stage.preparation()) stage.run(session, folder, settings);
    new TrainStage(folder, systems).run(session, folder, settings);
    return TrainCommands.print(Evaluation.run(session, folder, settings), folder, out());
  }
}
