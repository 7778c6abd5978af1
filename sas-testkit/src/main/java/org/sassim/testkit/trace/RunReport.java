package org.sassim.testkit.trace;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import com.google.common.primitives.ImmutableLongArray;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.Watch;
import org.sassim.domain.access.WiringLog;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * What a run did on the wires: the use of each link, connections, arbitration waits, rejects and
 * the latency of commands. {@link #toString} prints it all.
 */
public final class RunReport implements AutoCloseable {
  /** What one phy transmitted. */
  public interface LinkUse {
    /** Frames of every kind. */
    long frames();

    /** The bytes of those frames, headers and CRCs included. */
    long bytes();

    /** The share of the time, from 0 to 1, that frames and primitives took. */
    double busy();

    /** The connections in which the phy took part. */
    long connections();
  }

  private record Use(long frames, long bytes, double busy, long connections) implements LinkUse {}

  private static final class Counts {
    long frames;
    long bytes;
    long connections;
    double busyNanos;
  }

  private final Domain domain;
  private final Wiring wiring;
  private final Story story;

  /** For each phy, by the phy that it talked to. */
  private final Map<Place, Map<Optional<Place>, Counts>> counts = new LinkedHashMap<>();

  private final Multiset<String> accepted = TreeMultiset.create();
  private final Multiset<Primitive> rejects = EnumMultiset.create(Primitive.class);
  private final ImmutableLongArray.Builder waits = ImmutableLongArray.builder();
  private final SortedMap<String, ImmutableLongArray.Builder> latencies = new TreeMap<>();
  private Runnable stopFollowing = () -> {};
  private long dropped;
  private long firstNanos = Long.MAX_VALUE;
  private long lastNanos;

  private RunReport(Domain domain, Wiring wiring) {
    this.domain = domain;
    this.wiring = wiring;
    story = new Story(wiring, this::answered);
  }

  /** The report of the events that a trace holds. */
  public static RunReport of(Trace trace) {
    RunReport report = new RunReport(trace.domain(), Wiring.of(trace));
    report.dropped = trace.dropped();
    trace.events().forEach(report::count);
    return report;
  }

  /** A report that follows a domain from now until it is closed, and keeps no events. */
  public static RunReport start(Domain domain) {
    WiringLog wiring = WiringLog.following(domain, domain::now);
    RunReport report = new RunReport(domain, new Wiring(wiring));
    Watch watch = domain.watch(TraceFilter.WIRE, report::count);
    report.stopFollowing =
        () -> {
          watch.close();
          wiring.close();
        };
    return report;
  }

  /** From the first dword that the report saw to the last. */
  public Duration span() {
    return Duration.ofNanos(Math.max(0, lastNanos - firstNanos));
  }

  /** The use of the link in the direction that leaves a phy. */
  public LinkUse use(Phy phy) {
    return useOf(counts.getOrDefault(Place.of(phy, 0), Map.of()).values());
  }

  /** How many connections of a protocol were opened. */
  public int connections(Protocol protocol) {
    return accepted.count(protocol.name());
  }

  /** How often each OPEN_REJECT came back to the source of a request. */
  public Map<Primitive, Integer> rejects() {
    return Maps.toMap(rejects.elementSet(), rejects::count);
  }

  /** The times from the end of each OPEN address frame to its answer, at its source. */
  public Percentiles arbitrationWaits() {
    return new Percentiles(waits.build().stream());
  }

  /**
   * By the name of the command, such as {@code READ (10)}: the times from the start of its first
   * frame to the end of its last, at the initiator.
   */
  public Map<String, Percentiles> latencies() {
    return ImmutableMap.copyOf(
        Maps.transformValues(latencies, times -> new Percentiles(times.build().stream())));
  }

  /** Stops following the domain. The figures stay. */
  @Override
  public void close() {
    stopFollowing.run();
  }

  /** The whole report, as tables. */
  @Override
  public String toString() {
    return ReportTables.heading(this, dropped)
        + "\n\n"
        + tables().stream().map(Object::toString).collect(joining("\n"));
  }

  List<ReportTables.Table> tables() {
    return ReportTables.of(this, domain);
  }

  /** The use of a phy's link with each phy that it talked to, or else with the one it could. */
  Map<Optional<Place>, LinkUse> useByPeer(Phy phy) {
    Place place = Place.of(phy, 0);
    Map<Optional<Place>, LinkUse> uses = new LinkedHashMap<>();
    counts
        .getOrDefault(place, Map.of())
        .forEach((peer, own) -> uses.put(peer, useOf(List.of(own))));
    wiring
        .peerOf(place, domain.now())
        .ifPresent(peer -> uses.putIfAbsent(Optional.of(peer), useOf(List.of())));
    return uses;
  }

  private LinkUse useOf(Collection<Counts> parts) {
    return new Use(
        parts.stream().mapToLong(part -> part.frames).sum(),
        parts.stream().mapToLong(part -> part.bytes).sum(),
        parts.stream().mapToDouble(part -> part.busyNanos).sum() / Math.max(1, span().toNanos()),
        parts.stream().mapToLong(part -> part.connections).sum());
  }

  private void count(TraceEvent event) {
    Connection connection = story.follow(event).connection();
    if (event.dwords() == 0) {
      return;
    }
    firstNanos = Math.min(firstNanos, event.time().toNanos());
    lastNanos = Math.max(lastNanos, event.end().toNanos());
    if (event.kind() == TraceEvent.Kind.TRANSMITTED) {
      countTransmitted(event);
    }
    Primitive primitive = event.primitive().orElse(null);
    if (primitive == Primitive.OPEN_ACCEPT) {
      countsAt(event).connections++;
    }
    if (primitive != null
        && connection != null
        && event.kind() == TraceEvent.Kind.RECEIVED
        && connection.beganAt(event)) {
      countAnswer(event, primitive, connection);
    }
  }

  private void countTransmitted(TraceEvent event) {
    Counts own = countsAt(event);
    TraceEvent.Link link = wiring.attachment(Place.of(event), event.time()).link();
    // Without a rate, the ALIGNs and primitives inside a frame count as part of it.
    own.busyNanos +=
        link == null
            ? (double) event.duration().toNanos()
            : (double) event.dwords() * Ticks.perDword(link.rate()) / Ticks.NANOSECOND;
    if (event.frame().isPresent()) {
      own.frames++;
      own.bytes += event.frame().get().length();
    }
  }

  private void countAnswer(TraceEvent event, Primitive primitive, Connection connection) {
    if (primitive == Primitive.OPEN_ACCEPT) {
      accepted.add(connection.nexus.protocol());
    } else if (primitive.family() == Primitive.Family.OPEN_REJECT) {
      rejects.add(primitive);
    } else {
      return;
    }
    waits.add(event.time().minus(connection.request.end()).toNanos());
  }

  private void answered(Command command, TraceEvent last) {
    // A bridge's ATA commands would count those of its initiators a second time.
    if (last.frame().orElseThrow().kind() != WireFrame.Kind.FIS
        || !wiring.isExpander(last.device())) {
      latencies
          .computeIfAbsent(command.name, name -> ImmutableLongArray.builder())
          .add(last.end().minus(requireNonNull(command.firstFrame).time()).toNanos());
    }
  }

  private Counts countsAt(TraceEvent event) {
    Place phy = Place.of(event).physical();
    return counts
        .computeIfAbsent(phy, first -> new LinkedHashMap<>())
        .computeIfAbsent(wiring.peerOf(phy, event.time()), first -> new Counts());
  }
}
