package org.sassim.transport.stp;

import static com.google.common.base.Preconditions.checkArgument;

import org.sassim.phy.kernel.Ticks;

/**
 * How an STP initiator port behaves. Times are in ticks.
 *
 * @param linger how long an idle connection stays open for what may follow
 * @param drainPeriod the time to take one received dword; zero for no limit
 */
public record StpSettings(long linger, int drainPeriod) {

  private static final long SLOWEST_RECEIVER = 100_000;

  /** The drain period of a receiver that takes so many bytes a second. */
  public static int drainPeriodOf(long bytesPerSecond) {
    checkArgument(
        bytesPerSecond >= SLOWEST_RECEIVER,
        "a receiver takes at least %s bytes a second, not %s",
        SLOWEST_RECEIVER,
        bytesPerSecond);
    return (int) (Integer.BYTES * Ticks.SECOND / bytesPerSecond);
  }
}
