package org.sassim.domain.chip;

import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.target.ScsiTarget;
import org.sassim.domain.scsi.target.TargetOptions;
import org.sassim.domain.scsi.target.TargetPort;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.domain.scsi.target.UnitNames;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.port.Role;
import org.sassim.port.TransportLayer;

/** The SCSI target of an enclosure up to the task set, which outlasts the power. */
public final class EnclosureTarget {
  /**
   * How the target names itself.
   *
   * @param port the IDENTIFY address frame of its port
   */
  public record Names(IdentifyFrame port, String vendor, String product, String revision) {}

  private static final int QUEUE_DEPTH = 32;

  private final ScsiTarget target;
  private final TargetPort port;
  private final Unit unit;

  /** Builds the target at the other end of one of the expander's phys, which is virtual. */
  EnclosureTarget(Site expander, VirtualPhy expanderEnd, Names names, DeviceServer firmware) {
    Site site = expander.part("enclosure");
    target =
        new ScsiTarget(
            site,
            new TargetOptions(
                names.port().deviceName(),
                names.vendor(),
                names.product(),
                names.revision(),
                UnitNames.DERIVED,
                QUEUE_DEPTH,
                /* transportLayerRetries= */ false,
                /* broadcastAsynchronousEvent= */ false,
                /* broadcastsOnEveryLink= */ false));
    port = target.addPort(names.port().sasAddress());
    VirtualPhy phy = new VirtualPhy(site, expanderEnd.logicalRate());
    VirtualPhy.join(expanderEnd, phy);
    port.adopt(port.layer().addPhy(site, phy, names.port()));
    port.layer().attach(Protocol.SMP, Role.TARGET, new OnlyClaimed());
    unit = target.addUnit(/* medium= */ null);
    unit.serve(firmware, (own, server) -> server);
  }

  public TargetOptions options() {
    return target.options();
  }

  public LogicalUnit unit() {
    return unit;
  }

  void powerOn() {
    target.powerOn();
  }

  void powerOff() {
    target.powerOff();
  }

  void broadcast(Primitive broadcast) {
    port.layer().transmitBroadcast(broadcast);
  }

  /** For a protocol that the IDENTIFY address frame may claim, but that nothing serves. */
  private static final class OnlyClaimed implements TransportLayer {
    @Override
    public Primitive answerTo(SasAddress source) {
      return Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED;
    }

    @Override
    public void frameReceived(SasAddress source, byte[] frame, int length, boolean balanced) {
      throw new IllegalStateException("a frame arrived without a connection");
    }
  }
}
