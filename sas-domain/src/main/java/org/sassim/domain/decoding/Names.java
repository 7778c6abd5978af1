package org.sassim.domain.decoding;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.sassim.link.SasAddress;

/** The names of the devices behind SAS addresses, hashed or not. */
final class Names {
  private final Map<SasAddress, String> byAddress;
  private final Map<Integer, String> byHash = new LinkedHashMap<>();
  private int hashed;

  /** For an address that has changed hands: each former name, by the number of the change. */
  private final Map<SasAddress, NavigableMap<Integer, String>> former;

  /** How many such changes came before the events that these names are for. */
  private final int changes;

  Names(Map<SasAddress, String> byAddress) {
    this(byAddress, new LinkedHashMap<>(), 0);
  }

  private Names(
      Map<SasAddress, String> byAddress,
      Map<SasAddress, NavigableMap<Integer, String>> former,
      int changes) {
    this.byAddress = byAddress;
    this.former = former;
    this.changes = changes;
  }

  /** Keeps an address's former name in these names, and returns those for later events. */
  Names afterRenaming(SasAddress address, String formerName) {
    former.computeIfAbsent(address, first -> new TreeMap<>()).put(changes, formerName);
    return new Names(byAddress, former, changes + 1);
  }

  Optional<String> of(long address) {
    SasAddress key = SasAddress.of(address);
    return Optional.ofNullable(former.get(key))
        .map(names -> names.ceilingEntry(changes))
        .map(Map.Entry::getValue)
        .or(() -> Optional.ofNullable(byAddress.get(key)));
  }

  /** Events are immutable to their users, who may read them on several threads. */
  synchronized Optional<String> ofHash(int hash) {
    if (hashed != byAddress.size()) {
      hashed = byAddress.size();
      byAddress.forEach((address, name) -> byHash.putIfAbsent(address.hashed(), name));
    }
    return Optional.ofNullable(byHash.get(hash));
  }
}
