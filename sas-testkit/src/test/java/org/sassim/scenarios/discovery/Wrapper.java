package org.sassim.scenarios.discovery;

import org.sassim.smp.BroadcastType;
import org.sassim.smp.discover.Discovery;

/** Passes every call on to the process that it wraps. */
class Wrapper implements Discovery {
  private final Discovery wrapped;

  Wrapper(Discovery wrapped) {
    this.wrapped = wrapped;
  }

  @Override
  public void start() {
    wrapped.start();
  }

  @Override
  public void phyChanged(int phy) {
    wrapped.phyChanged(phy);
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    wrapped.broadcastReceived(phy, type);
  }
}
