package org.sassim.testkit.trace;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.access.DomainAccess;
import org.sassim.domain.access.WiringLog;
import org.sassim.domain.access.WiringLog.Attachment;
import org.sassim.phy.trace.TraceEvent;

/** The devices of a domain, and what joined them at each moment. */
final class Wiring {
  /** The {@code until} of what has not ended. */
  static final long STILL = Long.MAX_VALUE;

  /**
   * What the physical links between two devices have in common.
   *
   * @param from the device that was added first
   * @param state the rate, or why there is none
   * @param zones the zone groups at both ends, where an expander has zoning enabled
   */
  record Likeness(Device from, Device to, String state, boolean up, String zones) {}

  /** Links that are alike, with the identifiers of their phys at both ends. */
  record Bundle(Likeness likeness, List<Integer> fromPhys, List<Integer> toPhys) {}

  /** A bundle from one time in nanoseconds to another. */
  record Span(Bundle bundle, long since, long until) {}

  private final WiringLog log;
  private final Map<String, Device> byName = new LinkedHashMap<>();

  Wiring(WiringLog log) {
    this.log = log;
  }

  static Wiring of(Trace trace) {
    return new Wiring(DomainAccess.get().wiring(trace));
  }

  /** Such as {@code expander} or {@code SAS disk}. */
  static String kindOf(Device device) {
    if (device instanceof Initiator) {
      return "initiator";
    } else if (device instanceof Expander) {
      return "expander";
    } else if (device instanceof SasDisk) {
      return "SAS disk";
    }
    return device instanceof Disk ? "SATA disk" : "end device";
  }

  boolean isExpander(String name) {
    return device(name).orElse(null) instanceof Expander;
  }

  /** Whether this is the virtual phy that leads to an expander's enclosure. */
  boolean leadsToEnclosure(Place place) {
    return phyAt(place)
        .filter(
            phy ->
                phy.device() instanceof Expander expander
                    && expander.hasEnclosure()
                    && expander.enclosure().virtualPhy().equals(phy))
        .isPresent();
  }

  Attachment attachment(Place place, Duration time) {
    return phyAt(place).map(phy -> attachment(phy, time.toNanos())).orElse(Attachment.NONE);
  }

  /**
   * The logical phy that a place talked to at a time. A link is with the peer that it came up with
   * until it goes down, though the cable may be gone.
   */
  Optional<Place> peerOf(Place place, Duration time) {
    List<WiringLog.Entry> entries = phyAt(place).map(log::entriesOf).orElse(List.of());
    int index = indexAt(entries, time.toNanos());
    while (index > 0 && isUp(entries.get(index)) && isUp(entries.get(index - 1))) {
      index--;
    }
    return Optional.ofNullable(index < 0 ? null : entries.get(index).attachment().peer())
        .map(peer -> Place.of(peer, place.logicalLink()));
  }

  /** The name of what was at the other end of an event's link. */
  String peerName(TraceEvent event) {
    Place place = Place.of(event);
    return peerOf(place, event.time())
        .map(Place::device)
        .orElseGet(() -> leadsToEnclosure(place) ? "(SES)" : "(no cable)");
  }

  /** Every bundle that there was, by the device that was added first. */
  List<Span> spans() {
    List<Device> devices = log.domain().devices();
    Map<Device, Integer> ranks = new LinkedHashMap<>();
    devices.forEach(device -> ranks.put(device, ranks.size()));
    Comparator<Phy> order =
        Comparator.comparing((Phy phy) -> ranks.getOrDefault(phy.device(), -1))
            .thenComparing(Phy::identifier);
    List<Span> spans = new ArrayList<>();
    for (Device device : devices) {
      Map<Bundle, Long> since = new LinkedHashMap<>();
      for (long time : timesOfChange(device)) {
        List<Bundle> present = bundlesAt(device, time, order);
        for (Bundle bundle : List.copyOf(since.keySet())) {
          if (!present.contains(bundle)) {
            spans.add(new Span(bundle, requireNonNull(since.remove(bundle)), time));
          }
        }
        present.forEach(bundle -> since.putIfAbsent(bundle, time));
      }
      since.forEach((bundle, time) -> spans.add(new Span(bundle, time, STILL)));
    }
    return spans;
  }

  private SortedSet<Long> timesOfChange(Device device) {
    SortedSet<Long> times = new TreeSet<>();
    for (Phy phy : device.phys()) {
      Stream<Phy> peers =
          log.entriesOf(phy).stream()
              .flatMap(entry -> Stream.ofNullable(entry.attachment().peer()));
      Stream.concat(Stream.of(phy), peers.distinct())
          .forEach(end -> log.entriesOf(end).forEach(entry -> times.add(entry.nanos())));
    }
    return times;
  }

  private List<Bundle> bundlesAt(Device device, long time, Comparator<Phy> order) {
    Map<Likeness, Bundle> bundles = new LinkedHashMap<>();
    for (Phy phy : device.phys()) {
      Attachment near = attachment(phy, time);
      Phy peer = near.peer();
      if (peer != null && order.compare(phy, peer) < 0) {
        Bundle bundle =
            bundles.computeIfAbsent(
                likenessOf(device, near, peer.device(), attachment(peer, time)),
                likeness -> new Bundle(likeness, new ArrayList<>(), new ArrayList<>()));
        bundle.fromPhys.add(phy.identifier());
        bundle.toPhys.add(peer.identifier());
      }
    }
    return List.copyOf(bundles.values());
  }

  private static Likeness likenessOf(Device from, Attachment near, Device to, Attachment far) {
    TraceEvent.Link link = near.plugged() && far.link() != null ? near.link() : null;
    String down = near.plugged() ? "down" : "unplugged";
    String state =
        link == null ? down : link.rate() + (link.logicalLinks() > 1 ? " multiplexed" : "");
    String zones =
        Stream.of(near, far)
            .flatMap(end -> end.zoneGroup().stream().mapToObj(group -> "zone group " + group))
            .distinct()
            .collect(joining(", "));
    return new Likeness(from, to, state, link != null, zones);
  }

  private Attachment attachment(Phy phy, long nanos) {
    List<WiringLog.Entry> entries = log.entriesOf(phy);
    int index = indexAt(entries, nanos);
    return index < 0 ? Attachment.NONE : entries.get(index).attachment();
  }

  /** The last entry at or before a time, or -1. */
  private static int indexAt(List<WiringLog.Entry> entries, long nanos) {
    // No entry equals the key, so the search ends behind all of that time.
    WiringLog.Entry key = new WiringLog.Entry(nanos, Attachment.NONE);
    return -Collections.binarySearch(
            entries, key, (entry, sought) -> entry.nanos() <= sought.nanos() ? -1 : 1)
        - 2;
  }

  private static boolean isUp(WiringLog.Entry entry) {
    return entry.attachment().link() != null;
  }

  private Optional<Device> device(String name) {
    if (!byName.containsKey(name)) {
      log.domain().devices().forEach(device -> byName.put(device.name(), device));
    }
    return Optional.ofNullable(byName.get(name));
  }

  private Optional<Phy> phyAt(Place place) {
    return place.phy() == Place.NO_PHY
        ? Optional.empty()
        : device(place.device())
            .filter(device -> place.phy() >= 0 && place.phy() < device.phys().size())
            .map(device -> device.phy(place.phy()));
  }
}
