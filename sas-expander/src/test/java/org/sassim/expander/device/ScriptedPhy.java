package org.sassim.expander.device;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyLayer;

/** A phy of an end device that transmits what a test says, and notes what it receives. */
public final class ScriptedPhy implements PhyLink.Owner, LinkControl {
  public final SasAddress address;
  public final PhyLink link;
  private final Site site;
  private final List<Object> heard = new ArrayList<>();
  private LogicalPhy logicalPhy;
  private DeviceType type = DeviceType.END_DEVICE;
  private boolean breakReply = true;
  long lastHeardAt;
  public int linkLosses;

  public ScriptedPhy(Site site, PhyLayer phy, SasAddress address) {
    this.site = site;
    this.address = address;
    this.link = new PhyLink(site, phy, 0, this);
  }

  /** Identifies itself as an expander. */
  public ScriptedPhy asExpander() {
    type = DeviceType.EXPANDER;
    return this;
  }

  void useBreakReply(boolean capable) {
    breakReply = capable;
  }

  /** An OPEN from this phy at its link rate. */
  public OpenFrame openTo(SasAddress destination) {
    return OpenFrame.of(true, Protocol.SSP, logicalPhy.rate(), destination, address);
  }

  public OpenFrame openTo(ScriptedPhy destination) {
    return openTo(destination.address);
  }

  public OpenFrame send(OpenFrame open) {
    transmitter().send(open, () -> {});
    return open;
  }

  public void send(Primitive primitive) {
    transmitter().send(primitive);
  }

  public void send(byte[] frame) {
    transmitter().send(transmitter().prepare(frame, frame.length), () -> {});
  }

  DwordTransmitter transmitter() {
    return logicalPhy.transmitter();
  }

  /**
   * What has arrived since the last call: primitives, OPENs without their wait time, and frames.
   */
  public List<Object> heard() {
    List<Object> copy = List.copyOf(heard);
    heard.clear();
    return copy;
  }

  /** The same without the AIPs. */
  public List<Object> heardBesideAips() {
    return heard().stream()
        .filter(
            each ->
                !(each instanceof Primitive primitive
                    && primitive.family() == Primitive.Family.AIP))
        .toList();
  }

  /** How {@link #heard} lists an OPEN. */
  public static String open(ScriptedPhy source, ScriptedPhy destination) {
    return open(source.address, destination.address);
  }

  public static String open(SasAddress source, SasAddress destination) {
    return "OPEN " + source + " to " + destination;
  }

  @Override
  public IdentifyFrame identity(ResetReason reason) {
    IdentifyFrame identity =
        IdentifyFrame.of(type, Set.of(Protocol.SSP), Set.of(Protocol.SSP), address, address, 0);
    return breakReply ? identity : identity.asSas11();
  }

  @Override
  public LinkControl newLinkControl(LogicalPhy logicalPhy) {
    this.logicalPhy = logicalPhy;
    return this;
  }

  @Override
  public void primitiveReceived(Primitive primitive) {
    if (primitive != Primitive.SOAF && primitive != Primitive.ALIGN_0) {
      hear(primitive);
    }
  }

  @Override
  public void addressFrameReceived(byte[] frame) {
    OpenFrame open = OpenFrame.decode(frame);
    hear(open(open.source(), open.destination()));
  }

  @Override
  public void frameReceived(byte[] frame, int dwords, boolean intact) {
    hear(intact ? HexFormat.of().formatHex(frame, 0, 4 * (dwords - 1)) : "damaged frame");
  }

  @Override
  public void linkDown() {
    linkLosses++;
  }

  @Override
  public void linkUp() {}

  @Override
  public void hardResetReceived() {}

  @Override
  public void enable() {}

  @Override
  public void disable() {}

  private void hear(Object what) {
    heard.add(what);
    lastHeardAt = site.now();
  }
}
