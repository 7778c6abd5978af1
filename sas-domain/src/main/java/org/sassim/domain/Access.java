package org.sassim.domain;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.sassim.domain.access.BusyTimes;
import org.sassim.domain.access.Call;
import org.sassim.domain.access.DomainAccess;
import org.sassim.domain.access.WiringLog;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.expander.zoning.Zoning;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.cable.Lane;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.trace.TraceEvent;

/** Opens this package to the testkit. */
final class Access extends DomainAccess {
  @Override
  public Simulation simulation(Domain domain) {
    return domain.simulation();
  }

  @Override
  public Zoning zoning(Expander expander) {
    return expander.zoning();
  }

  @Override
  public void houseEnclosure(ExpanderOptions options, Consumer<List<Integer>> housing) {
    EnclosureChoices chosen = options.choices.enclosure;
    if (chosen.hasTarget && chosen.virtualPhy.identifier == null) {
      options.virtualPhy(phy -> phy.at(options.phys));
    }
    if (chosen.hasTarget && chosen.wiring == null) {
      List<Integer> slotPhys = chosen.slotPhys;
      options.enclosure();
      housing.accept(slotPhys);
    }
  }

  @Override
  public OptionalInt virtualPhy(ExpanderOptions options) {
    return options.choices.enclosure.virtualPhy();
  }

  @Override
  public Runnable setAside(Cable cable) {
    cable.setAside();
    return cable::putBack;
  }

  @Override
  public Runnable confine(Initiator initiator, SasAddress port) {
    return initiator.confineTo(port);
  }

  @Override
  public Runnable replaceDriver(
      Initiator initiator, BiFunction<HostAdapter, HostDriver, HostDriver> factory) {
    return initiator.replaceDriver(factory);
  }

  @Override
  public Optional<Call> creationOf(Device device) {
    return Optional.ofNullable(device.creation);
  }

  @Override
  public Map<Chassis, Call> chassisOf(Domain domain) {
    return ImmutableMap.copyOf(domain.chassis);
  }

  @Override
  public List<Call> settingsOf(Cable cable) {
    return List.copyOf(cable.settings.values());
  }

  @Override
  public BusyTimes busyTimes() {
    return new Meters();
  }

  @Override
  public boolean isFree(Phy phy) {
    return phy.isFree();
  }

  @Override
  public <T> T attachment(Domain domain, Class<T> type, Function<Domain, T> maker) {
    if (!domain.attachments.containsKey(type)) {
      domain.attachments.put(type, maker.apply(domain)); // The maker may ask for another.
    }
    return type.cast(requireNonNull(domain.attachments.get(type)));
  }

  @Override
  public void unlist(Domain domain, Set<Device> devices) {
    domain.inventory().unlist(devices);
  }

  @Override
  public long requestProgress(Initiator host) {
    return host.requests.progress();
  }

  @Override
  public List<Lane> lanes(Wires wires) {
    return wires.wires.stream().map(Wires.Wire::faults).toList();
  }

  @Override
  public Device addEquipment(
      Domain domain,
      String name,
      Set<Protocol> protocols,
      PhySettings settings,
      Equipment equipment) {
    domain.simulation().checkOpen();
    domain.inventory().checkNewName(name);
    Device device = new TestEquipment(domain, name, protocols, settings, equipment);
    domain.inventory().add(device);
    device.powerOn();
    return device;
  }

  @Override
  public WiringLog wiring(Trace trace) {
    return trace.wiring();
  }

  @Override
  public boolean isLost(Trace trace, TraceEvent sent) {
    return trace.isLost(sent);
  }

  @Override
  public void markAsOfFailure(Trace trace) {
    trace.ofFailure = true;
  }

  @Override
  public boolean isOfFailure(Trace trace) {
    return trace.ofFailure;
  }
}
