package org.sassim.smp.discover.process;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.discover.DiscoveryContext;

/** Multiplexes the origin's own links if no other end device could use their full rate (4.7.3). */
final class Multiplexing {
  /** REQUESTED LOGICAL LINK RATE in the phy capabilities bits (table 98). */
  private static final int REQUESTED_LOGICAL_RATE = 0x0F00_0000;

  private final DiscoveryContext context;
  private final Map<Integer, LinkRate> requested = new TreeMap<>();
  private int lastReset;
  private Duration awaitedUntil = Duration.ZERO;

  /**
   * For each attached expander, the rate of the fastest device when multiplexing was last chosen,
   * and the time since which only slower devices have been seen.
   */
  private final Map<SasAddress, LinkRate> suited = new TreeMap<>();

  private final Map<SasAddress, Duration> slowerSince = new TreeMap<>();

  Multiplexing(DiscoveryContext context) {
    this.context = context;
  }

  /** The fastest physical link of any end device but the origin. */
  static Optional<LinkRate> fastestDevice(Survey survey, SasAddress origin) {
    return survey.open().stream()
        .flatMap(expander -> expander.phys().stream())
        .filter(phy -> phy.attached() != null && !phy.leadsToExpander() && !phy.leadsTo(origin))
        .map(phy -> phy.far().physicalRate())
        .max(Comparator.naturalOrder());
  }

  /**
   * Whether a faster device has only just gone, and may be resetting its link. Two hosts that acted
   * on that would each multiplex while the other is away, and undo it on its return, for ever.
   */
  boolean awaitsFasterDevice(SasAddress expander, LinkRate fastestDevice, Runnable lookAgain) {
    Duration now = context.scheduler().now();
    if (suited.getOrDefault(expander, fastestDevice).isFasterThan(fastestDevice)) {
      if (slowerSince.putIfAbsent(expander, now) == null) {
        context.scheduler().delay(Patience.RESET).onSuccess(over -> lookAgain.run());
      }
      if (now.minus(slowerSince.getOrDefault(expander, now)).compareTo(Patience.RESET) < 0) {
        return true;
      }
    }
    slowerSince.remove(expander);
    suited.put(expander, fastestDevice);
    return false;
  }

  /** Resets one link at a time, so that a wide port stays up. Its return brings the next pass. */
  void suit(List<PhyState> lanes, LinkRate fastestDevice) {
    Duration now = context.scheduler().now();
    if (now.compareTo(awaitedUntil) < 0
        && context.phy(lastReset).attachedDeviceType() == DeviceType.NONE) {
      return;
    }
    lanes.stream()
        .filter(lane -> mustChange(lane, fastestDevice))
        .findFirst()
        .ifPresent(
            lane -> {
              lastReset = lane.identifier();
              awaitedUntil = now.plus(Patience.RESET);
              requested.put(lastReset, fastestDevice);
              context.requestLogicalRate(lastReset, fastestDevice);
            });
  }

  private boolean mustChange(PhyState lane, LinkRate fastestDevice) {
    LinkRate physical = lane.far().physicalRate();
    LinkRate asked = requested.getOrDefault(lane.identifier(), LinkRate.G3);
    if (physical.isFasterThan(fastestDevice) == physical.isFasterThan(asked)) {
      return false;
    }
    DiscoverResponse phy = context.phy(lane.identifier());
    return phy.hardwareMuxingSupported()
        && (phy.attachedPhyCapabilities() & REQUESTED_LOGICAL_RATE) != 0;
  }
}
