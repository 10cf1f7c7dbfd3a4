package org.latticework.scorespace;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.language.Grammar;
import org.latticework.lattice.Alignment;
import org.latticework.lattice.Lattice;
import org.latticework.lattice.Lattices;
import org.latticework.scorespace.noise.Compensation;
import org.latticework.scorespace.noise.Mismatch;
import org.latticework.scorespace.noise.NoiseModel;
import org.latticework.search.Decoder;
import org.latticework.search.Pruning;
import org.latticework.statistics.Distortion;
import org.latticework.store.Keyed;
import org.latticework.store.Table;
import org.latticework.store.Utterance;
import org.latticework.training.Decoded;
import org.latticework.training.LatticeQuality;
import org.latticework.training.Vocabulary;

/** Takes a set of utterances through a first pass, into tables that any second pass can read. */
public record FirstPassJobs(
    DistributedPass pass,
    Shared<Vocabulary> vocabulary,
    FirstPass first,
    Grammar grammar,
    Pruning pruning) {

  /** An utterance with its distortion, if any. */
  public record Heard(Utterance utterance, @Nullable Distortion noise) implements Serializable {
    public String id() {
      return utterance.id();
    }

    public Decoded with(Lattice lattice) {
      return new Decoded(utterance, lattice, noise);
    }
  }

  private record Job(FirstPass first, Grammar grammar, Pruning pruning) implements Serializable {}

  private record Referenced(Heard heard, @Nullable Alignment reference) {}

  private Job job() {
    return new Job(first, grammar, pruning);
  }

  /** The utterances, each with its noise if the model is compensated. */
  public static Rows<Heard> heard(
      Rows<Utterance> utterances, FirstPass first, Supplier<Table<Keyed<NoiseModel>>> noises) {
    Mismatch mismatch = first.mismatch();
    if (mismatch == null) return utterances.map(row -> new Heard(row, null));
    return utterances.join(
        noises.get(),
        Utterance::id,
        (row, noise) -> new Heard(row, new Compensation(mismatch, noise)));
  }

  /**
   * Estimates the noise without the transcripts, even in training: a classifier must meet it as it
   * will be.
   */
  public Table<Keyed<NoiseModel>> noises(
      Rows<Utterance> utterances, Table.Draft<Keyed<NoiseModel>> draft) {
    Shared<Vocabulary> known = vocabulary;
    return pass.write(
            "estimate noise",
            utterances,
            job(),
            draft,
            (job, rows, output) -> {
              FirstSearch search = new FirstSearch(job.first(), known.get());
              Decoder decoder = search.decoder(job.grammar());
              for (Utterance row : rows) {
                output.accept(
                    new Keyed<>(
                        row.id(),
                        requireNonNull(search.noise(row.features(), decoder, job.pruning()))
                            .noise()));
              }
              return true;
            })
        .table();
  }

  /** Those that can be aligned, with the grammar's score in their graph scores. */
  public Table<Keyed<Alignment>> references(
      Rows<Heard> heard, Table.Draft<Keyed<Alignment>> draft) {
    Shared<Vocabulary> known = vocabulary;
    return pass.write(
            "references",
            heard,
            job(),
            draft,
            (job, rows, output) -> {
              FirstSearch search = new FirstSearch(job.first(), known.get());
              for (Heard row : rows) {
                int[] words = known.get().lexicon().encode(row.utterance().words());
                double score = job.grammar().score(words);
                search
                    .align(row.utterance().features(), row.noise(), words)
                    .filter(path -> Double.isFinite(score))
                    .ifPresent(
                        path -> output.accept(new Keyed<>(row.id(), path.plusGraphScore(score))));
              }
              return true;
            })
        .table();
  }

  /** With references, only their utterances get lattices, and each holds its reference. */
  public LatticeQuality lattices(
      Rows<Heard> heard,
      @Nullable Table<Keyed<Alignment>> references,
      Table.Draft<Keyed<Lattice>> draft) {
    Shared<Vocabulary> known = vocabulary;
    Rows<Referenced> input =
        references == null
            ? heard.map(row -> new Referenced(row, null))
            : heard.join(references, Heard::id, Referenced::new);
    return pass
        .write(
            "lattices",
            input,
            job(),
            draft,
            (job, rows, output) -> {
              FirstSearch search = new FirstSearch(job.first(), known.get());
              Decoder decoder = search.decoder(job.grammar());
              LatticeQuality quality = LatticeQuality.NONE;
              for (Referenced row : rows) {
                Utterance utterance = row.heard().utterance();
                Lattice lattice =
                    search.lattice(
                        utterance.features(), row.heard().noise(), decoder, job.pruning());
                quality =
                    quality.plus(LatticeQuality.of(lattice, utterance, known.get().lexicon()));
                Alignment path = row.reference();
                if (path != null) {
                  lattice =
                      Lattices.union(
                          lattice,
                          path.asLattice().plusGraphScore(arc -> arc == 0 ? path.graphScore() : 0));
                }
                output.accept(new Keyed<>(utterance.id(), lattice));
              }
              return quality;
            })
        .results()
        .stream()
        .reduce(LatticeQuality.NONE, LatticeQuality::plus);
  }
}
