package org.latticework.sequence;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.latticework.cluster.Rows;
import org.latticework.cluster.Shared;
import org.latticework.sequence.data.Attributes;
import org.latticework.sequence.data.Domain;
import org.latticework.sequence.data.Observations;
import org.latticework.sequence.data.Observed;
import org.latticework.sequence.data.Tagged;
import org.latticework.sequence.linear.ChainWeights;

/**
 * How a linear or kernel model gets its attributes.
 *
 * @param level as in {@link Attributes}
 * @param codes of each stream, for frames
 */
public record Observing(int level, int codes, int streams) implements Serializable {
  /** The attributes, and the training set as they show it. */
  record Seen(Attributes attributes, Rows<Observed> rows, ChainWeights layout) {}

  Seen apply(TrainingSet data) {
    Attributes attributes =
        data.domain().kind() == Domain.Kind.TEXT
            ? new Attributes(
                level,
                data.names(
                    row ->
                        Attributes.names(row.tokens(), level).stream()
                            .flatMap(List::stream)
                            .toList(),
                    1),
                null)
            : new Attributes(level, List.of(), data.coder(codes, streams));
    Shared<Attributes> shared = data.scope().add(data.pass().share(attributes));
    Rows<Observed> rows =
        data.rows()
            .mapEach(
                () -> {
                  Function<Tagged, Observations> observer = shared.get().prepare();
                  return row ->
                      Optional.of(new Observed(row.id(), observer.apply(row), row.labels()));
                });
    return new Seen(
        attributes,
        data.scope().add(rows.cached()),
        new ChainWeights(attributes.size(), data.labels()));
  }
}
