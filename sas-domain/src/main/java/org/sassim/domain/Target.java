package org.sassim.domain;

import static java.util.Objects.requireNonNull;

import org.sassim.link.SasAddress;

/**
 * Whom a request is for: a device, one of its ports, or a plain address. It supplies an address and
 * nothing else.
 */
public sealed interface Target permits Device, SasDisk.Port, Enclosure, PlainAddress {
  /** Whatever has this address, if anything does. */
  static Target at(SasAddress address) {
    return new PlainAddress(requireNonNull(address));
  }

  /** The SAS address; for a device with several, the first. */
  SasAddress sasAddress();
}
