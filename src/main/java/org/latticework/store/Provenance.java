package org.latticework.store;

import java.time.Instant;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a model came from.
 *
 * @param release the version of Latticework that trained it
 * @param data the fingerprint of the training utterances and the lexicon
 * @param parent the fingerprint of the model that training started from, if any
 * @param settings the recipe keys that training read
 */
public record Provenance(
    String release,
    String created,
    String data,
    @Nullable String parent,
    SortedMap<String, String> settings) {

  public static Provenance now(String data, @Nullable String parent, Map<String, String> settings) {
    return new Provenance(
        currentRelease(), Instant.now().toString(), data, parent, new TreeMap<>(settings));
  }

  public static String currentRelease() {
    String version = Provenance.class.getPackage().getImplementationVersion();
    return version == null ? "unpackaged" : version;
  }
}
