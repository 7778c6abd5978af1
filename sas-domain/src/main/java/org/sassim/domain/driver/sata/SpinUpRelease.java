package org.sassim.domain.driver.sata;

import java.time.Duration;
import org.sassim.phy.NegotiatedRate;
import org.sassim.port.hardware.Route;
import org.sassim.smp.DiscoverRequest;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpException;

/**
 * Decides when to release a bridge's phy from spin-up hold. A SAS lane that works in only one
 * direction looks like a held disk (6.8.3.9), and is held again after each release. So once several
 * releases have brought no disk, the further ones are slow housekeeping.
 */
final class SpinUpRelease {
  private static final int PROMPT_TRIES = 8;
  private static final Duration PAUSE = Duration.ofSeconds(2);

  private final SataDriver driver;
  private int fruitless;
  private boolean pausing;

  SpinUpRelease(SataDriver driver) {
    this.driver = driver;
  }

  void diskAppeared() {
    fruitless = 0;
  }

  /** Discovery has found the phy held, after a change of its count or not. */
  void held(Route toExpander, int phy, boolean changed, Runnable release) {
    fruitless += changed ? 1 : 0;
    if (fruitless <= PROMPT_TRIES) {
      release.run();
    } else if (!pausing) {
      pausing = true;
      driver
          .adapter
          .scheduler()
          .backgroundDelay(PAUSE)
          .onSuccess(over -> releaseIfStillHeld(toExpander, phy, release));
    }
  }

  private void releaseIfStillHeld(Route toExpander, int phy, Runnable release) {
    pausing = false;
    DiscoverRequest request = Smp.discover(phy);
    driver
        .outermost()
        .smp(toExpander, request.bytes())
        .onSuccess(
            response -> {
              if (showsHold(request, response)) {
                release.run();
              }
            });
  }

  private static boolean showsHold(DiscoverRequest request, byte[] response) {
    try {
      DiscoverResponse phy = request.readResponse(response);
      return phy.isAccepted() && phy.negotiatedLogicalLinkRate() == NegotiatedRate.SPINUP_HOLD;
    } catch (SmpException malformed) {
      return false; // Discovery reports such an expander.
    }
  }
}
