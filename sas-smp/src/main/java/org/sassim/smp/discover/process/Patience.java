package org.sassim.smp.discover.process;

import com.google.common.collect.Comparators;
import java.time.Duration;
import org.sassim.port.hardware.Route;

/** How long the discover process waits. The standard leaves all of this to the vendor. */
final class Patience {
  /** For the connection of one request. A pass stands still meanwhile, so this is short. */
  static final Duration REQUEST = Duration.ofMillis(100);

  /** For an expander that does not answer or is busy: the usual I_T nexus loss time. */
  static final Duration EXPANDER = Route.USUAL_NEXUS_LOSS_TIME;

  /** For an expander that is configuring itself, and may be waiting for others in turn. */
  static final Duration CONFIGURING = Duration.ofSeconds(10);

  /** For a device whose phy reports RESET_IN_PROGRESS. */
  static final Duration RESET = Duration.ofSeconds(2);

  /** For the first Register FIS of a SATA device, which ATA allows 31 s to become ready. */
  static final Duration FIRST_FIS = Duration.ofSeconds(31);

  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(1);
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(500);

  private Patience() {}

  /** When to look again at something that has been awaited since a time. The pauses double. */
  static Duration nextLook(Duration since, Duration now) {
    return now.plus(
        Comparators.min(Comparators.max(now.minus(since), SHORTEST_PAUSE), LONGEST_PAUSE));
  }
}
