package org.sassim.domain.chip;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.target.ScsiTarget;
import org.sassim.domain.scsi.target.TargetOptions;
import org.sassim.domain.scsi.target.TargetPort;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.domain.scsi.target.UnitNames;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.device.Expander;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.device.PowerCycle;

/** The slots of an enclosure, and its SCSI target up to the task set, which outlast the power. */
public final class EnclosureTarget {
  public static final ImmutableSet<Protocol> PROTOCOLS = ImmutableSet.of(Protocol.SSP);

  private static final int QUEUE_DEPTH = 32;

  /** The low bits in which its port's address and its name differ from the expander's address. */
  private static final long ADDRESS_BITS = 0x7D;

  private static final long NAME_BITS = 0x7E;

  private final Site site;
  private final ImmutableList<Integer> slotPhys;
  private final ScsiTarget target;
  private final TargetPort port;
  private final Unit unit;
  private final BitSet faultsSensed = new BitSet();
  private final IntConsumer slotChanged;
  private @Nullable Powered powered;

  /** Builds the target at the other end of one of the expander's phys, which is virtual. */
  EnclosureTarget(
      Expander expander,
      VirtualPhy expanderEnd,
      ImmutableList<Integer> slotPhys,
      DeviceServer firmware,
      IntConsumer slotChanged) {
    this.slotPhys = slotPhys;
    this.slotChanged = slotChanged;
    site = expander.site().part("enclosure");
    SasAddress address = SasAddress.of(expander.sasAddress().toLong() ^ ADDRESS_BITS);
    SasAddress name = SasAddress.of(expander.sasAddress().toLong() ^ NAME_BITS);
    target =
        new ScsiTarget(
            site,
            new TargetOptions(
                name,
                "SASSIM",
                "ENCLOSURE",
                "0001",
                UnitNames.DERIVED,
                QUEUE_DEPTH,
                /* transportLayerRetries= */ false,
                /* broadcastAsynchronousEvent= */ false,
                /* broadcastsOnEveryLink= */ false));
    port = target.addPort(address);
    VirtualPhy phy = new VirtualPhy(site, expanderEnd.logicalRate());
    VirtualPhy.join(expanderEnd, phy);
    IdentifyFrame identity =
        IdentifyFrame.of(DeviceType.END_DEVICE, Set.of(), PROTOCOLS, name, address, 0);
    port.adopt(
        port.layer()
            .addPhy(site, phy, expander.settings().sas11() ? identity.asSas11() : identity));
    unit = target.addUnit(/* medium= */ null);
    unit.serve(firmware, (own, server) -> server);
  }

  public SasAddress sasAddress() {
    return port.sasAddress();
  }

  public TargetOptions options() {
    return target.options();
  }

  public LogicalUnit unit() {
    return unit;
  }

  public List<Integer> slotPhys() {
    return slotPhys;
  }

  public boolean isLocating(int slot) {
    checkSlot(slot);
    return powered != null && powered.locateIndicators.get(slot);
  }

  public boolean showsFault(int slot) {
    return faultsSensed.get(checkSlot(slot))
        || (powered != null && powered.faultIndicators.get(slot));
  }

  public void setFaultSensed(int slot, boolean sensed) {
    if (faultsSensed.get(checkSlot(slot)) != sensed) {
      faultsSensed.set(slot, sensed);
      slotChanged.accept(slot);
    }
  }

  /** What the next firmware is to have. The target itself is powered on after its expander. */
  EnclosureHardware newHardware() {
    powered = new Powered();
    return powered;
  }

  void powerOn() {
    target.powerOn();
  }

  void powerOff() {
    powered = null;
    target.powerOff();
  }

  private int checkSlot(int slot) {
    checkArgument(
        slot >= 0 && slot < slotPhys.size(),
        "%s has no slot %s; its slots are 0 to %s",
        site,
        slot,
        slotPhys.size() - 1);
    return slot;
  }

  /** The enclosure for one power cycle. */
  private final class Powered implements EnclosureHardware {
    private final BitSet locateIndicators = new BitSet();
    private final BitSet faultIndicators = new BitSet();

    @Override
    public SasAddress logicalIdentifier() {
      return target.options().deviceName();
    }

    @Override
    public List<Integer> slotPhys() {
      return slotPhys;
    }

    @Override
    public boolean isFaultSensed(int slot) {
      return faultsSensed.get(checkSlot(slot));
    }

    @Override
    public boolean isLocateIndicatorOn(int slot) {
      return locateIndicators.get(checkSlot(slot));
    }

    @Override
    public boolean isFaultIndicatorOn(int slot) {
      return faultIndicators.get(checkSlot(slot));
    }

    @Override
    public void setLocateIndicator(int slot, boolean on) {
      locateIndicators.set(checkSlot(slot), on);
    }

    @Override
    public void setFaultIndicator(int slot, boolean on) {
      faultIndicators.set(checkSlot(slot), on);
    }

    @Override
    public void broadcast(BroadcastType type) {
      site.simulation().checkCaller();
      Primitive primitive = PowerCycle.primitiveOf(site, type);
      if (powered == this) {
        port.layer().transmitBroadcast(primitive);
      }
    }

    @Override
    public String toString() {
      return site.toString();
    }
  }
}
