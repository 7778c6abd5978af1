package org.sassim.smp;

import org.sassim.link.SasAddress;
import org.sassim.link.layout.Formats;

/**
 * One thing that a self-configuring expander met while it discovered (table 254).
 *
 * @param type the STATUS TYPE of table 255, such as 03h for a full route table
 * @param isFinal whether the expander has given up on that address
 * @param phyIdentifier the phy through which it tried
 * @param sasAddress the SMP target port that it tried, or the address that it could not route
 */
public record SelfConfigurationStatus(
    int type, boolean isFinal, int phyIdentifier, SasAddress sasAddress) {
  @Override
  public String toString() {
    return "status "
        + Formats.hex(2).apply(type)
        + (isFinal ? " (final)" : "")
        + " for "
        + sasAddress
        + " through phy "
        + phyIdentifier;
  }
}
