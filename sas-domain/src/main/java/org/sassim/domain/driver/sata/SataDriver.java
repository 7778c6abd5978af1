package org.sassim.domain.driver.sata;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.Route;
import org.sassim.smp.DiscoverResponse;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaRecovery;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/** The ATA application client of an initiator, and its SCSI / ATA translation. */
public final class SataDriver {
  /** How SATA disks are treated. */
  public record Settings(
      Duration commandTimeout,
      AtaRecovery recovery,
      boolean keepsAffiliations,
      boolean releasesSpinUpHold) {}

  final HostAdapter adapter;
  final Settings settings;
  private final Supplier<HostDriver> outermost;

  /** A route from each address of the host that has found a target. */
  private final Function<SasAddress, List<Route>> allRoutes;

  private final Map<SasAddress, Integer> ownPhys = new LinkedHashMap<>();
  private final Map<SasAddress, SataSlot> slots = new LinkedHashMap<>();
  private Predicate<SasAddress> wasPresent = address -> false;
  private long signs;

  public SataDriver(
      HostAdapter adapter,
      Settings settings,
      Supplier<HostDriver> outermost,
      Function<SasAddress, List<Route>> allRoutes) {
    this.adapter = adapter;
    this.settings = settings;
    this.outermost = outermost;
    this.allRoutes = allRoutes;
    adapter
        .phys()
        .forEach(phy -> ownPhys.put(adapter.sataAddress(phy.identifier()), phy.identifier()));
  }

  /** Whether a SATA disk has been seen at this address, or only one could be there. */
  public boolean knows(SasAddress address) {
    SataSlot slot = slots.get(address);
    return slot == null ? ownPhys.containsKey(address) : slot.isSata();
  }

  /** Takes the {@link #mark} of the time when the command was made. */
  public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request, long mark) {
    return slot(target).translator.submit(request, mark);
  }

  public Pending<TaskResponse> manage(SasAddress target, TaskFunction function, Lun lun, int tag) {
    return slot(target).translator.manage(function, lun, tag);
  }

  public Pending<AtaResult> ata(SasAddress target, AtaCommand command) {
    return slot(target).submit(command);
  }

  public Pending<AtaResult> softReset(SasAddress target) {
    return slot(target).reset();
  }

  /** A number for the present, which grows with every sign that a disk may have been swapped. */
  public long mark() {
    return signs;
  }

  /** Why a command from that time must not go to an address: another disk is there now. */
  public Optional<Failure> replacementSince(long mark, SasAddress target) {
    SataSlot slot = slots.get(target);
    return slot == null ? Optional.empty() : slot.replacementSince(mark);
  }

  public void linkUp(LinkPartner partner) {
    if (partner.isSata()) {
      slot(partner.sasAddress()).ownLinkUp(AtaResult.ofFis(partner.frame()));
    }
  }

  public void linkDown(int phy) {
    SataSlot own = slots.get(adapter.sataAddress(phy));
    if (own != null) {
      own.lost("the SATA link was reset");
    }
  }

  /** A Broadcast (Change) does not say where, and a link that was down may have missed one. */
  public void somethingChanged() {
    signs++; // For the slots that have yet to be seen.
    for (SataSlot slot : List.copyOf(slots.values())) {
      if (!ownPhys.containsKey(slot.address())) {
        slot.sign();
      }
    }
  }

  /** Takes note of a phy that discovery has read. */
  public void phyDiscovered(Route toExpander, DiscoverResponse phy) {
    if (phy.attachedSataDevice()) {
      slot(phy.attachedSasAddress()).discovered(toExpander, phy);
    }
  }

  /** Asks after the commands for disks that discovery no longer finds, instead of timing out. */
  public void topologyChanged(Predicate<SasAddress> isPresent) {
    Predicate<SasAddress> isLost = wasPresent.and(isPresent.negate());
    wasPresent = isPresent;
    for (SataSlot slot : List.copyOf(slots.values())) {
      if (isLost.test(slot.address()) && !ownPhys.containsKey(slot.address())) {
        slot.lost("discovery lost the disk");
      }
    }
  }

  HostDriver outermost() {
    return outermost.get();
  }

  /** The driver's route, or after so many refusals that of another address, in turn. */
  Route routeTo(SasAddress target, int refusals) {
    List<Route> routes = refusals == 0 ? List.of() : allRoutes.apply(target);
    return routes.size() > 1
        ? routes.get(Math.floorMod(refusals, routes.size()))
        : outermost().routeTo(target);
  }

  /** The driver's own route may be any of them, so each gets a try after that one. */
  boolean hasUntriedRoute(SasAddress target, int refusals) {
    int routes = allRoutes.apply(target).size();
    return routes > 1 && refusals < routes;
  }

  long nextMark() {
    return ++signs;
  }

  private SataSlot slot(SasAddress address) {
    return slots.computeIfAbsent(
        address,
        unused -> {
          Integer phy = ownPhys.get(address);
          return new SataSlot(
              this, address, phy == null ? OptionalInt.empty() : OptionalInt.of(phy));
        });
  }
}
