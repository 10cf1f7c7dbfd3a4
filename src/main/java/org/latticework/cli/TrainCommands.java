package org.latticework.cli;

import java.io.PrintWriter;
import java.util.Set;
import org.latticework.recipe.Evaluation;
import org.latticework.recipe.Keys;
import org.latticework.recipe.RunFolder;
import org.latticework.recipe.Session;
import org.latticework.recipe.Settings;
import org.latticework.recipe.TrainStage;
import org.latticework.report.Results;
import org.latticework.report.ResultsTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that end in results. */
final class TrainCommands {
  private TrainCommands() {}

  static int print(Results results, RunFolder folder, PrintWriter out) {
    out.println();
    out.println(ResultsTable.text(results));
    out.println("Model:   " + folder.file(RunFolder.FINAL_MODEL));
    out.println("Results: " + folder.file(Evaluation.RESULTS));
    out.println("Report:  " + folder.file(Evaluation.REPORT));
    return Main.DONE;
  }

  @Command(
      name = "train",
      description = {
        "Stage 6: train discriminatively from a folder's lattices, and evaluate.",
        "Without --out, it writes into WORK."
      },
      footer = {
        "  latticework train work --out runs/bmmi",
        "  latticework train work --criterion mmi --schedule iterated --iterations 6 --out runs/mmi"
      })
  static final class Train extends RecipeCommand {
    @Parameters(paramLabel = "WORK", description = "A run folder that has lattices.")
    String work;

    @Override
    Set<String> keys() {
      return Set.of("out", "train", "ebw", "decode");
    }

    @Override
    int run(Launch launch, Settings settings) {
      RunFolder source = RunFolder.open(launch.storage(), work);
      RunFolder folder = RunFolder.claim(launch.storage(), settings.find(Keys.OUT).orElse(work));
      Session session = launch.session(folder);
      new TrainStage(source).run(session, folder, settings);
      return print(Evaluation.run(session, folder, settings), folder, out());
    }
  }

  @Command(
      name = "evaluate",
      description = "Stage 7: choose a trained model on dev, decode the test set, and report.",
      footer = {"  latticework evaluate runs/bmmi", "  latticework evaluate runs/bmmi --beam 16"})
  static final class Evaluate extends RecipeCommand {
    @Parameters(paramLabel = "DIR", description = "A folder that 'train' or 'run' wrote.")
    String trained;

    @Override
    Set<String> keys() {
      return Set.of("decode");
    }

    @Override
    int run(Launch launch, Settings settings) {
      RunFolder folder = RunFolder.open(launch.storage(), trained);
      return print(Evaluation.run(launch.session(folder), folder, settings), folder, out());
    }
  }
}
