package org.latticework.recipe;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latticework.acoustic.Mixtures;
import org.latticework.diagnostic.InputException;
import org.latticework.formats.TextLine;
import org.latticework.formats.corpus.PathResolver;
import org.latticework.language.Grammar;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.ScoredLattice;
import org.latticework.report.Figures;
import org.latticework.report.LatticeDrawing;
import org.latticework.report.ResultsTable;
import org.latticework.scorespace.NoiseTable;
import org.latticework.scorespace.RobustEntries;
import org.latticework.scorespace.noise.NoiseModel;
import org.latticework.search.Weights;
import org.latticework.sequence.LabellerFile;
import org.latticework.sequence.data.Tagged;
import org.latticework.store.Keyed;
import org.latticework.store.LedgerEntry;
import org.latticework.store.Model;
import org.latticework.store.ModelFile;
import org.latticework.store.PartReader;
import org.latticework.store.PathSchemas;
import org.latticework.store.Recording;
import org.latticework.store.Schema;
import org.latticework.store.Storage;
import org.latticework.store.Table;
import org.latticework.store.Utterance;
import org.latticework.training.SignalKind;
import org.latticework.transform.Normaliser;

/**
 * The work of {@code inspect}.
 *
 * @param check whether every row and model is read
 */
public record Inspection(Storage storage, boolean check) {
  private static final int ROWS_SHOWN = 3;
  private static final int DEEPEST_TABLE = 3;

  /** Of a model file, a table, a run folder or a model store. */
  public String summary(String location) {
    if (!storage.isFolder(location)) return model(location);
    if (Table.exists(storage, location)) return table(location);
    RunFolder folder = RunFolder.open(storage, location);
    Summary summary = new Summary();
    contents(folder, "", DEEPEST_TABLE, summary);
    for (String stage : Evaluation.stageNames()) {
      folder
          .recordOf(stage)
          .ifPresent(
              done -> summary.add("Stage", done.name() + ", " + Figures.duration(done.seconds())));
    }
    if (ModelStore.exists(storage, location)) {
      return summary + "\n" + ModelStore.open(storage, location).list();
    }
    return folder.has(Evaluation.RESULTS)
        ? summary + "\n" + ResultsTable.text(Evaluation.read(storage, folder))
        : summary.toString();
  }

  private void contents(RunFolder folder, String prefix, int depth, Summary summary) {
    for (String name : storage.list(folder.file(prefix))) {
      String location = folder.file(prefix + name);
      if (name.endsWith(".model") && storage.isFile(location)) {
        if (check) model(location);
        summary.add(
            "Model",
            "%s, %s bytes".formatted(prefix + name, Figures.count(storage.size(location))));
      } else if (storage.isFolder(location) && Table.exists(storage, location)) {
        summary.add("Table", prefix + name + ", " + size(open(location)));
      } else if (depth > 1 && storage.isFolder(location)) {
        contents(folder, prefix + name + "/", depth - 1, summary);
      }
    }
  }

