package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.Set;
import org.sassim.domain.scsi.enclosure.EnclosureServer;
import org.sassim.domain.scsi.target.ScsiTarget;
import org.sassim.domain.scsi.target.TargetOptions;
import org.sassim.domain.scsi.target.TargetPort;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.expander.ExpanderDevice;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.layout.ReportGeneral;
import org.sassim.smp.topology.Topology;

/**
 * The enclosure services target inside an expander, on a virtual phy. Hosts read and steer it with
 * SES diagnostic pages; these methods are what someone in front of the shelf would see and do.
 */
public final class Enclosure implements Target {
  private static final ImmutableSet<Protocol> PROTOCOLS = ImmutableSet.of(Protocol.SSP);
  private static final int QUEUE_DEPTH = 32;

  /** The low bits in which its port's address and its name differ from the expander's address. */
  private static final long ADDRESS_BITS = 0x7D;

  private static final long NAME_BITS = 0x7E;

  private final Expander expander;
  private final ImmutableList<Integer> slotPhys;
  private final ScsiTarget target;
  private final TargetPort port;
  private final EnclosureServer server;

  /** Builds the target at the other end of the expander's last phy, which is virtual. */
  Enclosure(
      Expander expander, ExpanderDevice hardware, VirtualPhy expanderEnd, ExpanderOptions options) {
    this.expander = expander;
    this.slotPhys = options.slotPhys;
    Site site = expander.site().part("enclosure");
    SasAddress address = SasAddress.of(options.address.toLong() ^ ADDRESS_BITS);
    SasAddress name = SasAddress.of(options.address.toLong() ^ NAME_BITS);
    target =
        new ScsiTarget(
            site,
            new TargetOptions(
                name,
                "SASSIM",
                "ENCLOSURE",
                "0001",
                QUEUE_DEPTH,
                /* transportLayerRetries= */ false,
                /* broadcastAsynchronousEvent= */ false,
                /* broadcastsOnEveryLink= */ false));
    port = target.addPort(address);
    VirtualPhy phy = new VirtualPhy(site, expanderEnd.logicalRate());
    VirtualPhy.join(expanderEnd, phy);
    IdentifyFrame identity =
        IdentifyFrame.of(DeviceType.END_DEVICE, Set.of(), PROTOCOLS, name, address, 0);
    port.adopt(port.layer().addPhy(site, phy, options.ofItsAge(identity)));
    Unit unit = target.addUnit(/* medium= */ null);
    server = new EnclosureServer(unit, hardware.expander(), slotPhys);
    unit.serve(server, options.enclosureServer);
    // SMP and SES must name the enclosure alike (10.4.3.4).
    hardware
        .management()
        .functions()
        .amend(
            SmpFunction.REPORT_GENERAL,
            response -> ReportGeneral.ENCLOSURE_LOGICAL_IDENTIFIER.set(response, name.toLong()));
  }

  /** The expander that holds it. */
  public Expander expander() {
    return expander;
  }

  @Override
  public SasAddress sasAddress() {
    return port.sasAddress();
  }

  /** The expander's virtual phy, which leads to it. */
  public Phy virtualPhy() {
    return expander.phy(expander.phys().size() - 1);
  }

  /** The expander phy of each slot, by slot number. */
  public List<Phy> slots() {
    return slotPhys.stream().map(expander::phy).toList();
  }

  /** Whether a slot's locate indicator is on. */
  public boolean isLocating(int slot) {
    return server.slot(checkSlot(slot)).isLocating();
  }

  /** Whether a slot's fault indicator is on, because a host asked or a fault is sensed. */
  public boolean showsFault(int slot) {
    return server.slot(checkSlot(slot)).showsFault();
  }

  /** Makes the enclosure sense a fault in a slot, or its end. A Broadcast (SES) follows. */
  public void setFaultSensed(int slot, boolean sensed) {
    server.setFaultSensed(checkSlot(slot), sensed);
  }

  @Override
  public String toString() {
    return expander + " enclosure";
  }

  void powerOn() {
    target.powerOn();
    server.powerOn();
  }

  void powerOff() {
    target.powerOff();
    server.powerOff();
  }

  void addLinkTo(Topology.Builder truth) {
    Phy phy = virtualPhy();
    if (phy.link().attached().isPresent()) {
      truth.add(
          new Topology.Device(
              sasAddress(), DeviceType.END_DEVICE, Set.of(), PROTOCOLS, /* sata= */ false));
      truth.link(
          new Topology.Phy(phy.sasAddress(), phy.identifier()),
          new Topology.Phy(sasAddress(), 0),
          phy.physicalRate().linkRate().orElseThrow());
    }
  }

  private int checkSlot(int slot) {
    checkArgument(
        slot >= 0 && slot < slotPhys.size(),
        "%s has no slot %s; its slots are 0 to %s",
        this,
        slot,
        slotPhys.size() - 1);
    return slot;
  }
}
