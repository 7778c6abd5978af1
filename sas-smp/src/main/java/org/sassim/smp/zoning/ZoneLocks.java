package org.sassim.smp.zoning;

import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZoneLockResponse;
import org.sassim.smp.ZoneSmp;

/** The lock step and the unlock step (4.9.6.2, 4.9.6.5). */
final class ZoneLocks {
  /**
   * Longer than any one wait of the manager, so that only a manager that has died loses its locks.
   */
  private static final Duration INACTIVITY_LIMIT = ZoneRequests.PATIENCE.multipliedBy(4);

  private final ZoneRequests requests;
  private final ZonePlan plan;
  private final Set<SasAddress> held = new LinkedHashSet<>();

  /** The manager's address, as the expanders see it. */
  private SasAddress self = SasAddress.NONE;

  /**
   * The expander of a rival to whom this manager has yielded. It takes no lock until that one is
   * free.
   */
  private @Nullable SasAddress awaited;

  ZoneLocks(ZoneRequests requests, ZonePlan plan) {
    this.requests = requests;
    this.plan = plan;
  }

  List<SasAddress> held() {
    return List.copyOf(held);
  }

  /** Whether a lock that was taken has outlasted the expander's timer and its power. */
  boolean holds(ZoneSurvey.Node expander) {
    return held.contains(expander.address())
        && expander.general().zoneLocked()
        && requests.host().addresses().contains(expander.general().activeZoneManagerSasAddress());
  }

  /** Locks all of these, against any rival that yields or finishes in time. */
  void acquire(List<SasAddress> expanders) {
    requests
        .poll(() -> attempt(expanders), Optional::isEmpty)
        .ifPresent(
            obstacle -> {
              throw ZoneRequests.failure(
                  obstacle
                      + ", and did not unlock it in "
                      + ZoneRequests.PATIENCE.toSeconds()
                      + " s");
            });
  }

  /** Unlocks all, farthest first, and returns those that could not be unlocked. */
  @CanIgnoreReturnValue
  List<SasAddress> release() {
    List<SasAddress> stuck = new ArrayList<>();
    for (SasAddress expander : ImmutableList.copyOf(held).reverse()) {
      if (!unlock(expander)) {
        stuck.add(expander);
      }
    }
    held.clear();
    return stuck;
  }

  /** What stood in the way, if anything did. */
  private Optional<String> attempt(List<SasAddress> expanders) {
    if (awaited != null) {
      ReportGeneralResponse general = requests.demand(awaited, Smp.reportGeneral());
      if (general.zoneLocked()) {
        return obstacle(general.activeZoneManagerSasAddress(), awaited);
      }
      awaited = null;
    }
    for (SasAddress expander : expanders) {
      ZoneLockResponse response = lock(expander);
      if (response.result() == SmpResult.ZONE_LOCK_VIOLATION) {
        SasAddress rival = response.activeZoneManagerSasAddress();
        if (held.isEmpty()
            || rival.compareTo(self) > 0
            || requests.demand(expander, Smp.reportGeneral()).zoneConfiguring()) {
          release();
          awaited = expander;
        }
        return obstacle(rival, expander);
      }
      self = requests.accepted(expander, response).activeZoneManagerSasAddress();
    }
    return Optional.empty();
  }

  private Optional<String> obstacle(SasAddress rival, SasAddress expander) {
    return Optional.of(requests.nameOf(rival) + " has locked " + requests.nameOf(expander));
  }

  /** A request whose response is lost may still have locked. */
  private ZoneLockResponse lock(SasAddress expander) {
    held.add(expander);
    ZoneLockResponse response =
        requests.send(expander, ZoneSmp.zoneLock(plan.passwordOf(expander), INACTIVITY_LIMIT));
    if (!response.isAccepted()) {
      held.remove(expander);
    }
    return response;
  }

  /** A violation says that the lock is no longer ours, which is what was wanted. */
  private boolean unlock(SasAddress expander) {
    try {
      SmpResponse response =
          requests.poll(
              () -> requests.send(expander, ZoneSmp.zoneUnlock()),
              each -> each.result() != SmpResult.BUSY);
      return response.isAccepted() || response.result() == SmpResult.ZONE_LOCK_VIOLATION;
    } catch (OperationFailedException unreachable) {
      return false;
    }
  }
}
