package org.latticework.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.latticework.diagnostic.InputException;
import org.latticework.recipe.Contender;
import org.latticework.recipe.Key;
import org.latticework.recipe.Keys;
import org.latticework.recipe.RecipeFile;
import org.latticework.recipe.Settings;
import org.latticework.recipe.TrainingKeys;
import org.latticework.store.Storage;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What all commands share: flags made from recipe keys, Spark, and the handling of failures. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n")
abstract class BaseCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      order = 1001,
      description = "Set a recipe key (see docs/recipes.md). May be repeated.")
  List<String> assignments = new ArrayList<>();

  @Option(
      names = "--master",
      paramLabel = "URL",
      order = 1002,
      description = "The Spark master. Default: that of spark-submit, or local[*].")
  @Nullable String master;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 1003,
      description = "Show this help.")
  boolean help;

  /** The systems that the recipe lists. */
  List<Contender> recipeSystems = List.of();

  /** The keys that the command reads, by name or by group. */
  abstract Set<String> keys();

  /** Does the work, and returns the exit code. */
  abstract int run(Launch launch, Settings settings);

  /** The recipe that flags are laid over, if any. */
  @Nullable String recipe() {
    return null;
  }

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final void addFlags() {
    int order = 100;
    for (Key<?> key : Keys.all()) {
      if (key.flag() == null || !reads(key)) continue;
      String choices =
          key.type().choices().isEmpty()
              ? ""
              : " One of " + String.join(", ", key.type().choices()) + ".";
      String fallback = key.fallback().isEmpty() ? "" : " Default: " + key.fallback() + ".";
      OptionSpec.Builder option =
          OptionSpec.builder(key.flag())
              .type(String.class)
              .paramLabel(key.type().label())
              .description((key.help() + choices + fallback).replace("%", "%%"))
              .order(order++);
      if (key.type().choices().equals(List.of("true", "false"))) {
        option.arity("0..1").preprocessor(bareMeansTrue(key));
      }
      spec.addOption(option.build());
    }
    for (Map.Entry<String, Key<?>> alias : TrainingKeys.kaldiFlags().entrySet()) {
      if (reads(alias.getValue())) {
        spec.addOption(kaldiFlag(alias.getKey(), alias.getValue()).order(order++).build());
      }
    }
  }

  private static OptionSpec.Builder kaldiFlag(String name, Key<?> key) {
    OptionSpec.Builder flag =
        OptionSpec.builder(name)
            .type(String.class)
            .paramLabel(key.type().label())
            .description("Kaldi's name for " + key.name() + ".");
    return key.type().choices().contains("true") ? flag.arity("0..1").fallbackValue("true") : flag;
  }

  /** A switch may have a value, as Kaldi's do, and takes the next word only if that is one. */
  private static CommandLine.IParameterPreprocessor bareMeansTrue(Key<?> key) {
    return (words, command, option, info) -> {
      boolean valued =
          "=".equals(info.get("separator"))
              || (!words.isEmpty() && key.type().parser().apply(words.peek()).isPresent());
      if (!valued) words.push("true");
      return false;
    };
  }

  private boolean reads(Key<?> key) {
    return keys().contains(key.name()) || keys().contains(key.group());
  }

  @Override
  public final Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Launch launch = new Launch(master, err);
    try (launch) {
      try {
        return run(launch, settings(launch.storage()));
      } catch (Exception | OutOfMemoryError e) { // Spark throws checked exceptions undeclared
        return launch.explain(e);
      }
    }
  }

  private Settings settings(Storage storage) {
    String recipe = recipe();
    RecipeFile file =
        recipe == null
            ? new RecipeFile(new Settings(), List.of())
            : RecipeFile.read(storage, recipe);
    recipeSystems = file.systems();
    Settings settings = file.settings();
    // A recipe may come with the corpus whose commands it would allow.
    if (recipe != null && settings.get(Keys.ALLOW_COMMANDS)) {
      throw new InputException(
          recipe,
          "a recipe file cannot allow commands",
          "Remove " + Keys.ALLOW_COMMANDS.name() + ", and give --allow-commands.");
    }
    for (String assignment : assignments) {
      Map.Entry<Key<?>, String> parsed = Keys.assignment(assignment, "--set");
      Key<?> key = parsed.getKey();
      if (!reads(key)) {
        throw new InputException(
            "--set",
            "'" + spec.name() + "' does not read the key " + key.name(),
            "Set it for 'run', or for the stage that it belongs to.");
      }
      settings = settings.with(key, parsed.getValue(), "--set");
    }
    for (Key<?> key : Keys.all()) {
      OptionSpec flag = key.flag() == null || !reads(key) ? null : spec.findOption(key.flag());
      String value = flag == null ? null : flag.getValue();
      if (value != null) settings = settings.with(key, value, requireNonNull(key.flag()));
    }
    for (Map.Entry<String, Key<?>> alias : TrainingKeys.kaldiFlags().entrySet()) {
      OptionSpec flag = spec.findOption(alias.getKey());
      String value = flag == null ? null : flag.getValue();
      if (value != null) settings = settings.with(alias.getValue(), value, alias.getKey());
    }
    return settings;
  }
}
