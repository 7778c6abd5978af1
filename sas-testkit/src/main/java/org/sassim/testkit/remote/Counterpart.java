package org.sassim.testkit.remote;

/** The other end of the adapter protocol. It runs only within {@link #exchange}. */
public interface Counterpart extends AutoCloseable {
  /** The most bytes of one turn. */
  int MOST_TURN = 6 << 20;

  /**
   * Hands over a turn, and waits for the peer's.
   *
   * @throws IllegalStateException if the peer has died or stalled
   */
  byte[] exchange(byte[] turn);

  /** Ends its process and removes its files. It may be called again. */
  @Override
  void close();
}