  private Table<?> open(String location) {
    String kind = Table.manifest(storage, location).kind();
    Schema<?> schema =
        Stream.<Schema<?>>of(
                Recording.SCHEMA,
                Utterance.SCHEMA,
                PathSchemas.ALIGNMENTS,
                PathSchemas.LATTICES,
                NoiseTable.SCHEMA,
                Tagged.SCHEMA,
                LedgerEntry.SCHEMA)
            .filter(each -> each.name().equals(kind))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        location,
                        "this release knows no table of " + TextLine.quote(kind),
                        "Use a newer release of Latticework."));
    Table<?> table = Table.open(storage, location, schema);
    if (check) table.forEach(row -> {});
    return table;
  }

  private String size(Table<?> table) {
    long bytes =
        table.manifest().parts().stream()
            .mapToLong(part -> storage.size(PathResolver.join(table.folder(), part.file())))
            .sum();
    return "%s in %s, %s bytes"
        .formatted(
            Figures.count(table.rows(), "row"),
            Figures.count(table.partCount(), "part"),
            Figures.count(bytes));
  }

  private String table(String location) {
    Table<?> table = open(location);
    Summary summary =
        new Summary()
            .add("Table of", table.manifest().kind())
            .add("Size", size(table))
            .add("Columns", String.join(", ", table.schema().columnNames()))
            .add("Fingerprint", table.fingerprint());
    table
        .manifest()
        .madeFrom()
        .forEach((source, fingerprint) -> summary.add("Made from", source + " " + fingerprint));
    try (PartReader<?> rows = table.read(0)) {
      for (int i = 0; i < ROWS_SHOWN && rows.hasNext(); i++) summary.add("Row", row(rows.next()));
    }
    return summary.add("Checksums", check ? "all are right" : "").toString();
  }

  private static String row(Object row) {
    if (row instanceof Recording each) {
      return spoken(each.id(), each.speaker(), each.seconds(), each.words());
    }
    if (row instanceof Utterance each) {
      return spoken(each.id(), each.speaker(), each.seconds(), each.words());
    }
    if (row instanceof Tagged each) {
      return each.id() + ": " + Figures.count(each.length(), "position");
    }
    if (row instanceof LedgerEntry each) return each.id() + ": batch " + each.batch();
    Keyed<?> keyed = (Keyed<?>) row;
    if (keyed.value() instanceof Lattice lattice) {
      return "%s: %s, %s"
          .formatted(
              keyed.id(),
              Figures.count(lattice.nodeCount(), "node"),
              Figures.count(lattice.arcCount(), "arc"));
    }
    if (keyed.value() instanceof NoiseModel noise) {
      return keyed.id() + ": noise at a C0 of " + Figures.fixed(noise.mean()[0], 1);
    }
    Alignment path = (Alignment) keyed.value();
    return "%s: %s, %s"
        .formatted(
            keyed.id(), Figures.count(path.size(), "phone"), Figures.count(path.frames(), "frame"));
  }

  private static String spoken(String id, String speaker, double seconds, List<String> words) {
    return "%s: %s, %s, %s"
        .formatted(id, speaker, Figures.duration(seconds), TextLine.quote(String.join(" ", words)));
  }

  private String model(String location) {
    if (!LabellerFile.recognises(storage, location)) {
      return model(ModelFile.read(storage, location));
    }
    LabellerFile file = LabellerFile.read(storage, location);
    return new Summary()
        .add("Labeller", file.kind() + ", for " + Key.nameOf(file.domain().kind()))
        .add("Labels", String.join(" ", file.domain().labels()))
        .add(file.provenance())
        .toString();
  }

  private static String model(Model model) {
    Mixtures mixtures = model.trained().mixtures();
    Grammar grammar = model.grammar();
    return new Summary()
        .add("Input", SignalKind.of(model.frontEnd()).describe())
        .add(
            "Normalisers",
            model.normalisers().stream()
                .map(
                    step ->
                        step instanceof Normaliser.Fixed
                            ? "LDA"
                            : step instanceof Normaliser.Warping ? "VTLN" : "CMLLR")
                .collect(Collectors.joining(", ")))
        .add("Transforms", Figures.count(model.trained().transforms().size()))
        .add(
            "Acoustic model",
            "%s, %s, %s %s of dimension %d"
                .formatted(
                    Figures.count(model.trained().hmms().phoneCount(), "phone"),
                    Figures.count(mixtures.pdfCount(), "pdf"),
                    Figures.count(mixtures.gaussianCount()),
                    mixtures.isDiagonal() ? "diagonal Gaussians" : "full Gaussians",
                    mixtures.dimension()))
        .add(
            "Language model",
            grammar == null ? "none" : Language.coverage(grammar, model.lexicon()))
        .add(
            "Decoding",
            "LM weight %s, word penalty %s%s"
                .formatted(
                    Figures.plain(model.weights().lmWeight()),
                    Figures.plain(model.weights().wordPenalty()),
                    model.mllr() ? ", with MLLR" : ""))
        .add("In noise", model.isRobust() ? RobustEntries.read(model, "the model").describe() : "")
        .add("Fingerprint", model.fingerprint())
        .add(model.provenance())
        .toString();
  }

  /** An utterance's lattice as SVG, with its posteriors under the ML model that made it. */
  public String lattice(String location, String id) {
    RunFolder folder = RunFolder.open(storage, location);
    WorkFolder work =
        folder.has(TrainingRecord.FILE)
            ? TrainingRecord.read(storage, folder).source(storage, folder)
            : new WorkFolder(storage, folder);
    Model ml = work.mlModel();
    for (DataSet set : List.of(DataSet.DEV, DataSet.TRAIN)) {
      if (!work.has(set)) continue;
      Table<Keyed<Lattice>> lattices =
          work.folder().table(WorkFolder.LATTICES, set, PathSchemas.LATTICES, LatticeStage.NAME);
      work.folder()
          .requireCurrent(
              lattices.folder(),
              lattices.manifest().madeFrom(),
              work.pathSources(set, ml),
              LatticeStage.NAME);
      for (int part = 0; part < lattices.partCount(); part++) {
        Optional<Keyed<Lattice>> found = lattices.find(part, id);
        if (found.isEmpty()) continue;
        Utterance utterance = work.scored(set, ml).find(part, id).orElseThrow();
        Lattice lattice = found.get().value();
        double[] scores =
            new ScoredLattice(
                    lattice, ml.trained().hmms(), ml.trained().scorer(utterance.features()))
                .segmentScores(Weights.DEFAULT.acousticScale());
        return LatticeDrawing.of(
            id + ": " + String.join(" ", utterance.words()),
            lattice,
            lattice.arcScores(scores, 0),
            ml.lexicon(),
            ml.frontEnd().frameShift());
      }
    }
    throw new InputException(
        location,
        "there is no lattice of utterance " + TextLine.quote(id),
        "Give the id of a training or dev utterance.");
  }
}
