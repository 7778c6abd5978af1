package org.sassim.testkit.check;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.Watch;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * Watches every phy of a domain, and notes each {@link Rule} that one breaks. It does not change
 * the run. Start it before power on: it leaves alone what began before it came.
 *
 * <pre>{@code
 * ProtocolChecker checker = ProtocolChecker.watch(domain);
 * ...
 * checker.verify();
 * }</pre>
 */
public final class ProtocolChecker implements AutoCloseable {
  private static final int MOST_FINDINGS = 1_000;
  private static final int FINDINGS_IN_A_MESSAGE = 10;

  private record Place(String device, int phy) {}

  private final Domain domain;
  private final Watch watch;
  private final Map<Place, List<PhyMonitor>> monitors = new LinkedHashMap<>();
  private final List<Finding> findings = new ArrayList<>();
  private final ZoneMonitor zones = new ZoneMonitor();
  private final Set<String> excused = new LinkedHashSet<>();
  private boolean closed;

  private ProtocolChecker(Domain domain) {
    this.domain = domain;
    this.watch = domain.watch(TraceFilter.WIRE, this::check);
  }

  /** Starts to watch, also the devices that are added later. */
  public static ProtocolChecker watch(Domain domain) {
    return new ProtocolChecker(domain);
  }

  /** Lets a device break any rule from now on, as one that a test makes misbehave. */
  @CanIgnoreReturnValue
  public ProtocolChecker excuse(Device device) {
    excused.add(device.name());
    return this;
  }

  /** The first 1,000 findings so far, in the order of their times. */
  public List<Finding> findings() {
    if (!closed) {
      DomainAccess.get().simulation(domain).trace().deliver();
      long now = domain.now().toNanos();
      monitors.values().stream()
          .flatMap(List::stream)
          .forEach(phy -> phy.ledger().collectOverdue(now));
    }
    return ImmutableList.sortedCopyOf(Comparator.comparing(Finding::time), findings);
  }

  /**
   * Passes if there is no finding so far.
   *
   * @throws AssertionError with the first findings
   */
  public void verify() {
    List<Finding> found = findings();
    if (!found.isEmpty()) {
      throw new AssertionError(
          found.stream()
              .limit(FINDINGS_IN_A_MESSAGE)
              .map(Finding::toString)
              .collect(
                  joining(
                      "\n  ",
                      "The protocol checker found (seed " + domain.seed() + "):\n  ",
                      found.size() > FINDINGS_IN_A_MESSAGE
                          ? "\n  and " + (found.size() - FINDINGS_IN_A_MESSAGE) + " more"
                          : "")));
    }
  }

  /** Stops watching. The findings stay. */
  @Override
  public void close() {
    findings();
    closed = true;
    watch.close();
  }

  @Override
  public String toString() {
    return "ProtocolChecker with " + findings().size() + " findings";
  }

  private void check(TraceEvent event) {
    if (event.phy().isEmpty() || (event.layer() == Layer.PHY && !isLinkChange(event))) {
      return;
    }
    List<PhyMonitor> logicalPhys =
        monitors.computeIfAbsent(
            new Place(event.device(), event.phy().getAsInt()), this::newMonitors);
    if (isLinkChange(event)) {
      logicalPhys.forEach(phy -> phy.accept(event));
    } else {
      PhyMonitor phy = logicalPhys.get(event.logicalLink());
      phy.accept(event);
      if (event.frame().isPresent() && domain.device(event.device()) instanceof Expander expander) {
        zones.accept(event, expander, phy.ledger());
      }
    }
  }

  private List<PhyMonitor> newMonitors(Place place) {
    boolean expander = domain.device(place.device) instanceof Expander;
    return Stream.generate(
            () -> new PhyMonitor(new Ledger(place.device, place.phy, this::add), expander))
        .limit(2)
        .toList();
  }

  private void add(Finding finding) {
    if (findings.size() < MOST_FINDINGS && !excused.contains(finding.device())) {
      findings.add(finding);
    }
  }

  private static boolean isLinkChange(TraceEvent event) {
    return event.kind() == TraceEvent.Kind.LINK_UP || event.kind() == TraceEvent.Kind.LINK_DOWN;
  }
}
