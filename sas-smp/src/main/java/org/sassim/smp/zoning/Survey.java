package org.sassim.smp.zoning;

import java.util.ArrayDeque;
import java.util.ArrayList;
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
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResult;

/** The expanders that a zone manager can reach, with all their phys, whatever zone those are in. */
final class Survey {
  /** An expander, with the phys that are not vacant. */
  record Node(SasAddress address, ReportGeneralResponse general, List<DiscoverResponse> phys) {}

  private final Requests requests;

  /** Nearest first. */
  private final Map<SasAddress, Node> nodes = new LinkedHashMap<>();

  private final Map<SasAddress, Node> members = new LinkedHashMap<>();

  Survey(Requests requests) {
    this.requests = requests;
    for (SasAddress root : requests.host().attachedExpanders()) {
      if (!nodes.containsKey(root)) {
        List<Node> domain = explore(root);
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
  }

  /**
   * The expanders to zone, nearest first: the nearest that supports it, and all such that are
   * joined to it.
   */
  List<Node> members() {
    return List.copyOf(members.values());
  }

  boolean isMember(SasAddress address) {
    return members.containsKey(address);
  }

  /** Whether a phy leads to an expander that the present zoning keeps from the manager. */
  boolean isClosed(DiscoverResponse phy) {
    return leadsToExpander(phy) && !nodes.containsKey(phy.attachedSasAddress());
  }

  /** The phy of another expander that a phy is attached to. */
  Optional<DiscoverResponse> otherEnd(DiscoverResponse phy) {
    return Optional.ofNullable(nodes.get(phy.attachedSasAddress())).stream()
        .flatMap(node -> node.phys.stream())
        .filter(far -> far.phyIdentifier() == phy.attachedPhyIdentifier())
        .findFirst();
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

  /** A SATA device has an address before it has a device type. */
  static boolean isAttached(DiscoverResponse phy) {
    return phy.attachedDeviceType() != DeviceType.NONE
        || (phy.attachedSataDevice() && !phy.attachedSasAddress().equals(SasAddress.NONE));
  }

  static boolean leadsToExpander(DiscoverResponse phy) {
    return phy.attachedDeviceType().isExpander();
  }

  private List<Node> explore(SasAddress root) {
    List<Node> found = new ArrayList<>(List.of(visit(root)));
    for (int next = 0; next < found.size(); next++) {
      Node node = found.get(next);
      for (DiscoverResponse phy : node.phys) {
        if (isClosed(phy) && mayPass(node, phy)) {
          found.add(visit(phy.attachedSasAddress()));
        }
      }
    }
    return found;
  }

  /**
   * Asks rather than tries, since a locked expander answers a forbidden request with RETRY for
   * ever.
   */
  private boolean mayPass(Node node, DiscoverResponse phy) {
    return !node.general.zoningEnabled()
        || discover(node.address, Smp.discover(phy.phyIdentifier())).isPresent();
  }

  private Node visit(SasAddress address) {
    ReportGeneralResponse general = requests.demand(address, Smp.reportGeneral().legacy());
    boolean sas2 = general.longResponse();
    if (sas2) {
      general = requests.demand(address, Smp.reportGeneral());
    }
    List<DiscoverResponse> phys = new ArrayList<>();
    for (int phy = 0; phy < general.numberOfPhys(); phy++) {
      discover(address, sas2 ? Smp.discover(phy).ignoreZoneGroup() : Smp.discover(phy).legacy())
          .ifPresent(phys::add);
    }
    Node node = new Node(address, general, phys);
    nodes.put(address, node);
    return node;
  }

  /**
   * Empty for a vacant phy. A phy in reset is waited for, or its device would be left in no zone.
   */
  private Optional<DiscoverResponse> discover(
      SasAddress expander, SmpRequest<DiscoverResponse> request) {
    DiscoverResponse response =
        requests.poll(
            () -> requests.send(expander, request),
            each ->
                each.isAccepted()
                    ? each.negotiatedLogicalLinkRate() != NegotiatedRate.RESET_IN_PROGRESS
                    : each.result() == SmpResult.PHY_VACANT);
    return response.result() == SmpResult.PHY_VACANT
        ? Optional.empty()
        : Optional.of(requests.accepted(expander, response));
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
