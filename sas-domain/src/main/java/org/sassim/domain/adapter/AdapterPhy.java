package org.sassim.domain.adapter;

import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.stp.SataPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.phy.model.Failure;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.transport.stp.SataHost;
import org.sassim.transport.stp.StpSettings;

/** One phy of an adapter, which is also the SATA host of a disk that is cabled straight to it. */
final class AdapterPhy implements SataPhy.Port {
  final int identifier;
  final AdapterPorts ports;
  final PhyLink link;
  final SasAddress sataAddress;

  /** Whether the driver has heard that the link is up. */
  boolean reportedUp;

  private final Site site;
  private final StpSettings settings;
  private int changes;

  // Most phys never see a SATA disk, so these are made when they are first needed.
  private @Nullable SataHost sataHost;
  private @Nullable SataPhy sataPhy;

  AdapterPhy(Site site, int identifier, AdapterPorts ports, PhyLink link, StpSettings settings) {
    this.site = site;
    this.identifier = identifier;
    this.ports = ports;
    this.link = link;
    this.settings = settings;
    sataAddress = SataHost.addressAt(ports.ports.sasAddress(), identifier);
    link.setSataLinkLayer(this::sataPhy);
  }

  SataHost sataHost() {
    if (sataHost == null) {
      sataHost = new SataHost(site, fis -> link.sataDeviceIdentified(sataAddress, fis));
      sataHost.setDrainPeriod(settings.drainPeriod());
    }
    return sataHost;
  }

  void changed() {
    changes++;
  }

  void powerOff(Failure failure) {
    reportedUp = false;
    if (sataHost != null) {
      sataHost.transport().failAll(failure);
    }
  }

  DiscoverResponse describe() {
    PhyManagement management = link.phy().management();
    byte[] frame = Discover.FORMAT.newResponse(0);
    SmpFrame.PHY_IDENTIFIER.set(frame, identifier);
    Discover.SAS_ADDRESS.set(frame, ports.ports.sasAddress().toLong());
    Discover.PHY_CHANGE_COUNT.set(frame, changes & Discover.PHY_CHANGE_COUNT.max());
    Discover.REASON.set(frame, link.reason().code());
    Discover.NEGOTIATED_LOGICAL_LINK_RATE.set(frame, link.negotiatedLogicalRate().code());
    Discover.NEGOTIATED_PHYSICAL_LINK_RATE.set(frame, link.negotiatedPhysicalRate().code());
    Discover.HARDWARE_MINIMUM_RATE.set(frame, management.hardwareMinRate().code());
    Discover.HARDWARE_MAXIMUM_RATE.set(frame, management.hardwareMaxRate().code());
    Discover.PROGRAMMED_MINIMUM_RATE.set(frame, management.programmedMinRate().code());
    Discover.PROGRAMMED_MAXIMUM_RATE.set(frame, management.programmedMaxRate().code());
    Discover.HARDWARE_MUXING_SUPPORTED.set(frame, management.supportsMultiplexing());
    Discover.ATTACHED_PHY_CAPABILITIES.set(
        frame, Integer.toUnsignedLong(management.attachedCapabilities()));
    link.attached().ifPresent(attached -> Discover.setAttached(frame, attached));
    Discover.ATTACHED_SATA_DEVICE.set(frame, management.isSataDeviceAttached());
    return Smp.discover(identifier).readResponse(frame);
  }

  @Override
  public void linkUp(SataChannel channel, LinkRate rate) {
    sataHost().connect(channel);
  }

  @Override
  public void linkDown() {
    sataHost().disconnect();
  }

  private SataPhy sataPhy() {
    if (sataPhy == null) {
      sataPhy = new SataPhy(site, link.phy(), this);
    }
    return sataPhy;
  }
}
