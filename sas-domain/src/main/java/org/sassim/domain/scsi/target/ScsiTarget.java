package org.sassim.domain.scsi.target;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.Cure;
import org.sassim.domain.scsi.mode.PhyPages;
import org.sassim.domain.scsi.mode.PortPages;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.port.SasPorts;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.server.ModePage;
import org.sassim.transport.ssp.target.TargetCommand;
import org.sassim.transport.ssp.target.TargetSettings;
import org.sassim.transport.ssp.target.TargetTask;

/** A SCSI target device: the task router, and the events that concern all its logical units. */
public final class ScsiTarget {

  private final Site site;
  private final TargetOptions options;
  private final PortPages pages;
  private final List<TargetPort> ports = new ArrayList<>(2);
  private final List<Unit> units = new ArrayList<>(1);
  private final Timer powerLoss;
  private final PhyPages phyPages = new PhyPages();

  /** What ends the failure of a device that has stopped answering. */
  private @Nullable Cure failingUntil;

  /** The total time with power, in ticks. While the power is on, add the present time to get it. */
  private long poweredTicks;

  private Runnable enableSpinup = () -> {};

  /** A device without power, ports or logical units. */
  public ScsiTarget(Site site, TargetOptions options) {
    this.site = site;
    this.options = options;
    this.pages = new PortPages(options.broadcastAsynchronousEvent());
    this.powerLoss = site.timer("the power loss timeout", () -> acceptOpens(true));
  }

  public TargetPort addPort(SasAddress address) {
    Site place = siteOfPort(ports.size());
    return addPort(place, new SasPorts(place, address, new SasPorts.Listener() {}));
  }

  /** Adds a target port on a port layer that may serve other roles too. */
  public TargetPort addPort(SasPorts layer) {
    return addPort(siteOfPort(ports.size()), layer);
  }

  /** Adds the logical unit with the next number. Only that of a disk has a medium. */
  public Unit addUnit(@Nullable Medium medium) {
    Unit unit = new Unit(this, Lun.of(units.size()), medium);
    units.add(unit);
    return unit;
  }

  public Site site() {
    return site;
  }

  public TargetOptions options() {
    return options;
  }

  public PortPages pages() {
    return pages;
  }

  public List<TargetPort> ports() {
    return ports;
  }

  public List<Unit> units() {
    return units;
  }

  public PhyPages phyPages() {
    return phyPages;
  }

  /** Names what NOTIFY (ENABLE SPINUP) does, on whichever port it arrives (7.2.5.3.2). */
  public void onEnableSpinup(Runnable action) {
    enableSpinup = action;
  }

  /** Hands the mode pages' values to the ports. */
  public void configurePorts() {
    TargetSettings settings = pages.settings();
    ports.forEach(port -> port.configure(settings));
  }

  public void powerOn() {
    poweredTicks -= site.now();
    cure(Cure.POWER_CYCLE);
    phyPages.powerOn();
    units.forEach(unit -> unit.attentions().powerOn());
    reset(AdditionalSense.POWER_ON_OCCURRED);
    ports.forEach(port -> port.layer().powerOn());
    announceEvent();
  }

  /** How long a device that is on has had power, in all. */
  public Duration powerOnTime() {
    return Ticks.toDuration(poweredTicks + site.now());
  }

  public void powerOff() {
    poweredTicks += site.now();
    abort(task -> true);
    powerLoss.stop();
    acceptOpens(true);
    ports.forEach(TargetPort::powerOff);
  }

  /** Keeps the links up and takes commands, but answers neither them nor task management. */
  public void stopAnswering(Cure cure) {
    failingUntil = cure;
  }

  /** Goes on with the commands that are still there. */
  public void resumeAnswering() {
    failingUntil = null;
    units.forEach(unit -> unit.tasks().wake());
  }

  public void setTaskSetLimit(int commands) {
    units.forEach(unit -> unit.tasks().limitTo(commands));
  }

  public boolean isFailing() {
    return failingUntil != null;
  }

  Site siteOfPort(int index) {
    return site.part("port " + index);
  }

  @Nullable Unit find(Lun lun) {
    int number = lun.field() == 0 ? 0 : lun.number().orElse(units.size());
    return number < units.size() ? units.get(number) : null;
  }

  void route(Nexus nexus, TargetCommand command) {
    Unit unit = find(command.lun());
    if (powerLoss.isRunning() || (unit == null && isFailing())) {
      command.abort();
    } else if (unit == null) {
      Unit absent = new Unit(this, command.lun(), /* medium= */ null);
      absent.executeAsAbsent(new Task(absent, nexus, command));
    } else {
      unit.tasks().receive(new Task(unit, nexus, command));
    }
  }

  void route(Nexus nexus, TargetTask request) {
    Unit unit = request.function().usesLogicalUnit() ? find(request.lun()) : units.get(0);
    if (unit != null && request.function() == TaskFunction.LOGICAL_UNIT_RESET) {
      cure(Cure.LOGICAL_UNIT_RESET);
    }
    if (isFailing()) {
      request.abort();
    } else {
      TaskResponse response = TaskManager.execute(requireNonNull(unit), nexus, request);
      request.executed(response.code(), response.additionalInformation());
    }
  }

  void enableSpinup() {
    enableSpinup.run();
  }

  void abort(Predicate<Task> chosen) {
    units.forEach(unit -> unit.tasks().abort(chosen, null));
  }

  void resetUnit(Unit unit, Nexus cause) {
    unit.reset(AdditionalSense.BUS_DEVICE_RESET_FUNCTION_OCCURRED, cause);
    announceEvent();
  }

  void nexusLost(Nexus nexus) {
    units.forEach(unit -> unit.nexusLost(nexus));
    announceEvent();
  }

  /** A hard reset of one port resets every logical unit, and so reaches the other port (4.4.2). */
  void hardReset() {
    cure(Cure.HARD_RESET);
    boolean announces = pages.broadcastAsynchronousEvent();
    reset(AdditionalSense.SCSI_BUS_RESET_OCCURRED);
    // The reset may have cleared a bit that was not saved, and hosts still rely on it.
    if (announces || pages.broadcastAsynchronousEvent()) {
      ports.forEach(TargetPort::announceEvent);
    }
  }

  /** 7.2.5.3.3. The NOTIFY comes at least three times, and makes one event. */
  void powerLossExpected() {
    abort(task -> true);
    if (!powerLoss.isRunning()) {
      int code = AdditionalSense.COMMANDS_CLEARED_BY_POWER_LOSS_NOTIFICATION.code();
      units.forEach(unit -> unit.attentions().establish(code, nexus -> true));
      acceptOpens(false);
      announceEvent();
    }
    powerLoss.start(pages.powerLossTicks());
  }

  /** Originates one Broadcast (Asynchronous Event) on each port, if those are enabled (table 8). */
  void announceEvent() {
    if (pages.broadcastAsynchronousEvent()) {
      ports.forEach(TargetPort::announceEvent);
    }
  }

  private TargetPort addPort(Site place, SasPorts layer) {
    TargetPort port = new TargetPort(this, ports.size(), place, layer);
    ports.add(port);
    return port;
  }

  private void reset(AdditionalSense reason) {
    pages.all().forEach(ModePage::restore);
    configurePorts();
    units.forEach(unit -> unit.reset(reason, null));
  }

  private void cure(Cure applied) {
    if (failingUntil != null && applied.compareTo(failingUntil) >= 0) {
      resumeAnswering();
    }
  }

  private void acceptOpens(boolean accept) {
    ports.forEach(port -> port.layer().acceptOpens(Protocol.SSP, accept));
  }
}
