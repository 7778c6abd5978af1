package org.sassim.expander.firmware.zoning;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.link.SasAddress;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.discover.process.SmpPatience;
import org.sassim.smp.layout.ZoneGroups;

/**
 * The ZONED BROADCAST requests that carry Broadcasts inside the ZPSDS (4.9.5). Each neighbour has
 * one request under way; Broadcasts of one type that wait behind it leave as one, from all their
 * groups.
 */
public final class ZonedBroadcasts {
  /** A frame can be lost to a bit error, and nothing else would repeat the Broadcast. */
  private static final int ATTEMPTS = 3;

  private final ExpanderChip chip;

  /** The neighbours that have a request under way, and have been attached ever since. */
  private final Map<SasAddress, Neighbour> busy = new LinkedHashMap<>();

  public ZonedBroadcasts(ExpanderChip chip) {
    this.chip = chip;
  }

  /** Sends a Broadcast to an attached expander. */
  public void forward(SasAddress address, BroadcastType type, Set<Integer> sources) {
    boolean idle = !busy.containsKey(address);
    Neighbour neighbour = busy.computeIfAbsent(address, Neighbour::new);
    neighbour.waiting.computeIfAbsent(type, unused -> new TreeSet<>()).addAll(sources);
    if (idle) {
      neighbour.sendNext();
    }
  }

  /** Drops what waits for a neighbour that has lost its last link. */
  public void linkDown() {
    busy.keySet()
        .removeIf(
            address ->
                chip.phys().stream()
                    .flatMap(phy -> phy.partner().stream())
                    .noneMatch(partner -> partner.sasAddress().equals(address)));
  }

  private final class Neighbour {
    private final SasAddress address;
    private final Map<BroadcastType, Set<Integer>> waiting = new EnumMap<>(BroadcastType.class);

    Neighbour(SasAddress address) {
      this.address = address;
    }

    void sendNext() {
      if (waiting.isEmpty() || isGone()) {
        busy.remove(address, this);
        return;
      }
      BroadcastType type = waiting.keySet().iterator().next();
      Set<Integer> sources = requireNonNull(waiting.remove(type));
      // Group 1 stands for all. That also keeps the list within the 255 that a request can count.
      int[] groups =
          sources.contains(ZoneGroups.ALL_ACCESS)
              ? new int[] {ZoneGroups.ALL_ACCESS}
              : Ints.toArray(sources);
      send(ZoneSmp.zonedBroadcast(type, groups), ATTEMPTS);
    }

    private void send(SmpRequest<SmpResponse> request, int attempts) {
      SmpPatience.limit(chip.smp(address, request), SmpPatience.USUAL)
          .onSuccess(response -> sendNext())
          .onFailure(
              failure -> {
                if (attempts > 1 && !isGone()) {
                  send(request, attempts - 1);
                } else {
                  sendNext();
                }
              });
    }

    private boolean isGone() {
      return busy.get(address) != this || !chip.isPowered();
    }
  }
}
