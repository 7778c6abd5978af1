package org.sassim.domain;

import org.sassim.domain.access.BusyTimes;
import org.sassim.phy.kernel.Ticks;

/** Reads the counters of phys, media and hosts for the testkit. */
final class Meters implements BusyTimes {
  @Override
  public long connected(Phy phy) {
    return phy.link().phy().events().occupancy().connectedTicks(now(phy.device()));
  }

  @Override
  public long taken(Phy phy) {
    return phy.link().phy().events().occupancy().takenTicks(now(phy.device()));
  }

  @Override
  public long accessing(Disk disk) {
    return disk.media().get(0).work().accessTicks(now(disk));
  }

  @Override
  public long transferring(Disk disk) {
    return disk.media().get(0).work().transferTicks();
  }

  @Override
  public long processing(Initiator host) {
    return host.image.processingNanos() * Ticks.NANOSECOND;
  }

  private static long now(Device device) {
    return device.site().now();
  }
}
