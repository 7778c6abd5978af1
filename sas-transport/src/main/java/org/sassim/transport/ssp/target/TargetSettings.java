package org.sassim.transport.ssp.target;

import java.time.Duration;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.hardware.Route;

/**
 * What the Disconnect-Reconnect and Protocol-Specific Port mode pages tell a target port, each
 * value as its field holds it (10.2.7.2, 10.2.7.4).
 *
 * @param busInactivityTimeLimit in 100 us; zero for none
 * @param maximumConnectTimeLimit in 100 us; zero for none
 * @param maximumBurstSize in 512 bytes; zero for none
 * @param firstBurstSize in 512 bytes
 * @param nexusLossTime in ms; zero for the vendor's time, FFFFh for never
 * @param initiatorResponseTimeout in ms; zero for none
 * @param rejectToOpenLimit in 10 us; zero for the vendor's time
 */
public record TargetSettings(
    int busInactivityTimeLimit,
    int maximumConnectTimeLimit,
    int maximumBurstSize,
    int firstBurstSize,
    boolean continueAwt,
    int nexusLossTime,
    int initiatorResponseTimeout,
    int rejectToOpenLimit) {
  private static final int USUAL_MILLISECONDS = (int) Route.USUAL_NEXUS_LOSS_TIME.toMillis();
  private static final int BURST_UNIT = 512;
  private static final int NEVER = 0xFFFF;

  public static final TargetSettings DEFAULT =
      new TargetSettings(0, 0, 0, 0, false, USUAL_MILLISECONDS, USUAL_MILLISECONDS, 0);

  int maximumBurstBytes() {
    return maximumBurstSize == 0 ? Integer.MAX_VALUE : maximumBurstSize * BURST_UNIT;
  }

  int firstBurstBytes() {
    return firstBurstSize * BURST_UNIT;
  }

  long nexusLossTicks() {
    return switch (nexusLossTime) {
      case 0 -> USUAL_MILLISECONDS * Ticks.MILLISECOND;
      case NEVER -> Ticks.of(Duration.ofDays(3_650));
      default -> nexusLossTime * Ticks.MILLISECOND;
    };
  }
}
