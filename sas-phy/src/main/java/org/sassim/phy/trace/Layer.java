package org.sassim.phy.trace;

/** The layer of the standard in which something happened, lowest first. */
public enum Layer {
  /** Resets, speed negotiation and cables (clause 6). */
  PHY,
  /** Primitives, frames and connections (clause 7). */
  LINK,
  /** Wide ports and the choice of connections (clause 8). */
  PORT,
  /** The frames of a command or function (clause 9). */
  TRANSPORT,
  /** Drivers, device servers and management (clause 10). */
  APPLICATION
}
