package org.sassim.port;

/** The part that a port plays in a connection. */
public enum Role {
  INITIATOR,
  TARGET
}
