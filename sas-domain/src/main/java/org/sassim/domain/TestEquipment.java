package org.sassim.domain;

import java.util.List;
import java.util.Set;
import org.sassim.domain.access.DomainAccess;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.smp.topology.Topology;

/** An end device of one phy, whose link layer is the testkit's. */
final class TestEquipment extends Device {
  private final Set<Protocol> protocols;
  private final Phy phy;

  TestEquipment(
      Domain domain,
      String name,
      Set<Protocol> protocols,
      PhySettings settings,
      DomainAccess.Equipment equipment) {
    super(domain, name);
    this.protocols = protocols;
    SasAddress address = domain.inventory().nextAddress();
    PhysicalPhy hardware = new PhysicalPhy(site().phy(0), settings);
    IdentifyFrame identity =
        IdentifyFrame.of(DeviceType.END_DEVICE, protocols, protocols, SasAddress.NONE, address, 0);
    this.phy =
        new Phy(this, 0, address, equipment.attach(site().phy(0), hardware, identity), hardware);
  }

  @Override
  public List<Phy> phys() {
    return List.of(phy);
  }

  @Override
  void start() {
    phy.link().powerOn();
  }

  @Override
  void stop() {
    phy.link().powerOff();
  }

  @Override
  Topology.Device describe(SasAddress address) {
    return new Topology.Device(
        address, DeviceType.END_DEVICE, protocols, protocols, /* sata= */ false);
  }
}
