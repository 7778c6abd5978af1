package org.sassim.expander.bridge;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.stp.SataPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.layout.ReportPhySata;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.Fis;
import org.sassim.transport.queue.AtaPort;
import org.sassim.transport.queue.AtaQueue;
import org.sassim.transport.queue.ResetLadder;
import org.sassim.transport.stp.SataHost;

/**
 * The STP/SATA bridge of one expander phy. When its SATA link comes up it takes the device's first
 * FIS (9.3.1) and reads its IDENTIFY DEVICE data. Only then does the phy show a device, and its STP
 * target port take connections (7.17.5).
 */
public final class Bridge {
  /** How long a device may take over a command of the bridge's own, or one that it relays. */
  private static final AtaQueue.Settings QUEUE =
      new AtaQueue.Settings(Duration.ofSeconds(30), new ResetLadder(), /* ownLink= */ true);

  private static final Duration IDENTIFY_TIMEOUT = Duration.ofSeconds(1);

  private enum Phase {
    LINK_DOWN,
    AWAIT_FIRST_FIS,
    IDENTIFY,
    /** All is known, and the last exchange on the SATA link has yet to end. */
    AWAIT_IDLE,
    AWAIT_PORT,
    READY
  }

  private final Site site;
  private final PhyLink link;
  private final BridgeSettings settings;
  private final SasAddress address;
  private final Affiliations affiliations;
  private final SataPhy sataPhy;
  private final SataHost host;
  private final AtaQueue queue;
  private final StpTargetPort port;
  private final Timer announcement;
  private final byte[] firstFis = new byte[Fis.REGISTER_BYTES];

  private Phase phase = Phase.LINK_DOWN;
  private @Nullable SataChannel channel;
  private @Nullable IdentifyData identity;
  private SasAddress deviceName = SasAddress.NONE;

  /** The bridge behind the link of one phy of an expander. */
  public Bridge(
      Site expander,
      SasAddress expanderAddress,
      int phy,
      PhyLink link,
      BridgeSettings settings,
      HiddenLink.Factory toEcr) {
    this.link = link;
    site = expander.part("bridge " + phy);
    this.settings = settings;
    address = SataHost.addressAt(expanderAddress, phy);
    affiliations = new Affiliations(settings.affiliations);
    Events events = new Events();
    sataPhy = new SataPhy(expander.phy(phy), link.phy(), events);
    host = new SataHost(site, events);
    queue = new AtaQueue(site.scheduler(), address, events, QUEUE);
    port =
        new StpTargetPort(
            site, settings, link.phy().events(), toEcr, address, affiliations, events);
    announcement = site.timer("its turn to announce the SATA device", this::announce);
  }

  /** The address of the STP target port. */
  public SasAddress sasAddress() {
    return address;
  }

  /** What takes the dwords of the SATA link. */
  public LinkControl linkControl() {
    return sataPhy;
  }

  public Affiliations affiliations() {
    return affiliations;
  }

  /** The REGISTER DEVICE TO HOST FIS field, whose first byte is zero until the FIS has come. */
  public byte[] reportedFis() {
    return settings.swapsFisBytes ? ReportPhySata.byteSwapped(firstFis) : firstFis.clone();
  }

  /** The ATTACHED DEVICE NAME field. */
  public SasAddress deviceName() {
    return deviceName;
  }

  public void setDeviceName(SasAddress name) {
    deviceName = name;
  }

  public void clearAffiliation(SasAddress initiator) {
    affiliations.clear(initiator);
    port.wake();
  }

  public void clearAffiliations() {
    affiliations.clearAll();
    port.wake();
  }

  public void powerOff() {
    affiliations.powerOff();
    Arrays.fill(firstFis, (byte) 0);
  }

  private boolean isShared() {
    return settings.affiliations != 1;
  }

  private void identify() {
    phase = Phase.IDENTIFY;
    queue
        .probe(AtaCommand.identifyDevice().withTimeout(IDENTIFY_TIMEOUT))
        .onSuccess(this::identified)
        .onFailure(
            failure -> {
              // The queue resets the device, which then goes without a name (7.17.5).
              if (phase == Phase.IDENTIFY) {
                queue.softReset().onSuccess(this::identified);
              }
            });
  }

  private void identified(AtaResult result) {
    if (phase == Phase.IDENTIFY) {
      identity = IdentifyData.in(result).filter(IdentifyData::isIntact).orElse(null);
      phase = Phase.AWAIT_IDLE;
    }
  }

  private void announce() {
    if (phase != Phase.AWAIT_PORT || !port.isReady()) {
      return;
    }
    phase = Phase.READY;
    SataChannel device = requireNonNull(channel);
    Relay relay;
    if (isShared()) {
      relay = new SharedAccess(site, queue, identity, port::wake);
    } else {
      host.disconnect();
      relay = new PassThrough(device, port::wake);
    }
    port.serve(relay, device, link.phy().logicalRate());
    deviceName = identity == null ? SasAddress.NONE : identity.worldWideName();
    link.sataDeviceIdentified(address, firstFis);
  }

  private final class Events implements SataPhy.Port, SataHost.Owner, AtaPort, StpTargetPort.Owner {
    @Override
    public void linkUp(SataChannel started, LinkRate rate) {
      phase = Phase.AWAIT_FIRST_FIS;
      channel = started;
      started.setThrottling(true);
      host.connect(started);
      port.enable();
    }

    @Override
    public void linkDown() {
      phase = Phase.LINK_DOWN;
      identity = null;
      deviceName = SasAddress.NONE;
      firstFis[0] = 0;
      port.disable();
      queue.giveUp(Failure.of(Failure.Kind.NO_LINK, "the SATA link is down"));
      host.disconnect();
    }

    @Override
    public void firstFisReceived(byte[] fis) {
      System.arraycopy(fis, 0, firstFis, 0, firstFis.length);
      phase = Phase.AWAIT_IDLE;
      queue.linkUp(AtaResult.ofFis(fis));
      if (settings.readsIdentifyData || isShared()) {
        identify();
      }
    }

    @Override
    public Submission<AtaResult> send(AtaCommand command) {
      return host.transport().submit(command);
    }

    @Override
    public Submission<AtaResult> sendSoftReset() {
      return host.transport().softReset();
    }

    @Override
    public void linkIdle() {
      if (phase == Phase.AWAIT_IDLE) {
        phase = Phase.AWAIT_PORT;
        announcement.trigger();
      }
    }

    @Override
    public void portReady() {
      announcement.trigger();
    }

    @Override
    public void resetLink() {
      link.linkReset();
    }

    /** The reset makes the device abort the commands of the lost initiator (4.5). */
    @Override
    public void nexusLost() {
      link.linkReset(ResetReason.I_T_NEXUS_LOSS);
    }
  }
}
