package org.sassim.domain.access;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Phy;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.Watch;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** What was attached to each phy at each moment, whichever events a trace keeps. */
public final class WiringLog implements AutoCloseable {
  /**
   * One phy's attachment.
   *
   * @param link null while it is down
   * @param zoneGroup empty unless the phy's expander has zoning enabled
   */
  public record Attachment(
      @Nullable Phy peer, boolean plugged, TraceEvent.@Nullable Link link, OptionalInt zoneGroup) {
    public static final Attachment NONE = new Attachment(null, false, null, OptionalInt.empty());
  }

  /** An attachment, from a time on. The first of the log count from the domain's start. */
  public record Entry(long nanos, Attachment attachment) {}

  private final Domain domain;
  private final Supplier<Duration> horizon;
  private final Map<Phy, List<Entry>> byPhy = new LinkedHashMap<>();
  private final @Nullable Watch watch;

  private WiringLog(Domain domain, Supplier<Duration> horizon, boolean follows) {
    this.domain = domain;
    this.horizon = horizon;
    for (Device device : domain.devices()) {
      for (Phy phy : device.phys()) {
        record(phy, 0, linkOf(phy));
      }
    }
    TraceFilter changes =
        TraceFilter.ALL
            .layers(Layer.PHY)
            .kinds(TraceEvent.Kind.NOTE, TraceEvent.Kind.LINK_UP, TraceEvent.Kind.LINK_DOWN);
    watch = follows ? domain.watch(changes, this::see) : null;
  }

  /** Follows a domain until it is closed, and may forget what was over before a horizon. */
  public static WiringLog following(Domain domain, Supplier<Duration> horizon) {
    return new WiringLog(domain, horizon, /* follows= */ true);
  }

  /** A log of the present alone. */
  public static WiringLog of(Domain domain) {
    return new WiringLog(domain, domain::now, /* follows= */ false);
  }

  public Domain domain() {
    return domain;
  }

  /** In the order of time; empty for a phy that never had a cable or a link. */
  public List<Entry> entriesOf(Phy phy) {
    return byPhy.getOrDefault(phy, List.of());
  }

  @Override
  public void close() {
    if (watch != null) {
      watch.close();
    }
  }

  /** No time passes before an event is delivered, so the domain still is as the event left it. */
  private void see(TraceEvent event) {
    long nanos = event.time().toNanos();
    if (event.kind() != TraceEvent.Kind.NOTE) {
      record(
          domain.device(event.device()).phy(event.phy().orElseThrow()),
          nanos,
          event.link().orElse(null));
    } else if (Detail.of(event, Detail.Rezoning.class).isPresent()) {
      domain.device(event.device()).phys().forEach(phy -> review(phy, nanos));
    }
    Detail.of(event, Detail.Cabling.class)
        .ifPresent(
            cable -> {
              cable.phys().forEach(phy -> review(domain.device(event.device()).phy(phy), nanos));
              cable.peerPhys().forEach(phy -> review(domain.device(cable.peer()).phy(phy), nanos));
            });
  }

  private void review(Phy phy, long nanos) {
    record(phy, nanos, latest(phy).link());
  }

  private void record(Phy phy, long nanos, TraceEvent.@Nullable Link link) {
    Phy peer = phy.peer().orElse(null);
    Attachment now =
        new Attachment(
            peer,
            phy.cable().filter(Cable::isPlugged).isPresent(),
            link,
            peer != null && phy.device() instanceof Expander expander
                ? expander.zoneGroup(phy.identifier())
                : OptionalInt.empty());
    if (!now.equals(latest(phy))) {
      List<Entry> entries = byPhy.computeIfAbsent(phy, first -> new ArrayList<>());
      entries.add(new Entry(nanos, now));
      // The last but one stays, for what is still sent towards a peer that has gone.
      while (entries.size() > 2 && entries.get(2).nanos() < horizon.get().toNanos()) {
        entries.remove(0);
      }
    }
  }

  private Attachment latest(Phy phy) {
    List<Entry> entries = entriesOf(phy);
    return entries.isEmpty() ? Attachment.NONE : entries.get(entries.size() - 1).attachment();
  }

  private static TraceEvent.@Nullable Link linkOf(Phy phy) {
    int logicalLinks = phy.logicalRate() == phy.physicalRate() ? 1 : 2;
    return phy.physicalRate()
        .linkRate()
        .map(rate -> new TraceEvent.Link(rate, logicalLinks, /* sata= */ false))
        .orElse(null);
  }
}
