package org.latticework.sequence.neural;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** The shape of one layer. Its parameters lie in its network's one array, from some offset. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Dense.class, name = "dense"),
  @JsonSubTypes.Type(value = Rectifier.class, name = "rectifier"),
  @JsonSubTypes.Type(value = MarkovUnits.class, name = "markov")
})
public interface Layer extends Serializable {
  /** A layer's output, and the way back. */
  record Output(Batch batch, Backward backward) {}

  /** Adds the layer's gradient, from that in its output. */
  @FunctionalInterface
  interface Backward {
    /** The result makes the gradient in the input, which a first layer does not need. */
    Supplier<Batch> run(Batch slopes, double[] gradient);
  }

  /** The number of its parameters. */
  int size();

  Output forward(double[] parameters, int offset, Batch input);

  /** Sets the parameters that do not start at 0. */
  default void initialise(double[] parameters, int offset, SplittableRandom random) {}

  /** Brings the parameters back within their bounds, after a step. */
  default void constrain(double[] parameters, int offset) {}
}
