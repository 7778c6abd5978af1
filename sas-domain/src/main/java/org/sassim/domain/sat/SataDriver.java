package org.sassim.domain.sat;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.sassim.domain.driver.CommandSender;
import org.sassim.domain.driver.Failure;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.kernel.Site;
import org.sassim.port.SasPorts;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.client.SmpClient;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.stp.HostTransport;
import org.sassim.transport.stp.StpInitiatorPort;
import org.sassim.transport.stp.StpSettings;

/** The ATA application client of the initiator phys that share one SAS address. */
public final class SataDriver implements CommandSender {
  private static final String POWER_LOST = "the initiator lost power";

  private final Site site;
  private final StpSettings settings;
  private final StpInitiatorPort stp;
  private final SmpClient smp;
  private final boolean releasesSpinUpHold;

  /** Most phys never see a SATA disk, so an attachment is made when it is first needed. */
  private final Map<SasAddress, Supplier<DirectAttachment>> ownPhys = new LinkedHashMap<>();

  private final Map<SasAddress, DirectAttachment> attachments = new LinkedHashMap<>();
  private final Map<SasAddress, Translator> translators = new LinkedHashMap<>();

  /** For each bridge, what discovery last read of its phy. */
  private final Map<SasAddress, BridgePhy> bridges = new LinkedHashMap<>();

  private Predicate<SasAddress> wasPresent = address -> false;

  private record BridgePhy(SasAddress expander, int phy, int changeCount) {}

  /** Becomes the STP initiator port of these ports. */
  public SataDriver(
      Site site, SasPorts ports, SmpClient smp, StpSettings settings, boolean releasesSpinUpHold) {
    this.site = site;
    this.settings = settings;
    this.smp = smp;
    this.releasesSpinUpHold = releasesSpinUpHold;
    stp = new StpInitiatorPort(site, ports, settings, this::resetLink);
    ports.attach(stp);
  }

  /** Lets a phy take a SATA disk, which is then known by this address. */
  public void addPhy(Site phySite, PhyLink phy, SasAddress address) {
    ownPhys.put(
        address,
        () -> new DirectAttachment(phySite, phy, address, settings, () -> doubtIdentity(address)));
    phy.setSataLinkLayer(() -> attachmentAt(address).sataPhy);
  }

  /** Whether a SATA device has been seen at this address. */
  public boolean knows(SasAddress address) {
    return bridges.containsKey(address) || attachments.containsKey(address);
  }

  /** Where ATA commands for an address go. */
  public HostTransport transportTo(SasAddress address) {
    return ownPhys.containsKey(address)
        ? attachmentAt(address).host.transport()
        : stp.transportTo(address);
  }

  @Override
  public void send(
      SasAddress target,
      ScsiRequest request,
      Consumer<ScsiResult> onResult,
      Consumer<Failure> onFailure) {
    translators
        .computeIfAbsent(target, unused -> new Translator(site, target, () -> transportTo(target)))
        .submit(new Exchange(request, onResult, onFailure));
  }

  /**
   * Takes note of what discovery read. A bridge keeps its address whatever happens behind it, so
   * only PHY CHANGE COUNT tells that a disk has lost its commands, or has been swapped.
   */
  public void phyDiscovered(SasAddress expander, DiscoverResponse phy) {
    if (!phy.attachedSataDevice()) {
      return;
    }
    SasAddress address = phy.attachedSasAddress();
    BridgePhy now = new BridgePhy(expander, phy.phyIdentifier(), phy.phyChangeCount());
    if (now.equals(bridges.put(address, now))) {
      return;
    }
    doubtIdentity(address);
    stp.doubt(address::equals, "the SATA link was reset");
    if (releasesSpinUpHold && phy.negotiatedLogicalLinkRate() == NegotiatedRate.SPINUP_HOLD) {
      resetLink(address);
    }
  }

  /** Asks after the commands for disks that discovery no longer finds, instead of timing out. */
  public void topologyChanged(Predicate<SasAddress> isPresent) {
    Predicate<SasAddress> isLost = wasPresent.and(isPresent.negate());
    wasPresent = isPresent;
    translators.keySet().stream().filter(isLost).forEach(this::doubtIdentity);
    stp.doubt(isLost, "discovery lost the disk");
  }

  /** Fails everything that is under way, and forgets every disk. */
  public void powerOff() {
    List<Translator> all = ImmutableList.copyOf(translators.values());
    translators.clear();
    bridges.clear();
    all.forEach(translator -> translator.powerOff(POWER_LOST));
    stp.powerOff(POWER_LOST);
    attachments.values().forEach(direct -> direct.powerOff(POWER_LOST));
  }

  private DirectAttachment attachmentAt(SasAddress address) {
    return attachments.computeIfAbsent(
        address, unused -> requireNonNull(ownPhys.get(address)).get());
  }

  private void doubtIdentity(SasAddress address) {
    Translator translator = translators.get(address);
    if (translator != null) {
      translator.doubtIdentity();
    }
  }

  /** If the expander refuses, the commands that needed the reset fail in their own time. */
  private void resetLink(SasAddress address) {
    BridgePhy bridge = bridges.get(address);
    if (bridge != null) {
      smp.send(
          bridge.expander,
          Smp.phyControl(bridge.phy, PhyOperation.LINK_RESET),
          response -> {},
          failure -> {});
    }
  }
}
