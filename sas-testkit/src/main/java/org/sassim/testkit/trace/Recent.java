package org.sassim.testkit.trace;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest entries of a map, so that following a run of any length takes bounded memory. */
final class Recent<K, V> {
  /** Far more than the frames that a large domain sends while one OPEN waits for a path. */
  private static final int CAPACITY = 1 << 14;

  private final Map<K, V> entries = new LinkedHashMap<>();

  @Nullable V get(K key) {
    return entries.get(key);
  }

  @Nullable V remove(K key) {
    return entries.remove(key);
  }

  void put(K key, V value) {
    entries.remove(key);
    entries.put(key, value);
    if (entries.size() > CAPACITY) {
      entries.remove(entries.keySet().iterator().next());
    }
  }
}
