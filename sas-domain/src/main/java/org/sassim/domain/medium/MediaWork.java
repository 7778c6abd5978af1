package org.sassim.domain.medium;

/** How long a medium has been at work. It is for observers, and outlasts the power. */
public final class MediaWork {
  private int channels = 1;
  private int busyChannels;

  /** The sum of the times at which accesses ended, less those at which they began. */
  private long accessTicks;

  private long transferTicks;

  /** The ticks for which the actuator, or the average way into flash, has had an access. */
  public long accessTicks(long now) {
    return (accessTicks + busyChannels * now) / channels;
  }

  /** The ticks that the blocks of all accesses take to pass the heads, or the bus of the flash. */
  public long transferTicks() {
    return transferTicks;
  }

  void began(Timing timing, Extent extent, long now) {
    channels = timing.parallelism();
    busyChannels++;
    accessTicks -= now;
    transferTicks += timing.transferTime(extent);
  }

  void ended(long now) {
    busyChannels--;
    accessTicks += now;
  }
}
