package com.example;

import org.sassim.smp.BroadcastType;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.InitiatorContext;

/** Scans whenever something changes, and again if that was during a scan. */
final class MendedDiscovery implements Discovery {
  private final InitiatorContext context;
  private boolean scanning;
  private boolean stale;

  MendedDiscovery(InitiatorContext context) {
    this.context = context;
  }

  @Override
  public void start() {
    stale = true;
    if (!scanning) {
      scanning = true;
      context.scheduler().start("scan", this::scan);
    }
  }

  @Override
  public void phyChanged(int phy) {
    start();
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    start();
  }

  private void scan() {
    while (stale) {
      stale = false;
      Scan.run(context);
    }
    scanning = false;
  }
}
