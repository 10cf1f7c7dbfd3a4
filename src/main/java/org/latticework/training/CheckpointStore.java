package org.latticework.training;

import java.util.List;
import java.util.function.Function;
import org.latticework.cluster.DistributedPass;
import org.latticework.transform.TransformedModel;

/**
 * Where a {@link Course} keeps its models, and finds those of an earlier command.
 *
 * @param <M> a model
 */
public interface CheckpointStore<M> {
  List<Course.Recorded<M>> recorded();

  void keep(Checkpoint checkpoint, M model);

  /** A course that goes on from what is recorded. */
  default Course<M> open(DistributedPass pass, Function<M, DevScore> dev) {
    Course<M> course = new Course<>(pass, dev, this::keep);
    course.resume(recorded());
    return course;
  }

  /** The same for a trainer, which changes one part of a model. */
  default Trainer open(
      DistributedPass pass,
      Trainer.Source source,
      Function<M, DevScore> dev,
      Function<TransformedModel, M> whole,
      Function<M, TransformedModel> part) {
    Trainer trainer =
        new Trainer(
            pass,
            source,
            whole.andThen(dev),
            (checkpoint, model) -> keep(checkpoint, whole.apply(model)));
    trainer.resume(
        recorded().stream()
            .map(
                each ->
                    new Course.Recorded<>(each.checkpoint(), () -> part.apply(each.model().get())))
            .toList());
    return trainer;
  }
}
