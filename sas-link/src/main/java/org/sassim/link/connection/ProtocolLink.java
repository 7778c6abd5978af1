package org.sassim.link.connection;

import org.sassim.phy.Primitive;

/** The link layer of one protocol. It gets a logical phy's dwords while it is enabled. */
public interface ProtocolLink {
  void enable();

  void disable();

  /** Tx Frame. */
  void txFrame(byte[] frame, int length, boolean balanceRequired);

  /** A primitive sequence that SL has no use for. */
  default void primitiveReceived(Primitive primitive) {}

  /** See {@link org.sassim.link.dword.DwordListener#frameDamaged}. */
  default void frameDamaged() {}

  /** See {@link org.sassim.link.dword.DwordListener#frameReceived}. */
  void frameReceived(byte[] frame, int dwords, boolean intact);
}
