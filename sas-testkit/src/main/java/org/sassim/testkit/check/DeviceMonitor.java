package org.sassim.testkit.check;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Device;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.LinkRate;

/** What the phys of one device know together. */
final class DeviceMonitor {
  private static final int LOGICAL_PHYS = 2;

  private record Addresses(long own, long far) {}

  private final Device device;
  private final Findings findings;

  /** By phy and logical link; null until something happens there. */
  private final @Nullable PhyMonitor[] phys;

  private final Map<Addresses, PeerHistory> peers = new LinkedHashMap<>();
  private final @Nullable ZoneMonitor zones;
  private long lostAt = Ledger.NEVER;
  private long changedAt = Ledger.NEVER;
  private long breakReplyAt = Ledger.NEVER;
  private boolean missedFrames;

  DeviceMonitor(Device device, Findings findings) {
    this.device = device;
    this.findings = findings;
    this.phys = new PhyMonitor[LOGICAL_PHYS * device.phys().size()];
    this.zones = device instanceof Expander expander ? new ZoneMonitor(expander, this) : null;
  }

  void collectOverdue(long now) {
    for (PhyMonitor phy : phys) {
      if (phy != null) {
        phy.ledger().collectOverdue(now);
      }
    }
  }

  /** Its logical phys, with nulls among them. The caller does not change the array. */
  @Nullable PhyMonitor[] phys() {
    return phys;
  }

  /** Null unless it is an expander of the domain, whose settings can be read. */
  @Nullable ZoneMonitor zones() {
    return zones;
  }

  Optional<LinkRate> logicalRate(int phy) {
    return device.phy(phy).logicalRate().linkRate();
  }

  boolean isSataDisk() {
    return device instanceof SataDisk;
  }

  /** Whether only one logical phy has identified itself with an address. */
  boolean isNarrow(long port) {
    return Arrays.stream(phys).filter(phy -> phy != null && phy.ownAddress() == port).count() == 1;
  }

  PeerHistory peer(long ownAddress, long farAddress) {
    Addresses key = new Addresses(ownAddress, farAddress);
    PeerHistory peer = peers.get(key);
    if (peer == null) {
      peer = new PeerHistory(this, ownAddress, farAddress);
      peers.put(key, peer);
    }
    return peer;
  }

  /** A number that changes as a caller's request to an initiator begins or ends. */
  long callerProgress() {
    return device instanceof Initiator host ? DomainAccess.get().requestProgress(host) : 0;
  }

  /** A link went down, or a loss of power was announced, either of which may end every command. */
  void commandsLost(long time) {
    lostAt = time;
  }

  long lostAt() {
    return lostAt;
  }

  /** The device heard of a change in the domain, or asked for one, so any target may be reset. */
  void domainChanged(long time) {
    changedAt = time;
  }

  /** The last time at which it had reason to think that its targets had dropped their commands. */
  long upsetAt() {
    return Math.max(lostAt, changedAt);
  }

  /** A link reset sequence began, went on or ended on a phy. */
  void attachmentChanged(int phy) {
    if (zones != null) {
      zones.promises().forgetPhy(phy);
    }
  }

  /** If that phy is an expander's and in a connection, another passes it on (7.15.10.1). */
  void breakReplyReceived(long time) {
    breakReplyAt = time;
  }

  long breakReplyAt() {
    return breakReplyAt;
  }

  /** Frames passed before the checker came, or in a connection whose ends it could not tell. */
  void missedFrames() {
    missedFrames = true;
    peers.values().forEach(PeerHistory::forgetCommands);
    if (zones != null) {
      zones.promises().forgetLoads();
    }
  }

  /** Whether the device may be at work on requests that the checker knows nothing of. */
  boolean hasMissedFrames() {
    return missedFrames;
  }

  PhyMonitor phy(int identifier, int logicalLink) {
    int index = LOGICAL_PHYS * identifier + logicalLink;
    PhyMonitor monitor = phys[index];
    if (monitor == null) {
      monitor =
          new PhyMonitor(
              this, identifier, logicalLink, new Ledger(device.name(), identifier, findings));
      phys[index] = monitor;
    }
    return monitor;
  }
}
