package org.latticework.sequence;

import java.io.Reader;
import org.jspecify.annotations.Nullable;
import org.latticework.sequence.data.ChainDecoder;
import org.latticework.sequence.data.Labeller;
import org.latticework.sequence.data.Standardiser;
import org.latticework.sequence.hope.FeatureMap;
import org.latticework.sequence.neural.Network;

/**
 * A network over standardised frames.
 *
 * @param features what the frames go through first, if anything
 */
public record NetworkLabeller(
    @Nullable FeatureMap features, Standardiser standardiser, Network.Trained trained)
    implements Labeller {
  @Override
  public Reader prepare() {
    Network network = trained.network();
    ChainDecoder decoder =
        new ChainDecoder(network.states(), network.transitions(trained.parameters()));
    return sequence ->
        decoder.bestPath(
            network.nodes(
                trained.parameters(),
                standardiser.apply(
                    features == null ? sequence.frames() : features.apply(sequence.frames()))));
  }

  /** HOPE's layers become plain ones. */
  @Override
  public Labeller finished() {
    return new NetworkLabeller(
        features, standardiser, trained.network().merged(trained.parameters()));
  }
}
