package org.sassim.planted;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.sassim.domain.host.HostAdapter;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Mailbox;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpException;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;
import org.sassim.smp.topology.Attachment;
import org.sassim.smp.topology.Topology;

/** The driver's discovery. It reads the phys only of expanders whose change count has moved. */
final class DomainScan {
  private static final Duration SMP_TIMEOUT = Duration.ofMillis(500);
  private static final Duration FIRST_FIS_TIMEOUT = Duration.ofSeconds(20);
  private static final int TRIES = 5;

  /** A device, and the phy that leads to it. The host itself has no parent. */
  private record Place(SasAddress address, Place parent, int phy, int changes, Route route) {}

  /** What an expander said. Its count starts anew if it reboots, which its place then shows. */
  private record Reading(ReportGeneralResponse general, Place place, List<DiscoverResponse> phys) {}

  private final HostAdapter adapter;
  private final Bugs bugs;
  private final Consumer<SasAddress> sataLinkReset;
  private final Mailbox<Boolean> requests;
  private final int[] ownChanges;
  private final Map<SasAddress, Reading> readings = new HashMap<>();
  private final Map<SasAddress, Place> places = new HashMap<>();
  private final Map<SasAddress, Place> firstPlaces = new HashMap<>();
  private final Map<Topology.Phy, Attachment> attachments = new HashMap<>();
  private final Map<Topology.Phy, Integer> wakeUps = new HashMap<>();
  private final Set<SasAddress> sataSlots = new HashSet<>();
  private Topology topology = Topology.builder().build();
  private boolean scanning;

  DomainScan(HostAdapter adapter, Bugs bugs, Consumer<SasAddress> sataLinkReset) {
    this.adapter = adapter;
    this.bugs = bugs;
    this.sataLinkReset = sataLinkReset;
    this.requests = adapter.scheduler().mailbox("changes");
    this.ownChanges = new int[adapter.phys().size()];
  }

  Topology topology() {
    return topology;
  }

  /** A device that has gone keeps its route, since it may only be in a reset. */
  Route routeTo(SasAddress target) {
    return places.containsKey(target) ? places.get(target).route : Route.to(target);
  }

  boolean isSata(SasAddress target) {
    return sataSlots.contains(target);
  }

  void ownPhyChanged(int phy) {
    ownChanges[phy]++;
    requests.put(true);
  }

  void startAfresh() {
    readings.clear();
    requests.put(true);
  }

  void request() {
    if (!(bugs.has(Bug.BROADCAST_DURING_SCAN_DROPPED) && scanning)) {
      requests.put(true);
    }
  }

  void run() {
    int failures = 0;
    while (true) {
      while (requests.poll().isPresent()) {
        failures = 0;
      }
      scanning = true;
      Pass pass = new Pass();
      topology = pass.explore();
      scanning = false;
      Duration wait = null;
      if (pass.incomplete && !bugs.has(Bug.FAILED_SCAN_NOT_REPEATED) && ++failures < TRIES) {
        wait = Duration.ofMillis(100L << failures);
      } else if (!pass.silent.isEmpty() && !bugs.has(Bug.SILENT_SATA_LINK_LEFT)) {
        wait = FIRST_FIS_TIMEOUT;
      }
      if (wait == null ? requests.take() : requests.take(wait).isPresent()) {
        failures = 0;
      } else if (wait.equals(FIRST_FIS_TIMEOUT)) {
        for (Place place : pass.silent) {
          wakeUps.merge(new Topology.Phy(place.parent.address, place.phy), 1, Integer::sum);
          reset(place, PhyOperation.LINK_RESET);
        }
      }
    }
  }

  /** Resets the phy that leads to a device, if that is still there. It blocks. */
  void reset(SasAddress target, PhyOperation operation) {
    if (topology.contains(target)) {
      reset((bugs.has(Bug.RESET_GOES_TO_OLD_BAY) ? firstPlaces : places).get(target), operation);
    }
  }

  private void reset(Place place, PhyOperation operation) {
    if (place.parent.parent != null) {
      try {
        ask(place.parent, Smp.phyControl(place.phy, operation));
      } catch (OperationFailedException failed) {
        adapter.note(failed::getMessage); // The caller's next timeout brings another try.
      }
    } else if (operation == PhyOperation.HARD_RESET) {
      adapter.phy(place.phy).hardReset();
    } else {
      adapter.phy(place.phy).linkReset();
    }
  }

  private <R extends SmpResponse> R ask(Place expander, SmpRequest<R> request) {
    Submission<R> sent = adapter.smp(expander.route, request.legacy());
    try {
      return sent.timeout(SMP_TIMEOUT).await();
    } finally {
      sent.forget();
    }
  }

  /** One walk through the domain, in level order. */
  private final class Pass {
    final Topology.Builder found = Topology.builder();
    final Set<SasAddress> seen = new HashSet<>();
    final Queue<Place> expanders = new ArrayDeque<>();
    final Map<SasAddress, Integer> routeIndexes = new HashMap<>();
    final List<Place> silent = new ArrayList<>();
    boolean incomplete;

