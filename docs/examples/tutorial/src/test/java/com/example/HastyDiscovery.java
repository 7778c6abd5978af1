package com.example;

import org.sassim.smp.BroadcastType;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.InitiatorContext;

/** Scans whenever something changes. It has a bug. */
final class HastyDiscovery implements Discovery {
  private final InitiatorContext context;
  private boolean scanning;

  HastyDiscovery(InitiatorContext context) {
    this.context = context;
  }

  @Override
  public void start() {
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
    Scan.run(context);
    scanning = false;
  }
}
