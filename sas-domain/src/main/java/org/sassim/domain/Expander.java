package org.sassim.domain;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sassim.expander.ExpanderDevice;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.smp.topology.Topology;

/** An expander device with its firmware. Initiators manage it by SMP. */
public final class Expander extends Device {
  private final ExpanderDevice hardware;
  private final ImmutableList<Phy> phys;

  Expander(Domain domain, String name, ExpanderOptions options) {
    super(domain, name);
    ExpanderSettings settings = options.settings();
    List<PhysicalPhy> layers =
        IntStream.range(0, options.phys)
            .mapToObj(phy -> new PhysicalPhy(site().phy(phy), options.phySettings))
            .toList();
    hardware = new ExpanderDevice(site(), settings, options.management, layers);
    phys =
        hardware.expander().phys().stream()
            .map(
                phy ->
                    new Phy(
                        this,
                        phy.identifier(),
                        options.address,
                        phy.link(),
                        phy.isVacant() ? null : layers.get(phy.identifier())))
            .collect(toImmutableList());
  }

  @Override
  public List<Phy> phys() {
    return phys;
  }

  @Override
  void start() {
    hardware.powerOn();
  }

  @Override
  void stop() {
    hardware.powerOff();
  }

  @Override
  Topology.Device describe(SasAddress address) {
    Set<Protocol> smp = Set.of(Protocol.SMP);
    boolean initiator = hardware.expander().settings().selfConfiguring();
    return new Topology.Device(
        address, DeviceType.EXPANDER, initiator ? smp : Set.of(), smp, /* sata= */ false);
  }
}
