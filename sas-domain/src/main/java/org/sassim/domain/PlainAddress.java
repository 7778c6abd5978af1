package org.sassim.domain;

import org.sassim.link.SasAddress;

/** A target that is known only by its address. */
record PlainAddress(SasAddress sasAddress) implements Target {
  @Override
  public String toString() {
    return sasAddress.toString();
  }
}
