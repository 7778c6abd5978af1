package org.sassim.expander.zoning;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Route;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.client.SmpClient;
import org.sassim.smp.discover.process.SmpPatience;
import org.sassim.smp.layout.ZoneGroups;

/**
 * Which ports a Broadcast may leave by, and the ZONED BROADCAST requests that carry it inside the
 * ZPSDS (4.9.5). Each neighbour has one request under way; Broadcasts of one type that wait behind
 * it leave as one, from all their groups.
 */
public final class ZonedBroadcasts {
  /** A frame can be lost to a bit error, and nothing else would repeat the Broadcast. */
  private static final int ATTEMPTS = 3;

  private final Zoning zoning;

  /** What waits for each port that has a request under way. */
  private final Map<ZonedExpander.Port, Map<BroadcastType, Set<Integer>>> waiting =
      new LinkedHashMap<>();

  private @Nullable SmpClient client;

  ZonedBroadcasts(Zoning zoning) {
    this.zoning = zoning;
  }

  /** Whether a Broadcast from these groups may leave by a port. */
  public boolean mayLeave(BroadcastType type, Set<Integer> sources, ZonedExpander.Port port) {
    if (type == BroadcastType.ZONE_ACTIVATE) {
      return isInside(port)
          && sources.stream()
              .anyMatch(source -> !zoning.lock().isLocked() || zoning.mayManage(source));
    }
    return !zoning.isEnabled()
        || port.phyIdentifiers().stream()
            .map(phy -> zoning.groupOf(phy))
            .anyMatch(group -> sources.stream().anyMatch(source -> zoning.permits(source, group)));
  }

  /** Whether a port carries Broadcasts as ZONED BROADCAST requests. */
  public boolean isInside(ZonedExpander.Port port) {
    return zoning.isEnabled() && port.phyIdentifiers().stream().anyMatch(zoning::isInside);
  }

  /** Sends a Broadcast to the expander that is attached to a port. */
  public void forward(BroadcastType type, Set<Integer> sources, ZonedExpander.Port port) {
    boolean idle = !waiting.containsKey(port);
    waiting
        .computeIfAbsent(port, unused -> new EnumMap<>(BroadcastType.class))
        .computeIfAbsent(type, unused -> new TreeSet<>())
        .addAll(sources);
    if (idle) {
      sendNext(port);
    }
  }

  void attach(SmpClient smpInitiator) {
    client = smpInitiator;
  }

  void reset() {
    waiting.clear();
  }

  private void sendNext(ZonedExpander.Port port) {
    Map<BroadcastType, Set<Integer>> types = waiting.get(port);
    if (types == null || types.isEmpty() || port.phyIdentifiers().isEmpty()) {
      waiting.remove(port);
      return;
    }
    BroadcastType type = types.keySet().iterator().next();
    Set<Integer> sources = requireNonNull(types.remove(type));
    // Group 1 stands for all. That also keeps the list within the 255 that a request can count.
    int[] groups =
        sources.contains(ZoneGroups.ALL_ACCESS)
            ? new int[] {ZoneGroups.ALL_ACCESS}
            : Ints.toArray(sources);
    send(port, ZoneSmp.zonedBroadcast(type, groups), ATTEMPTS);
  }

  private void send(ZonedExpander.Port port, SmpRequest<SmpResponse> request, int attempts) {
    SmpPatience.limit(
            requireNonNull(client).send(Route.to(port.attachedAddress()), request),
            SmpPatience.USUAL)
        .onSuccess(response -> sendNext(port))
        .onFailure(
            failure -> {
              if (attempts > 1
                  && failure.kind() != Failure.Kind.POWER_LOST
                  && !port.phyIdentifiers().isEmpty()) {
                send(port, request, attempts - 1);
              } else {
                sendNext(port);
              }
            });
  }
}
