package org.sassim.testkit.trace;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import com.google.common.primitives.ImmutableLongArray;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.Watch;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.trace.TraceEvent;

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
    @Nullable LinkRate rate;
  }

  private final Domain domain;
  private final Wiring wiring;
  private final ConnectionFollower connections;
  private final CommandFollower commands;
  private final Map<Place, Counts> counts = new LinkedHashMap<>();
  private final Multiset<String> accepted = TreeMultiset.create();
  private final Multiset<Primitive> rejects = EnumMultiset.create(Primitive.class);
  private final ImmutableLongArray.Builder waits = ImmutableLongArray.builder();
  private final SortedMap<String, ImmutableLongArray.Builder> latencies = new TreeMap<>();
  private @Nullable Watch watch;
  private long dropped;
  private long firstNanos = Long.MAX_VALUE;
  private long lastNanos;

  private RunReport(Domain domain) {
    this.domain = domain;
    wiring = new Wiring(domain);
    connections = new ConnectionFollower(wiring);
    commands = new CommandFollower(wiring, this::answered);
  }

  /** The report of the events that a trace holds. */
  public static RunReport of(Trace trace) {
    RunReport report = new RunReport(trace.domain());
    report.dropped = trace.dropped();
    trace.events().forEach(report::count);
    return report;
  }

  /** A report that follows a domain from now until it is closed, and keeps no events. */
  public static RunReport start(Domain domain) {
    RunReport report = new RunReport(domain);
    report.watch = domain.watch(TraceFilter.WIRE, report::count);
    return report;
  }

  /** From the first dword that the report saw to the last. */
  public Duration span() {
    return Duration.ofNanos(Math.max(0, lastNanos - firstNanos));
  }

  /** The use of the link in the direction that leaves a phy. */
  public LinkUse use(Phy phy) {
    Counts own = counts.getOrDefault(Place.of(phy, 0), new Counts());
    return new Use(
        own.frames, own.bytes, own.busyNanos / Math.max(1, span().toNanos()), own.connections);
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
    if (watch != null) {
      watch.close();
    }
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

  private void count(TraceEvent event) {
    Connection connection = connections.follow(event);
    commands.follow(event, connection);
    event.link().ifPresent(link -> countsAt(event).rate = link.rate());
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
    if (own.rate == null) {
      own.rate =
          wiring.phyAt(Place.of(event)).flatMap(phy -> phy.physicalRate().linkRate()).orElse(null);
    }
    // Without a rate, the ALIGNs and primitives inside a frame count as part of it.
    own.busyNanos +=
        own.rate == null
            ? (double) event.duration().toNanos()
            : (double) event.dwords() * Ticks.perDword(own.rate) / Ticks.NANOSECOND;
    if (event.frame().isPresent()) {
      own.frames++;
      own.bytes += event.frame().get().length();
    }
  }

  private void countAnswer(TraceEvent event, Primitive primitive, Connection connection) {
    if (primitive == Primitive.OPEN_ACCEPT) {
      accepted.add(connection.protocol());
    } else if (primitive.family() == Primitive.Family.OPEN_REJECT) {
      rejects.add(primitive);
    } else {
      return;
    }
    waits.add(event.time().minus(connection.request().end()).toNanos());
  }

  private void answered(Command command, TraceEvent last) {
    latencies
        .computeIfAbsent(command.name(), name -> ImmutableLongArray.builder())
        .add(last.end().minus(command.first().time()).toNanos());
  }

  private Counts countsAt(TraceEvent event) {
    Place phy = new Place(event.device(), event.phy().orElse(Place.NO_PHY), 0);
    return counts.computeIfAbsent(phy, place -> new Counts());
  }
}
