package org.sassim.phy.trace;

/** The layer of the standard in which something happened, lowest first. */
public enum Layer {
  PHY,
  LINK,
  PORT,
  TRANSPORT,
  APPLICATION
}
