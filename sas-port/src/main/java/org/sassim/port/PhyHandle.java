package org.sassim.port;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.LocalPhy;

/** A phy in the hands of firmware that lasts until power off. */
public class PhyHandle implements LocalPhy {
  private final Site site;
  private final int identifier;
  private final SasAddress sasAddress;
  private final PhyLink link;
  private final BooleanSupplier alive;

  public PhyHandle(
      Site site, int identifier, SasAddress sasAddress, PhyLink link, BooleanSupplier alive) {
    this.site = site;
    this.identifier = identifier;
    this.sasAddress = sasAddress;
    this.link = link;
    this.alive = alive;
  }

  @Override
  public int identifier() {
    return identifier;
  }

  @Override
  public SasAddress sasAddress() {
    return sasAddress;
  }

  @Override
  public Optional<LinkPartner> partner() {
    return link.attached()
        .map(
            identity ->
                new Partner(
                    identity,
                    link.phy().management().isSataDeviceAttached(),
                    link.attachedFrame()));
  }

  @Override
  public NegotiatedRate physicalRate() {
    return link.negotiatedPhysicalRate();
  }

  @Override
  public NegotiatedRate logicalRate() {
    return link.negotiatedLogicalRate();
  }

  @Override
  public ResetReason resetReason() {
    return link.reason();
  }

  @Override
  public long count(PhyEventSource source) {
    return link.phy().events().value(source);
  }

  @Override
  public void linkReset() {
    control(link::linkReset);
  }

  @Override
  public void hardReset() {
    control(link::hardReset);
  }

  @Override
  public void disable() {
    control(link::disable);
  }

  @Override
  public void programRates(LinkRate min, LinkRate max) {
    PhyManagement phy = link.phy().management();
    control(
        () ->
            checkArgument(
                phy.programRates(min, max),
                "%s runs at %s to %s, and cannot be limited to the rates from %s to %s",
                this,
                phy.hardwareMinRate(),
                phy.hardwareMaxRate(),
                min,
                max));
  }

  @Override
  public void programLogicalRate(LinkRate rate) {
    control(() -> link.phy().management().programLogicalRate(requireNonNull(rate)));
  }

  @Override
  public String toString() {
    return site.device() + " phy " + identifier;
  }

  /** Runs an action unless the power is gone. */
  protected final void control(Runnable action) {
    site.simulation().checkCaller();
    if (alive.getAsBoolean()) {
      action.run();
    }
  }

  private static final class Partner implements LinkPartner {
    private final IdentifyFrame identity;
    private final boolean sata;
    private final byte[] frame;

    Partner(IdentifyFrame identity, boolean sata, byte[] frame) {
      this.identity = identity;
      this.sata = sata;
      this.frame = frame;
    }

    @Override
    public SasAddress sasAddress() {
      return identity.sasAddress();
    }

    @Override
    public DeviceType deviceType() {
      return identity.deviceType();
    }

    @Override
    public int phyIdentifier() {
      return identity.phyIdentifier();
    }

    @Override
    public Set<Protocol> initiators() {
      return identity.initiators();
    }

    @Override
    public Set<Protocol> targets() {
      return identity.targets();
    }

    @Override
    public boolean isSata() {
      return sata;
    }

    @Override
    public byte[] frame() {
      return frame.clone();
    }

    @Override
    public String toString() {
      return sata ? "a SATA device, known as " + sasAddress() : identity.toString();
    }
  }
}
