package org.sassim.domain;

import java.util.List;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.smp.topology.Topology;

/**
 * The enclosure services target inside an expander, on a virtual phy. Hosts read and steer it with
 * SES diagnostic pages; these methods are what someone in front of the shelf would see and do.
 */
public final class Enclosure implements Target {
  private final Expander expander;
  private final Chassis chassis;
  private final Phy virtualPhy;
  private final IdentifyFrame identity;

  Enclosure(Expander expander, Chassis chassis, Phy virtualPhy, IdentifyFrame identity) {
    this.expander = expander;
    this.chassis = chassis;
    this.virtualPhy = virtualPhy;
    this.identity = identity;
  }

  /** The box that it manages, perhaps together with the enclosures of other expanders. */
  public Chassis chassis() {
    return chassis;
  }

  /** The expander that holds it. */
  public Expander expander() {
    return expander;
  }

  @Override
  public SasAddress sasAddress() {
    return identity.sasAddress();
  }

  /** The expander's virtual phy, which leads to it. */
  public Phy virtualPhy() {
    return virtualPhy;
  }

  /**
   * The expander phy of each slot that is wired on its side of the chassis, in the slots' order.
   */
  public List<Phy> slots() {
    return chassis.slotPhys(expander.side());
  }

  /** Whether a slot's locate indicator is on. */
  public boolean isLocating(int slot) {
    return chassis.slot(slot).isLocating();
  }

  /** Whether a slot's fault indicator is on, because a host asked or a fault is sensed. */
  public boolean showsFault(int slot) {
    return chassis.slot(slot).showsFault();
  }

  /** Makes the enclosure sense a fault in a slot, or its end. A Broadcast (SES) follows. */
  public void setFaultSensed(int slot, boolean sensed) {
    chassis.slot(slot).setFailed(sensed);
  }

  @Override
  public String toString() {
    return expander + " enclosure";
  }

  void addLinkTo(Topology.Builder truth) {
    Phy phy = virtualPhy();
    if (phy.link().attached().isPresent()) {
      truth.add(
          new Topology.Device(
              sasAddress(),
              DeviceType.END_DEVICE,
              identity.initiators(),
              identity.targets(),
              /* sata= */ false));
      truth.link(
          new Topology.Phy(phy.sasAddress(), phy.identifier()),
          new Topology.Phy(sasAddress(), identity.phyIdentifier()),
          phy.physicalRate().linkRate().orElseThrow());
    }
  }
}
