package org.sassim.domain;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.ZoneAssignment;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.zoning.ZoneManager;
import org.sassim.smp.zoning.ZonePlan;

/**
 * Who may reach whom, for {@link Initiator#zone}. Whatever is not allowed is forbidden.
 *
 * <pre>{@code
 * admin.zone(zones -> zones.allow(red, disk0, disk1).allow(blue, disk2).save()).await();
 * }</pre>
 */
public final class Zones {
  private final Initiator manager;
  private final ZonePlan plan = new ZonePlan();

  Zones(Initiator manager) {
    this.manager = manager;
  }

  /**
   * Gives one device and each of the others access to each other, on all their ports unless a port
   * is named. An expander with zoning stands for its virtual phys, and one without for all behind
   * it.
   */
  public Zones allow(Target device, Target... others) {
    return allow(device, List.of(others));
  }

  /** The same for a collection of devices. */
  public Zones allow(Target device, Collection<? extends Target> others) {
    others.forEach(other -> plan.allow(addressesOf(device), addressesOf(other)));
    return this;
  }

  /** The password with which to lock the expanders, if it is not zero. */
  public Zones password(ZonePassword password) {
    plan.password(password);
    return this;
  }

  /** The password of one expander that has another than the rest. */
  public Zones password(Target expander, ZonePassword password) {
    addressesOf(expander).forEach(address -> plan.password(address, password));
    return this;
  }

  /** Saves the zoning too, so that it outlasts a loss of power and reduced functionality. */
  public Zones save() {
    plan.save();
    return this;
  }

  /**
   * Puts every phy without a link in zone group 0, also the lanes that would be kept for a port's
   * return. Use it when a port has lost lanes for good.
   */
  public Zones closeEmptyPhys() {
    plan.closeEmptyPhys();
    return this;
  }

  static ZoneManager managerOn(Initiator initiator) {
    return new ZoneManager(new Host(initiator));
  }

  Pending<ZoneAssignment> applyBy(ZoneManager zoneManager) {
    return zoneManager.apply(plan);
  }

  private Set<SasAddress> addressesOf(Target target) {
    return manager.domain().addressesOf(target);
  }

  private record Host(Initiator initiator) implements ZoneManager.Host {
    @Override
    public Scheduler scheduler() {
      return initiator.scheduler();
    }

    @Override
    public Set<SasAddress> addresses() {
      return initiator.domain().addressesOf(initiator);
    }

    @Override
    public Map<Integer, SasAddress> attachedExpanders() {
      Map<Integer, SasAddress> expanders = new LinkedHashMap<>();
      for (Phy phy : initiator.phys()) {
        phy.link()
            .attached()
            .filter(attached -> attached.deviceType().isExpander())
            .ifPresent(attached -> expanders.put(phy.identifier(), attached.sasAddress()));
      }
      return expanders;
    }

    @Override
    public <R extends SmpResponse> Pending<R> smp(
        int phy, SasAddress target, SmpRequest<R> request) {
      return initiator.smpThrough(initiator.phy(phy), target, request);
    }

    @Override
    public String nameOf(SasAddress address) {
      return initiator.domain().inventory().nameOf(address);
    }
  }
}
