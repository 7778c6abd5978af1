package org.sassim.phy.wire;

/** The receiving end of a logical link. A run is valid only during the call. */
public interface RunReceiver {
  /**
   * A run's announcing dword has arrived.
   *
   * @return whether to call {@link #runEnded} for it, which costs an event; a phy that forwards a
   *     stretch has no need, since it also forwards whatever cuts it
   */
  boolean runBegan(Run run);

  /** The run is over, having carried its first {@code dwords}: all of them unless it was cut. */
  void runEnded(Run run, int dwords);

  default CreditCounter creditCounter() {
    return CreditCounter.NONE;
  }
}
