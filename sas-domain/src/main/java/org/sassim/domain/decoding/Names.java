package org.sassim.domain.decoding;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.sassim.link.SasAddress;

/** The names of the devices behind SAS addresses, hashed or not. */
final class Names {
  private final Map<SasAddress, String> byAddress;
  private final Map<Integer, String> byHash = new LinkedHashMap<>();
  private int hashed;

  Names(Map<SasAddress, String> byAddress) {
    this.byAddress = byAddress;
  }

  Optional<String> of(long address) {
    return Optional.ofNullable(byAddress.get(SasAddress.of(address)));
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
