package org.sassim.transport.stp;

/**
 * A FIS that got SATA_R_ERR, as a device sees it.
 *
 * @param isDamaged whether it failed its CRC or was cut short, and not only malformed; a device
 *     takes that for the reason of every SATA_R_ERR from the host
 */
public record FisError(boolean isToHost, boolean isData, boolean isDamaged) {}
