package org.sassim.testkit.remote;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.sassim.domain.host.HostAdapter;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.port.hardware.Route;
import org.sassim.smp.topology.Topology;

/** What a peer's discovery has found, from its DEVICE, LINK and PUBLISH messages. */
final class PublishedTopology {
  // The bits of an IDENTIFY address frame and of DISCOVER.
  private static final ImmutableMap<Protocol, Integer> PORT_BITS =
      ImmutableMap.of(Protocol.SMP, 0x02, Protocol.STP, 0x04, Protocol.SSP, 0x08);

  private static final int MOST_ENTRIES = 1 << 20;

  private final HostAdapter adapter;
  private Topology topology = Topology.builder().build();
  private Map<SasAddress, Route> routes = Map.of();
  private Topology.Builder next = Topology.builder();
  private Map<SasAddress, Route> nextRoutes = new LinkedHashMap<>();
  private int entries;

  PublishedTopology(HostAdapter adapter) {
    this.adapter = adapter;
  }

  Topology topology() {
    return topology;
  }

  Route routeTo(SasAddress target) {
    return routes.getOrDefault(target, Route.to(target));
  }

  void take(Message message) {
    checkArgument(++entries <= MOST_ENTRIES, "over a million devices and links await PUBLISH");
    SasAddress address = SasAddress.of(message.address);
    switch (message.type) {
      case DEVICE -> {
        DeviceType type = Message.known("device type", message.code, DeviceType::ofCode);
        next.add(
            new Topology.Device(
                address,
                type,
                protocols(message.tag >> Byte.SIZE),
                protocols(message.tag),
                message.has(Message.SATA)));
        nextRoutes.putIfAbsent(address, RequestCodec.route(message, adapter));
      }
      case LINK ->
          next.link(
              new Topology.Phy(address, message.phy),
              new Topology.Phy(SasAddress.of(message.value), message.detail),
              RequestCodec.rate(message.rate));
      default -> {
        topology = next.build();
        routes = nextRoutes;
        next = Topology.builder();
        nextRoutes = new LinkedHashMap<>();
        entries = 0;
      }
    }
  }

  private static Set<Protocol> protocols(int bits) {
    return Maps.filterValues(PORT_BITS, bit -> (bits & bit) != 0).keySet();
  }
}
