package org.latticework.scorespace;

import org.latticework.acoustic.HmmSet;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.language.Lexicon;
import org.latticework.scorespace.features.Classifier;
import org.latticework.scorespace.features.Described;
import org.latticework.scorespace.features.SegmentSpace;
import org.latticework.scorespace.features.WeightClasses;
import org.latticework.scorespace.linear.Lesson;
import org.latticework.scorespace.linear.SegmentalModel;
import org.latticework.statistics.ContextMoments;
import org.latticework.training.Example;
import org.latticework.training.MlPasses;

/**
 * What a second pass is trained on.
 *
 * @param context that of the training lattices
 * @param scale the acoustic scale of training
 */
public record Material(
    Rows<Example> examples, Shared<Classifier.Context> context, SecondPass dev, double scale) {
  public DistributedPass pass() {
    return dev.pass();
  }

  Lexicon lexicon() {
    return context.get().lexicon();
  }

  /** A space for a model, with at most so many classes of weights. */
  SegmentSpace space(SegmentSpace.Kind kind, int classes, RobustModel model) {
    HmmSet hmms = model.first().model().hmms();
    ContextMoments seen =
        pass()
            .reduce(
                "tree statistics",
                examples,
                hmms,
                (own, rows) -> {
                  ContextMoments sums = new ContextMoments();
                  rows.forEach(row -> sums.add(own, row.features(), row.reference()));
                  return sums;
                },
                ContextMoments::merge);
    return new SegmentSpace(
        kind, WeightClasses.grow(hmms, seen, classes), model.rescoring(), lexicon());
  }

  /** Each word's uses in the references. */
  int[] wordUses() {
    return MlPasses.wordUses(pass(), examples.map(Example::reference), lexicon().wordCount());
  }

  /** The lessons under a model whose classifier is segmental. */
  Rows<Lesson> lessons(Shared<RobustModel> shared) {
    double own = scale;
    return examples.flatMap(
        row -> {
          RobustModel model = shared.get();
          Described described =
              ((SegmentalModel) model.classifier()).space().describe(model.audition(row));
          return Lesson.of(row.id(), described, row.reference().words(), own).stream().toList();
        });
  }
}
