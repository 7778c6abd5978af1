package org.sassim.testkit.check;

import org.jspecify.annotations.Nullable;

/** What a port of a device has had to do with one other port, over all phys and connections. */
final class PeerHistory {
  /** The generator polynomial of 4.2.3. */
  private static final int HASH_POLYNOMIAL = 0x1DB2777;

  private static final int HASH_BITS = 24;

  private final DeviceMonitor device;
  private final int ownHash;
  private final int farHash;

  /** By protocol, as a target and then as an initiator. */
  private final @Nullable OpenMonitor[] opens = new OpenMonitor[2 * (Open.STP + 1)];

  private int changeCount;
  private @Nullable SspInitiatorMonitor sspInitiator;
  private @Nullable SspTargetMonitor sspTarget;
  private @Nullable AtaHostMonitor ataHost;
  private @Nullable AtaDeviceMonitor ataDevice;

  PeerHistory(DeviceMonitor device, long ownAddress, long farAddress) {
    this.device = device;
    this.ownHash = hash(ownAddress);
    this.farHash = hash(farAddress);
  }

  /** The remainder of the address, followed by 24 zeros, divided by the polynomial (annex E). */
  static int hash(long address) {
    int remainder = 0;
    for (int bit = Long.SIZE - 1; bit >= 0; bit--) {
      remainder = (remainder << 1) ^ ((int) (address >>> bit & 1) << HASH_BITS);
      remainder ^= remainder >>> HASH_BITS == 0 ? 0 : HASH_POLYNOMIAL;
    }
    return remainder;
  }

  int ownHash() {
    return ownHash;
  }

  int farHash() {
    return farHash;
  }

  /** The protocol must not be a reserved one. */
  OpenMonitor opens(Open open) {
    int index = 2 * open.protocol() + (open.initiator() ? 1 : 0);
    OpenMonitor monitor = opens[index];
    if (monitor == null) {
      monitor = new OpenMonitor(device, this);
      opens[index] = monitor;
    }
    return monitor;
  }

  SspRoleMonitor ssp(boolean initiator) {
    if (initiator) {
      sspInitiator = sspInitiator == null ? new SspInitiatorMonitor(device) : sspInitiator;
      return sspInitiator;
    }
    sspTarget = sspTarget == null ? new SspTargetMonitor(device) : sspTarget;
    return sspTarget;
  }

  AtaMonitor ata(boolean host) {
    if (host) {
      ataHost = ataHost == null ? new AtaHostMonitor(device) : ataHost;
      return ataHost;
    }
    ataDevice = ataDevice == null ? new AtaDeviceMonitor(device) : ataDevice;
    return ataDevice;
  }

  /** Whether the other port has sent a COMMAND or TASK frame at or after a time. */
  boolean sentRequestSince(long time) {
    return sspTarget != null && sspTarget.lastRequestAt() >= time;
  }

  /** The other port reported its EXPANDER CHANGE COUNT, or zero if it keeps none there. */
  void changeCountRead(int count, long time) {
    if (count != 0 && count != changeCount) {
      changeCount = count;
      device.domainChanged(time);
    }
  }

  /** A connection request failed. How long a port tries is its own choice (4.5). */
  void nexusMayBeLost(long time) {
    if (sspInitiator != null) {
      sspInitiator.allMayHaveEnded(time);
    }
    if (ataHost != null) {
      ataHost.forget();
    }
  }

  void forgetCommands() {
    sspInitiator = null;
    sspTarget = null;
    ataHost = null;
    ataDevice = null;
  }
}
