package org.sassim.link.dword;

import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

/** The messages of a logical phy's receiver to its state machines. */
public interface DwordListener {
  /**
   * Offers a run before it is decoded. An expander phy in a connection takes what it forwards, and
   * hears no more of it.
   */
  default boolean takesRun(Run run) {
    return false;
  }

  /** A primitive sequence was detected. Of the delimiters, only SOAF is reported. */
  void primitiveReceived(Primitive primitive);

  /** An address frame of the right length and with a good CRC, valid only during the call. */
  void addressFrameReceived(byte[] frame);

  /** An invalid dword or an ERROR came after an SOF and before its EOF. */
  default void frameDamaged() {}

  /**
   * An EOF ended a frame, valid only during the call.
   *
   * @param dwords the data dwords, CRC included; one more than the longest frame if it was longer
   * @param intact whether it held only valid dwords and has a good CRC
   */
  default void frameReceived(byte[] frame, int dwords, boolean intact) {}
}
