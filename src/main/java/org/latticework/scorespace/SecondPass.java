package org.latticework.scorespace;

import java.util.List;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.language.Lexicon;
import org.latticework.scorespace.features.Audition;
import org.latticework.scorespace.features.Classifier;
import org.latticework.scorespace.features.Correction;
import org.latticework.scorespace.features.Described;
import org.latticework.scorespace.margin.Relabeller;
import org.latticework.search.ErrorCounts;
import org.latticework.search.WordEdits;
import org.latticework.search.WordErrors;
import org.latticework.store.Utterance;
import org.latticework.training.Decoded;
import org.latticework.training.Decoding;
import org.latticework.training.DevScore;
import org.latticework.training.ErrorGrid;

/**
 * The lattices of a dev or test set, for models that share their first pass. Each method is one
 * job.
 */
public record SecondPass(
    DistributedPass pass, Rows<Decoded> lattices, Shared<Classifier.Context> context) {

  /** Something that was found of an utterance, with the words of its transcript. */
  record Prepared<T>(T value, int[] words) {}

  /** A hypothesis for every utterance, in order. */
  public List<Decoding.Hypothesis> hypotheses(RobustModel robust) {
    Shared<Classifier.Context> known = context;
    return pass.gather(
        "second pass",
        lattices,
        robust,
        (model, rows, output) -> {
          for (Decoded row : rows) {
            Utterance said = row.utterance();
            output.accept(
                new Decoding.Hypothesis(
                    said.id(),
                    said.speaker(),
                    said.words(),
                    model.classifier().decide(model.audition(row), known.get())));
          }
        });
  }

  /** At the context's weights. */
  public DevScore score(RobustModel model) {
    Lexicon lexicon = context.get().lexicon();
    return DevScore.of(
        context.get().weights(),
        hypotheses(model).stream()
            .map(each -> WordEdits.of(lexicon, each.transcript(), each.words()).counts())
            .toList());
  }

  /** Of a model's Gaussians alone, at the weights that suit them. */
  public DevScore scoreGaussians(RobustModel robust) {
    Shared<Classifier.Context> known = context;
    return ErrorGrid.best(
        pass.gather(
            "rescore dev",
            lattices,
            robust,
            (model, rows, output) -> {
              Lexicon lexicon = known.get().lexicon();
              for (Decoded row : rows) {
                Audition audition = model.audition(row);
                output.accept(
                    ErrorGrid.of(
                        audition.lattice(),
                        audition.logLikelihoods(),
                        lexicon.encode(row.utterance().words()),
                        lexicon.unknown()));
              }
            }));
  }

  /** What does not change while a classifier is trained, cached until it is closed. */
  <T> Rows<Prepared<T>> prepare(
      Shared<RobustModel> model, Rows.Joiner<Audition, Classifier.Context, T> work) {
    Shared<Classifier.Context> known = context;
    return lattices
        .map(
            row ->
                new Prepared<>(
                    work.apply(model.get().audition(row), known.get()),
                    known.get().lexicon().encode(row.utterance().words())))
        .cached();
  }

  /** Of a correction, at the weights that suit it. */
  DevScore scoreSegments(Rows<Prepared<Described>> described, Correction correction) {
    int unknown = context.get().lexicon().unknown();
    return ErrorGrid.best(
        pass.gather(
            "rescore dev",
            described,
            correction,
            (own, rows, output) ->
                rows.forEach(
                    row ->
                        output.accept(
                            ErrorGrid.of(
                                row.value().lattice(),
                                row.value().scores(own, 1),
                                row.words(),
                                unknown)))));
  }

  /** Of a relabeller, from the evidence that it or another of its kind found. */
  <E> DevScore scoreWords(Rows<Prepared<List<E>>> evidence, Relabeller<E> relabeller) {
    int unknown = context.get().lexicon().unknown();
    return DevScore.of(
        context.get().weights(),
        pass.gather(
            "relabel dev",
            evidence,
            relabeller,
            (own, rows, output) ->
                rows.forEach(
                    row ->
                        output.accept(
                            new ErrorCounts(
                                row.words().length,
                                WordErrors.between(row.words(), own.choose(row.value()), unknown),
                                0,
                                0)))));
  }
}
