package org.latticework.recipe;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes keys, and remembers them in order. */
final class KeyList {
  private final List<Key<?>> keys = new ArrayList<>();

  <T> Key<T> key(String name, Key.Type<T> type, String fallback, String help) {
    return flagged(name, null, type, fallback, help);
  }

  <T> Key<T> flagged(
      String name, @Nullable String flag, Key.Type<T> type, String fallback, String help) {
    Key<T> key = new Key<>(name, flag, type, fallback, help);
    keys.add(key);
    return key;
  }

  List<Key<?>> keys() {
    return List.copyOf(keys);
  }
}
