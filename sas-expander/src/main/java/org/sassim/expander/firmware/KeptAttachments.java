package org.sassim.expander.firmware;

import java.time.Duration;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.link.DeviceType;
import org.sassim.phy.NegotiatedRate;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.layout.BroadcastReasons;
import org.sassim.smp.layout.Discover;

/** Keeps an attached SAS device in DISCOVER while PHY CONTROL resets its link. */
final class KeptAttachments {
  private static final Duration POLLING_PERIOD = Duration.ofMillis(10);

  private final ExpanderChip chip;

  /** By phy, its DISCOVER response when the link last came up. */
  private final Map<Integer, byte[]> lastAttached = new TreeMap<>();

  private final BitSet watched = new BitSet();

  KeptAttachments(ExpanderChip chip) {
    this.chip = chip;
  }

  void linkUp(int phy) {
    DiscoverResponse state = chip.describe(phy);
    if (state.attachedSataDevice()) {
      lastAttached.remove(phy);
    } else if (state.attachedDeviceType() != DeviceType.NONE) {
      lastAttached.put(phy, state.bytes());
    }
  }

  void linkDown(int phy) {
    if (isResetting(phy) && !watched.get(phy)) {
      watched.set(phy);
      awaitEndOfReset(phy);
    }
  }

  void addTo(byte[] response, int phy) {
    byte[] before = lastAttached.get(phy);
    if (before != null && isResetting(phy) && chip.phy(phy).partner().isEmpty()) {
      Discover.copyAttached(before, response);
    }
  }

  private boolean isResetting(int phy) {
    return chip.describe(phy).negotiatedPhysicalLinkRate() == NegotiatedRate.RESET_IN_PROGRESS;
  }

  /** Hosts believe that the device is still there, so they must be told if it does not return. */
  private void awaitEndOfReset(int phy) {
    chip.scheduler()
        .delay(POLLING_PERIOD)
        .onSuccess(
            due -> {
              if (isResetting(phy)) {
                awaitEndOfReset(phy);
                return;
              }
              watched.clear(phy);
              if (chip.phy(phy).partner().isEmpty() && lastAttached.remove(phy) != null) {
                chip.phy(phy).broadcast(BroadcastType.CHANGE, BroadcastReasons.UNSPECIFIED);
              }
            });
  }
}
