package org.sassim.transport.ssp.initiator;

/** A command or task management function that the port has taken. */
public interface Exchange {
  /** Stops its frames and forgets its tag, without telling the target. No confirmation follows. */
  void cancel();

  /** Keeps back its further write DATA frames, or lets them go again. */
  void holdWriteData(boolean hold);

  /** Whether any of its frames went out, so that the target may know of it. */
  boolean wasTransmitted();

  /** Whether an XFER_RDY or DATA frame has shown that the target knows of it. */
  boolean wasAnswered();
}