    Topology explore() {
      SasAddress own = adapter.phy(0).sasAddress();
      found.add(
          new Topology.Device(
              own, DeviceType.END_DEVICE, EnumSet.allOf(Protocol.class), Set.of(), false));
      seen.add(own);
      for (int phy = 0; phy < ownChanges.length; phy++) {
        note(new Place(own, null, 0, 0, null), adapter.describe(phy), ownChanges[phy]);
      }
      while (!expanders.isEmpty()) {
        Place expander = expanders.remove();
        try {
          for (DiscoverResponse phy : read(expander)) {
            if (note(expander, phy, phy.phyChangeCount())) {
              addRoutes(expander, phy.attachedSasAddress());
            }
          }
        } catch (OperationFailedException | SmpException failed) {
          readings.remove(expander.address);
          incomplete = true;
        }
      }
      readings.keySet().retainAll(seen);
      return found.build();
    }

    List<DiscoverResponse> read(Place expander) {
      ReportGeneralResponse general = ask(expander, Smp.reportGeneral());
      Reading last = readings.get(expander.address);
      if (last != null
          && last.general.expanderChangeCount() == general.expanderChangeCount()
          && (bugs.has(Bug.CHANGE_COUNT_TRUSTED_AFTER_REBOOT) || isSameWay(last.place, expander))) {
        return last.phys;
      }
      List<DiscoverResponse> phys = new ArrayList<>();
      for (int phy = 0; phy < general.numberOfPhys(); phy++) {
        DiscoverResponse response = ask(expander, Smp.discover(phy));
        if (!response.result().equals(SmpResult.PHY_VACANT)) {
          response.checkAccepted();
          phys.add(response);
        } else if (bugs.has(Bug.SCAN_STOPS_AT_VACANT_PHY)) {
          break;
        }
      }
      if (bugs.has(Bug.CHANGE_COUNT_SWALLOWED)) {
        general = ask(expander, Smp.reportGeneral());
      }
      readings.put(expander.address, new Reading(general, expander, phys));
      return phys;
    }

    /** Returns whether the phy leads to a device that this pass had not met. */
    boolean note(Place near, DiscoverResponse phy, int changes) {
      Topology.Phy id = new Topology.Phy(near.address, phy.phyIdentifier());
      Attachment far = Attachment.of(phy).orElse(null);
      if (far == null && bugs.has(Bug.STALE_ADDRESS_BELIEVED) && attachments.containsKey(id)) {
        far =
            attachments.get(id).sasAddress().equals(phy.attachedSasAddress())
                ? attachments.get(id)
                : null;
      }
      if (far == null) {
        if (phy.negotiatedLogicalLinkRate().linkRate().isPresent()
            && wakeUps.getOrDefault(id, 0) < 2) {
          silent.add(new Place(null, near, id.identifier(), changes, null));
        }
        return false;
      }
      attachments.put(id, far);
      wakeUps.remove(id);
      found.attach(near.address, id.identifier(), far);
      SasAddress address = far.sasAddress();
      if (!seen.add(address)) {
        return false;
      }
      Route route =
          near.parent == null
              ? Route.to(address).via(id.identifier()).withMaxRate(far.logicalRate())
              : Route.to(address)
                  .via(near.route.phy().orElseThrow())
                  .withMaxRate(Comparators.min(near.route.rate().orElseThrow(), far.logicalRate()));
      Place place = new Place(address, near, id.identifier(), changes, route);
      Place before = places.put(address, place);
      firstPlaces.putIfAbsent(address, place);
      if (far.device().type().isExpander()) {
        expanders.add(place);
      } else if (far.device().sata() && !sataSlots.add(address) && before.changes != changes) {
        sataLinkReset.accept(address);
      }
      return true;
    }

    /** Tells each externally configurable expander on the way of a device beyond it (4.8). */
    void addRoutes(Place expander, SasAddress device) {
      for (Place next = expander; next.parent.parent != null; next = next.parent) {
        Reading above = readings.get(next.parent.address);
        if (above != null && above.general.externallyConfigurableRouteTable()) {
          int index = routeIndexes.merge(next.address, 1, Integer::sum) - 1;
          for (DiscoverResponse phy : above.phys) {
            if (phy.routingAttribute() == RoutingAttribute.TABLE
                && phy.attachedSasAddress().equals(next.address)) {
              ask(next.parent, Smp.configureRouteInformation(phy.phyIdentifier(), index, device));
            }
          }
        }
      }
    }
  }

  private static boolean isSameWay(Place one, Place other) {
    if (one == null || other == null) {
      return one == null && other == null;
    }
    return one.address.equals(other.address)
        && one.phy == other.phy
        && one.changes == other.changes
        && isSameWay(one.parent, other.parent);
  }
}
