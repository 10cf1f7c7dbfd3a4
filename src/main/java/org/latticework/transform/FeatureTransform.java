package org.latticework.transform;

import java.io.Serializable;
import org.latticework.frontend.Features;

/** A function from an utterance's features to others, frame for frame. Immutable. */
public sealed interface FeatureTransform extends Serializable
    permits Projection, RegionTransform, OffsetTransform {

  Features apply(Features features);
}
