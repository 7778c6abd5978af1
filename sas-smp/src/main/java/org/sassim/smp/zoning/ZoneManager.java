package org.sassim.smp.zoning;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.ZoneAssignment;

/**
 * Zones every zoning expander that an initiator can reach, as one ZPSDS for each domain. It learns
 * the topology by SMP, and then locks, loads, activates and unlocks (4.9.6).
 *
 * <p>If it fails before the first activation, it unlocks and leaves the old zoning whole. After
 * that, its failure names the expanders that have changed.
 *
 * <p>It remembers what it has seen from one plan to the next, and through a loss of power, as a
 * program with a file of its own does.
 */
public final class ZoneManager {
  /** The initiator on which a zone manager runs. */
  public interface Host {
    /** Its time. */
    Scheduler scheduler();

    /** The addresses of its own ports. */
    Set<SasAddress> addresses();

    /** The expander that each of its phys is attached to, if it is. */
    Map<Integer, SasAddress> attachedExpanders();

    /**
     * Sends a request through the port of a phy, since discovery has no route to an expander that
     * zoning hides. A refusal is a response like any other.
     */
    <R extends SmpResponse> Pending<R> smp(int phy, SasAddress target, SmpRequest<R> request);

    /** What to call an address in a message. */
    String nameOf(SasAddress address);
  }

  private final Host host;
  private final History history = new History();

  /** A manager that does nothing until it is given a plan. */
  public ZoneManager(Host host) {
    this.host = requireNonNull(host);
  }

  /**
   * Takes note of a phy that the initiator's discover process has read. That is how a first zoning
   * knows whose lane is down.
   */
  public void observe(SasAddress expander, DiscoverResponse phy) {
    history.observe(expander, phy, host.scheduler().now());
  }

  /**
   * Replaces the zoning with that of a plan. The manager's own port gets access to zone groups 2
   * and 3.
   */
  public Pending<ZoneAssignment> apply(ZonePlan plan) {
    Promise<ZoneAssignment> promise =
        host.scheduler()
            .promise(() -> "zoning by " + host.nameOf(host.addresses().iterator().next()));
    ZoneChange change = new ZoneChange(new ZoneRequests(host), history, plan.copy());
    host.scheduler().start("zone manager", () -> change.run(promise));
    return promise.pending();
  }
}
