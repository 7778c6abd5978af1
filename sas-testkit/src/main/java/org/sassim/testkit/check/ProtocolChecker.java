package org.sassim.testkit.check;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.kernel.Analyzer;
import org.sassim.phy.kernel.Simulation;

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
  private static final int FINDINGS_IN_A_MESSAGE = 10;

  private final Domain domain;
  private final Analyzer analyzer = (device, phy, link) -> monitorOf(device).phy(phy, link);
  private final Map<String, DeviceMonitor> monitors = new LinkedHashMap<>();
  private final Findings findings = new Findings();
  private boolean closed;

  private ProtocolChecker(Domain domain) {
    this.domain = domain;
    simulation().checkCaller();
    simulation().trace().attach(analyzer);
    if (!domain.now().isZero()) {
      domain.devices().stream()
          .filter(Device::isPowered)
          .forEach(device -> monitorOf(device.name()).missedFrames());
    }
  }

  /** Starts to watch, also the devices that are added later. */
  public static ProtocolChecker watch(Domain domain) {
    return new ProtocolChecker(domain);
  }

  /** Lets a device break any rule from now on, as one that a test makes misbehave. */
  @CanIgnoreReturnValue
  public ProtocolChecker excuse(Device device) {
    EnumSet.allOf(Rule.class).forEach(rule -> switchOff(rule, device));
    return this;
  }

  /** Lets every device break one rule from now on. The other rules still hold. */
  @CanIgnoreReturnValue
  public ProtocolChecker switchOff(Rule rule) {
    findings.switchOff(requireNonNull(rule, "the rule to switch off is null"));
    return this;
  }

  /** Lets one device break one rule from now on. */
  @CanIgnoreReturnValue
  public ProtocolChecker switchOff(Rule rule, Device device) {
    findings.switchOff(requireNonNull(rule, "the rule to switch off is null"), device.name());
    return this;
  }

  /** The first 1,000 findings so far, in the order of their times. */
  public List<Finding> findings() {
    if (!closed) {
      simulation().checkCaller();
      simulation().trace().catchUp();
      long now = domain.now().toNanos();
      monitors.values().forEach(device -> device.collectOverdue(now));
    }
    return findings.inOrderOfTime();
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
    simulation().trace().detach(analyzer);
  }

  @Override
  public String toString() {
    return "ProtocolChecker with " + findings().size() + " findings";
  }

  private Simulation simulation() {
    return DomainAccess.get().simulation(domain);
  }

  private DeviceMonitor monitorOf(String name) {
    DeviceMonitor monitor = monitors.get(name);
    if (monitor == null) {
      monitor = new DeviceMonitor(domain.device(name), findings);
      monitors.put(name, monitor);
    }
    return monitor;
  }
}
