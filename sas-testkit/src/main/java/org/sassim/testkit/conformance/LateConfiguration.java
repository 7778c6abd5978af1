package org.sassim.testkit.conformance;

import java.time.Duration;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.ExpanderContext;

/** Self-configuration that sets SELF CONFIGURING at power on, and then takes a second to begin. */
final class LateConfiguration implements Discovery {
  private static final Duration DELAY = Duration.ofSeconds(1);

  private final ExpanderContext context;
  private final Discovery builtIn;
  private boolean begun;

  LateConfiguration(ExpanderContext context, Discovery builtIn) {
    this.context = context;
    this.builtIn = builtIn;
  }

  @Override
  public void start() {
    context.beginConfiguring();
    context
        .scheduler()
        .delay(DELAY)
        .onSuccess(
            due -> {
              begun = true;
              builtIn.start();
              context.phys().forEach(builtIn::phyChanged);
            });
  }

  @Override
  public void phyChanged(int phy) {
    if (begun) {
      builtIn.phyChanged(phy);
    }
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    if (begun) {
      builtIn.broadcastReceived(phy, type);
    }
  }
}
