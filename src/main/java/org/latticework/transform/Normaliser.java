package org.latticework.transform;

import java.io.Serializable;
import java.util.List;
import org.latticework.acoustic.AcousticModel;

/**
 * A step between the front end and the model that maximum likelihood trained. The steps that adapt
 * to a speaker keep a model of their own, to find the path that they adapt by.
 */
public sealed interface Normaliser extends Serializable {

  /** The same for every speaker: LDA with MLLT. */
  record Fixed(Projection projection) implements Normaliser {}

  /** Each speaker's best of some frequency warps. */
  record Warping(AcousticModel model, List<Affine> warps) implements Normaliser {}

  /** Each speaker's CMLLR transform. */
  record Adapting(AcousticModel model) implements Normaliser {}
}
