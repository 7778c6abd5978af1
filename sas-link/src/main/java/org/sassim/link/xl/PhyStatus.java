package org.sassim.link.xl;

/** What an expander logical phy is being used for or waits on (table 14). */
public enum PhyStatus {
  /** The link is not identified. */
  DISABLED,
  /** No Phy Status response: the phy can take a Forward Open indication. */
  AVAILABLE,
  PARTIAL_PATHWAY,
  BLOCKED_PARTIAL_PATHWAY,
  CONNECTION
}
