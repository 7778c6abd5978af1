package org.sassim.phy.line;

/** A phy that takes a cable. */
public interface Pluggable {
  Transceiver transceiver();
}
