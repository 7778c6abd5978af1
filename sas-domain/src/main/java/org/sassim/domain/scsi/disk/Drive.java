package org.sassim.domain.scsi.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.medium.MediumSettings;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.PowerCondition;
import org.sassim.domain.scsi.ReadyLed;
import org.sassim.domain.scsi.health.Health;
import org.sassim.domain.scsi.target.ScsiTarget;
import org.sassim.domain.scsi.target.Unit;

/** The logical units of a disk with their media and motors. */
public final class Drive {
  private final ScsiTarget target;
  private final boolean startsStopped;
  private final List<DiskServer> servers = new ArrayList<>(1);
  private final Runnable waitChanged;

  /** A drive without logical units, which calls back when {@link #awaitsSpinup} may change. */
  public Drive(ScsiTarget target, boolean startsStopped, Runnable waitChanged) {
    this.target = target;
    this.startsStopped = startsStopped;
    this.waitChanged = waitChanged;
    target.onEnableSpinup(this::enableSpinup);
  }

  public void addUnit(
      MediumSettings settings, BiFunction<LogicalUnit, DeviceServer, DeviceServer> model) {
    Medium medium = new Medium(settings);
    Unit unit = target.addUnit(medium);
    DiskServer server = new DiskServer(unit, medium, waitChanged);
    servers.add(server);
    unit.serve(server, model);
  }

  public int units() {
    return servers.size();
  }

  public Medium medium(int unit) {
    return servers.get(unit).medium().orElseThrow();
  }

  public PowerCondition powerCondition(int unit) {
    return servers.get(unit).power().state().condition;
  }

  /** The health of each logical unit. */
  public Stream<Health> health() {
    return servers.stream().map(DiskServer::health);
  }

  public void powerOn() {
    target.powerOn();
    machines().forEach(power -> power.powerOn(startsStopped));
  }

  public void powerOff() {
    servers.forEach(DiskServer::interruptPass);
    target.powerOff();
    machines().forEach(SaPc::powerOff);
    servers.forEach(server -> server.backEnd().powerOff());
  }

  /** Whether a NOTIFY (ENABLE SPINUP) would change anything. */
  public boolean awaitsSpinup() {
    return machines().anyMatch(SaPc::isWaiting);
  }

  /** Table 241. Any logical unit that spins counts for the whole disk. */
  public ReadyLed readyLed() {
    if (machines().anyMatch(SaPc::isSpinningUp)) {
      return ReadyLed.BLINKING;
    }
    if (target.units().stream().anyMatch(Unit::isBusy)) {
      return ReadyLed.FLICKERING;
    }
    return machines().anyMatch(SaPc::spins) && !target.pages().readyLedMeaning()
        ? ReadyLed.ON
        : ReadyLed.OFF;
  }

  private void enableSpinup() {
    machines().forEach(SaPc::enableSpinup);
  }

  private Stream<SaPc> machines() {
    return servers.stream().map(DiskServer::power);
  }
}
