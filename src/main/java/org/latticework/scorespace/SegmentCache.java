package org.latticework.scorespace;

import org.jspecify.annotations.Nullable;
import org.latticework.acoustic.Mixtures;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Scope;
import org.latticework.cluster.Shared;
import org.latticework.scorespace.features.Described;
import org.latticework.scorespace.linear.Lesson;
import org.latticework.scorespace.linear.SegmentalModel;
import org.latticework.training.DevScore;

/** The features of the training and dev segments, kept for as long as the Gaussians stay. */
final class SegmentCache implements AutoCloseable {
  private final Material data;
  private final Scope scope = new Scope();
  private @Nullable Current current;

  private record Current(
      Mixtures gaussians, Rows<Lesson> lessons, Rows<SecondPass.Prepared<Described>> dev) {}

  SegmentCache(Material data) {
    this.data = data;
  }

  /** The model's classifier must be segmental. */
  Rows<Lesson> lessons(RobustModel model) {
    return under(model).lessons();
  }

  DevScore score(RobustModel model) {
    return data.dev()
        .scoreSegments(under(model).dev(), ((SegmentalModel) model.classifier()).correction());
  }

  @SuppressWarnings("ReferenceEquality")
  private Current under(RobustModel model) {
    if (current != null && current.gaussians() == model.second()) return current;
    scope.close();
    Shared<RobustModel> shared = scope.add(data.pass().share(model));
    current =
        new Current(
            model.second(),
            scope.add(data.lessons(shared).cached()),
            scope.add(
                data.dev()
                    .prepare(
                        shared,
                        (audition, context) ->
                            ((SegmentalModel) shared.get().classifier())
                                .space()
                                .describe(audition))));
    return current;
  }

  @Override
  public void close() {
    scope.close();
  }
}
