package org.sassim.domain;

import java.util.List;
import java.util.Set;
import org.sassim.domain.chip.EnclosureTarget;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.smp.topology.Topology;

/**
 * The enclosure services target inside an expander, on a virtual phy. Hosts read and steer it with
 * SES diagnostic pages; these methods are what someone in front of the shelf would see and do.
 */
public final class Enclosure implements Target {
  private final Expander expander;
  private final EnclosureTarget hardware;

  Enclosure(Expander expander, EnclosureTarget hardware) {
    this.expander = expander;
    this.hardware = hardware;
  }

  /** The expander that holds it. */
  public Expander expander() {
    return expander;
  }

  @Override
  public SasAddress sasAddress() {
    return hardware.sasAddress();
  }

  /** The expander's virtual phy, which leads to it. */
  public Phy virtualPhy() {
    return expander.phy(expander.phys().size() - 1);
  }

  /** The expander phy of each slot, by slot number. */
  public List<Phy> slots() {
    return hardware.slotPhys().stream().map(expander::phy).toList();
  }

  /** Whether a slot's locate indicator is on. */
  public boolean isLocating(int slot) {
    return hardware.isLocating(slot);
  }

  /** Whether a slot's fault indicator is on, because a host asked or a fault is sensed. */
  public boolean showsFault(int slot) {
    return hardware.showsFault(slot);
  }

  /** Makes the enclosure sense a fault in a slot, or its end. A Broadcast (SES) follows. */
  public void setFaultSensed(int slot, boolean sensed) {
    hardware.setFaultSensed(slot, sensed);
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
              Set.of(),
              EnclosureTarget.PROTOCOLS,
              /* sata= */ false));
      truth.link(
          new Topology.Phy(phy.sasAddress(), phy.identifier()),
          new Topology.Phy(sasAddress(), 0),
          phy.physicalRate().linkRate().orElseThrow());
    }
  }
}
