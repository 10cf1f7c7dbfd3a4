package org.latticework.training;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.latticework.acoustic.AcousticModel;
import org.latticework.acoustic.BlockScorer;
import org.latticework.acoustic.HmmSet;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.frontend.Features;
import org.latticework.language.Lexicon;
import org.latticework.lattice.Alignment;
import org.latticework.search.Aligner;
import org.latticework.search.EvenAlignment;
import org.latticework.store.Keyed;
import org.latticework.store.Table;
import org.latticework.store.Utterance;

/** Aligns utterances with their transcripts. Each method is one pass. */
public record Aligning(DistributedPass pass, Shared<Vocabulary> vocabulary) {

  /** The alignments, and the ids of the utterances that no path fits. */
  public record Result(Table<Keyed<Alignment>> alignments, List<String> failed) {}

  /** Makes, once in each task, the function that aligns features with words. */
  private interface Method<M> extends Serializable {
    BiFunction<Features, int[], Optional<Alignment>> prepare(M model, Vocabulary vocabulary);
  }

  public Result run(
      Rows<Utterance> rows, AcousticModel acoustic, Table.Draft<Keyed<Alignment>> draft) {
    return write(rows, acoustic, draft, Aligning::forced);
  }

  /** The times in each utterance that can be aligned, in order, with words as they were written. */
  public List<TimeMarks> marks(
      Rows<Utterance> utterances, AcousticModel acoustic, double frameShift) {
    Shared<Vocabulary> known = vocabulary;
    return pass.gather(
        "align",
        utterances,
        acoustic,
        (model, rows, output) -> {
          Lexicon lexicon = known.get().lexicon();
          var align = forced(model, known.get());
          for (Utterance row : rows) {
            align
                .apply(row.features(), lexicon.encode(row.words()))
                .map(
                    path ->
                        TimeMarks.of(row, path, lexicon.spoken(row.words()), lexicon, frameShift))
                .ifPresent(output);
          }
        });
  }

  private static BiFunction<Features, int[], Optional<Alignment>> forced(
      AcousticModel model, Vocabulary known) {
    Aligner aligner = new Aligner(model.hmms(), known.tree());
    return (features, words) -> aligner.align(new BlockScorer(model.mixtures(), features), words);
  }

  Result evenly(Rows<Utterance> rows, HmmSet monophones, Table.Draft<Keyed<Alignment>> draft) {
    return write(
        rows,
        monophones,
        draft,
        (hmms, known) ->
            (features, words) -> EvenAlignment.of(hmms, known.lexicon(), words, features.frames()));
  }

  private <M> Result write(
      Rows<Utterance> utterances, M shared, Table.Draft<Keyed<Alignment>> draft, Method<M> method) {
    Shared<Vocabulary> known = vocabulary;
    DistributedPass.Written<Keyed<Alignment>, List<String>> written =
        pass.write(
            "align",
            utterances,
            shared,
            draft,
            (model, rows, output) -> {
              var align = method.prepare(model, known.get());
              List<String> failed = new ArrayList<>();
              for (Utterance row : rows) {
                align
                    .apply(row.features(), known.get().lexicon().encode(row.words()))
                    .ifPresentOrElse(
                        path -> output.accept(new Keyed<>(row.id(), path)),
                        () -> failed.add(row.id()));
              }
              return failed;
            });
    return new Result(written.table(), written.results().stream().flatMap(List::stream).toList());
  }
}
