package org.latticework.training;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.latticework.cluster.DistributedPass;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.store.Utterance;
import org.latticework.transform.Affine;
import org.latticework.transform.Fit;
import org.latticework.transform.Projection;

/** Utterances whose features are transformed step by step. Only the latest form stays cached. */
public final class FeatureChain implements AutoCloseable {
  private final DistributedPass pass;
  private final List<Shared<?>> broadcasts = new ArrayList<>();
  private Rows<Utterance> current;

  public FeatureChain(DistributedPass pass, Rows<Utterance> start) {
    this.pass = pass;
    current = start.cached();
  }

  /** They can be read until the chain is closed. */
  public Rows<Utterance> rows() {
    return current;
  }

  void then(Projection projection) {
    replace(current.map(row -> row.with(projection.apply(row.features()))));
  }

  void then(Map<String, Fit<Affine>> bySpeaker) {
    Shared<Map<String, Fit<Affine>>> fits = pass.share(bySpeaker);
    broadcasts.add(fits);
    replace(current.map(row -> row.with(SpeakerTransforms.apply(fits.get(), row))));
  }

  private void replace(Rows<Utterance> next) {
    current.close();
    current = next.cached();
  }

  @Override
  public void close() {
    current.close();
    broadcasts.forEach(Shared::close);
  }
}
