package org.sassim.domain.driver.sata;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Collection;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.sat.AtaDisk;
import org.sassim.domain.sat.Translator;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.queue.AtaPort;
import org.sassim.transport.queue.AtaQueue;
import org.sassim.transport.queue.Refusals;

/**
 * The place of one SATA disk: a bridge, or a phy of the host's own. No command goes to another disk
 * than the one that was there when it was submitted.
 */
final class SataSlot implements AtaPort, AtaDisk {
  /** What discovery last read of a bridge's phy. */
  private record BridgePhy(SasAddress expander, int phy, int changeCount) {}

  final Translator translator;

  private final SataDriver driver;
  private final SasAddress address;
  private final OptionalInt ownPhy;
  private final AtaQueue queue;
  private final Occupant occupant;
  private final SpinUpRelease spinUp;
  private final @Nullable AffiliationSharing sharing;
  private @Nullable BridgePhy bridge;
  private boolean diskIsReady;
  private boolean answered;
  private int identifying;

  /** The affiliation may be that of the host's other address, so each refusal tries the next. */
  private int refusalsAsBusy;

  /** The route of the driver, and the same without a nexus loss time. */
  private @Nullable Route givenRoute;

  private Route route;

  SataSlot(SataDriver driver, SasAddress address, OptionalInt ownPhy) {
    this.driver = driver;
    this.address = address;
    this.ownPhy = ownPhy;
    occupant = new Occupant(driver.mark());
    spinUp = new SpinUpRelease(driver);
    route = Route.to(address);
    Scheduler scheduler = driver.adapter.scheduler();
    SataDriver.Settings settings = driver.settings;
    queue =
        new AtaQueue(
            scheduler,
            address,
            this,
            new AtaQueue.Settings(
                settings.commandTimeout(), settings.recovery(), ownPhy.isPresent()));
    sharing =
        settings.keepsAffiliations() || ownPhy.isPresent()
            ? null
            : new AffiliationSharing(
                scheduler, queue, () -> driver.adapter.clearAffiliation(route()));
    translator = new Translator(scheduler, this);
  }

  /** Whether a SATA disk has been seen here, or only one could be. */
  boolean isSata() {
    return bridge != null || answered || ownPhy.isPresent();
  }

  Pending<AtaResult> submit(AtaCommand command) {
    if (!isIdentify(command)) {
      return queue.submit(command, mark());
    }
    return occupant.doubtedBefore() > 0
        ? probe(command)
        : queue.submit(command, Long.MAX_VALUE).onSuccess(this::identified);
  }

  Pending<AtaResult> reset() {
    return queue.softReset();
  }

  // What the host sees happen

  /** Something has happened that a swap of the disk would cause. */
  void sign() {
    occupant.sign(driver.nextMark());
    queue.holdOlderThan(occupant.doubtedBefore());
    queue.expectReturn();
  }

  private void outOfSight() {
    occupant.outOfSight(driver.nextMark());
    queue.holdOlderThan(occupant.doubtedBefore());
  }

  /** The disk's link has been down, so it has lost its commands, and may be another now. */
  void lost(String reason) {
    if (diskIsReady) {
      occupant.lost(driver.nextMark());
    }
    diskIsReady = false;
    outOfSight();
    queue.doubt(reason);
  }

  void ownLinkUp(AtaResult signature) {
    diskIsReady = true;
    outOfSight();
    queue.linkUp(signature);
  }

  /** Only PHY CHANGE COUNT tells that the link behind a bridge has been reset. */
  void discovered(Route toExpander, DiscoverResponse phy) {
    BridgePhy now =
        new BridgePhy(toExpander.destination(), phy.phyIdentifier(), phy.phyChangeCount());
    // An expander that lost its power counts anew, and may arrive at the same count.
    boolean isHeld = phy.negotiatedLogicalLinkRate() == NegotiatedRate.SPINUP_HOLD;
    if (now.equals(bridge) && !isHeld) {
      return;
    }
    if (bridge != null) {
      lost("the SATA link was reset");
    }
    boolean changed = !now.equals(bridge);
    bridge = now;
    diskIsReady = phy.attachedDeviceType() == DeviceType.END_DEVICE;
    if (driver.settings.releasesSpinUpHold() && isHeld) {
      // From the address that found the hold, whose topology may not have the expander yet.
      spinUp.held(toExpander, now.phy, changed, () -> resetLink(now, toExpander, 0));
    } else if (diskIsReady) {
      spinUp.diskAppeared();
    }
  }

