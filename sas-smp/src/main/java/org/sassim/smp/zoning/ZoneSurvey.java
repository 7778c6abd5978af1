package org.sassim.smp.zoning;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.phy.NegotiatedRate;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.topology.Topology;

/** The expanders that a zone manager can reach, with all their phys, whatever zone those are in. */
final class ZoneSurvey {
  /** An expander, with the phys that are not vacant. */
  record Node(SasAddress address, ReportGeneralResponse general, List<DiscoverResponse> phys) {
    /** The lanes that are up of the port that is attached to an address. */
    List<DiscoverResponse> physTo(SasAddress attached) {
      return phys.stream()
          .filter(phy -> isAttached(phy) && phy.attachedSasAddress().equals(attached))
          .toList();
    }
  }

  private final Map<SasAddress, Node> nodes = new LinkedHashMap<>();
  private final Map<SasAddress, Node> members = new LinkedHashMap<>();

  /** Takes the expanders of each domain, nearest first. */
  ZoneSurvey(List<List<Node>> domains) {
    for (List<Node> domain : domains) {
      domain.forEach(node -> nodes.put(node.address, node));
      domain.stream()
          .filter(node -> node.general.zoningSupported())
          .findFirst()
          .ifPresent(
              first -> {
                Set<SasAddress> joined = flood(first.address, this::supportsZoning);
                domain.stream()
                    .filter(node -> joined.contains(node.address))
                    .forEach(node -> members.put(node.address, node));
              });
    }
  }

  /**
   * The expanders to zone, nearest first: the nearest that supports it, and all such that are
   * joined to it.
   */
  List<Node> members() {
    return List.copyOf(members.values());
  }

  List<SasAddress> memberAddresses() {
    return List.copyOf(members.keySet());
  }

  /** The phys of all members. */
  Stream<DiscoverResponse> phys() {
    return members.values().stream().flatMap(node -> node.phys.stream());
  }

  boolean isMember(SasAddress address) {
    return members.containsKey(address);
  }

  /** Whether a phy leads to an expander that the present zoning keeps from the manager. */
  boolean isClosed(DiscoverResponse phy) {
    return leadsToExpander(phy) && !nodes.containsKey(phy.attachedSasAddress());
  }

  Optional<DiscoverResponse> phy(SasAddress expander, int identifier) {
    return Optional.ofNullable(nodes.get(expander)).stream()
        .flatMap(node -> node.phys.stream())
        .filter(phy -> phy.phyIdentifier() == identifier)
        .findFirst();
  }

  /**
   * Whether a phy leads to another member, and either end of its link is not inside the ZPSDS. An
   * end that was read while the link was down has no say.
   */
  boolean needsReset(DiscoverResponse phy) {
    return leadsToMember(phy)
        && (!phy.insideZpsds()
            || phy(phy.attachedSasAddress(), phy.attachedPhyIdentifier())
                .filter(far -> isAttached(far) && !far.insideZpsds())
                .isPresent());
  }

  boolean leadsToMember(DiscoverResponse phy) {
    return leadsToExpander(phy) && isMember(phy.attachedSasAddress());
  }

  /** Whether the same members have no link but those of an earlier survey, and need no reset. */
  boolean addsNothingTo(ZoneSurvey earlier) {
    return members.keySet().equals(earlier.members.keySet())
        && phys().noneMatch(this::needsReset)
        && earlier.links().containsAll(links());
  }

  /** Whether an expander was found that has no zoning to be out of date. */
  boolean lacksZoning(SasAddress expander) {
    return nodes.containsKey(expander) && !supportsZoning(expander);
  }

  /** A phy on the boundary, and every phy of the expanders beyond it that leads further out. */
  List<DiscoverResponse> beyond(DiscoverResponse boundary) {
    Stream<DiscoverResponse> further =
        flood(boundary.attachedSasAddress(), address -> !isMember(address)).stream()
            .map(nodes::get)
            .filter(Objects::nonNull)
            .flatMap(node -> node.phys.stream())
            .filter(phy -> isAttached(phy) && !isMember(phy.attachedSasAddress()));
    return Stream.concat(Stream.of(boundary), further).toList();
  }

  /**
   * A SATA device has an address before it has a device type. A SAS phy that sends COMINIT and
   * hears nothing looks like one for a moment (6.8.3.9), but never gets a link rate.
   */
  static boolean isAttached(DiscoverResponse phy) {
    NegotiatedRate rate = phy.negotiatedLogicalLinkRate();
    return phy.attachedDeviceType() != DeviceType.NONE
        || (phy.attachedSataDevice()
            && !phy.attachedSasAddress().equals(SasAddress.NONE)
            && (rate.linkRate().isPresent() || rate == NegotiatedRate.SPINUP_HOLD));
  }

  static boolean leadsToExpander(DiscoverResponse phy) {
    return phy.attachedDeviceType().isExpander();
  }

  static Topology.Phy placeOf(DiscoverResponse phy) {
    return new Topology.Phy(phy.sasAddress(), phy.phyIdentifier());
  }

  private Set<Map.Entry<Topology.Phy, SasAddress>> links() {
    return phys()
        .filter(ZoneSurvey::isAttached)
        .map(phy -> Map.entry(placeOf(phy), phy.attachedSasAddress()))
        .collect(ImmutableSet.toImmutableSet());
  }

  private boolean supportsZoning(SasAddress address) {
    Node node = nodes.get(address);
    return node != null && node.general.zoningSupported();
  }

  /** An address, and the expanders that pass a test and are joined to it through such. */
  private Set<SasAddress> flood(SasAddress start, Predicate<SasAddress> test) {
    Set<SasAddress> reached = new LinkedHashSet<>(List.of(start));
    Deque<SasAddress> open = new ArrayDeque<>(reached);
    while (!open.isEmpty()) {
      Node node = nodes.get(open.remove());
      for (DiscoverResponse phy : node == null ? List.<DiscoverResponse>of() : node.phys) {
        if (leadsToExpander(phy)
            && test.test(phy.attachedSasAddress())
            && reached.add(phy.attachedSasAddress())) {
          open.add(phy.attachedSasAddress());
        }
      }
    }
    return reached;
  }
}