  // Below the queue

  @Override
  public Submission<AtaResult> send(AtaCommand command) {
    if (!isIdentify(command)) {
      occupant.usedUnseen();
    }
    useAffiliation();
    return driver.adapter.ata(route(), command);
  }

  @Override
  public Submission<AtaResult> sendSoftReset() {
    useAffiliation();
    return driver.adapter.softReset(route());
  }

  /** If the expander refuses, the commands that needed the reset fail in their own time. */
  @Override
  public void resetLink() {
    if (ownPhy.isPresent()) {
      LocalPhy phy = driver.adapter.phy(ownPhy.getAsInt());
      if (phy.physicalRate() != NegotiatedRate.DISABLED) {
        phy.linkReset();
      }
    } else if (bridge != null) {
      resetLink(bridge, driver.routeTo(bridge.expander, 0), 0);
    }
  }

  /** Only the address that has the affiliation may reset the link (7.17.4). */
  private void resetLink(BridgePhy at, Route toExpander, int refusals) {
    SmpRequest<SmpResponse> request = Smp.phyControl(at.phy, PhyOperation.LINK_RESET);
    driver
        .outermost()
        .smp(toExpander, request.bytes())
        .onSuccess(
            response -> {
              if (driver.hasUntriedRoute(at.expander, refusals)
                  && request.readResponse(response).result() == SmpResult.AFFILIATION_VIOLATION) {
                resetLink(at, driver.routeTo(at.expander, refusals + 1), refusals + 1);
              }
            });
  }

  @Override
  public void unreachable(Failure failure) {
    if (!Refusals.isBusy(failure)) {
      outOfSight();
      return;
    }
    refusalsAsBusy++;
    if (sharing != null) {
      sharing.refused();
    }
  }

  @Override
  public void heldUp() {
    if (identifying == 0) {
      probe(AtaCommand.identifyDevice());
    }
  }

  @Override
  public void drained() {
    if (sharing != null) {
      sharing.drained();
    }
  }

  // Below the translation

  @Override
  public SasAddress address() {
    return address;
  }

  @Override
  public Pending<AtaResult> ata(AtaCommand command) {
    return driver.outermost().ata(address, command);
  }

  @Override
  public Pending<AtaResult> softReset() {
    return driver.outermost().softReset(address);
  }

  @Override
  public void withdraw(Collection<Pending<AtaResult>> commands) {
    queue.withdraw(commands);
  }

  @Override
  public long mark() {
    return driver.mark();
  }

  @Override
  public boolean mayHaveChangedSince(long mark) {
    return mark < occupant.lastSign();
  }

  @Override
  public Optional<Failure> replacementSince(long mark) {
    return occupant.obstacleTo(mark);
  }

  @Override
  public void identified(AtaResult result) {
    Optional<IdentifyData> data = IdentifyData.in(result);
    answered = true;
    diskIsReady = true;
    occupant.identified(data, driver::nextMark);
    data.ifPresent(disk -> queue.setDepth(disk.queueDepth()));
    queue.failWaiting(occupant::obstacleTo);
    queue.holdOlderThan(0);
  }

  /** IDENTIFY DEVICE does no harm to any disk, so it never waits for the doubt that it settles. */
  @CanIgnoreReturnValue
  private Pending<AtaResult> probe(AtaCommand identify) {
    identifying++;
    return queue
        .probe(identify)
        .onSuccess(
            result -> {
              identified(result);
              identifying--;
            })
        .onFailure(
            cause -> {
              queue.failWaiting(
                  mark ->
                      Optional.of(cause.failure()).filter(held -> mark < occupant.doubtedBefore()));
              identifying--;
            });
  }

  private static boolean isIdentify(AtaCommand command) {
    return command.code() == AtaCodes.IDENTIFY_DEVICE;
  }

  private void useAffiliation() {
    if (sharing != null) {
      sharing.busy();
    }
  }

  /** Without a nexus loss time, every OPEN_REJECT (NO DESTINATION) comes back as a sign. */
  private Route route() {
    Route given = driver.routeTo(address, refusalsAsBusy);
    if (given != givenRoute) {
      givenRoute = given;
      route = given.withNexusLossTime(Duration.ZERO);
    }
    return route;
  }
}
