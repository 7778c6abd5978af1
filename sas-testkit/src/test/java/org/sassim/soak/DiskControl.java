package org.sassim.soak;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.Disk;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.model.Pending;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.TaskFunction;

/** Task management, power conditions and hangs of a disk that is in use. */
final class DiskControl {
  /** START STOP UNIT with the START bit (SBC-3). */
  static final ScsiRequest START = startStopUnit(0x01);

  private static final int STOP = 0x00;
  private static final int IDLE = 0x20;
  private static final int STANDBY = 0x30;

  private final Rig rig;
  private final Dice dice;
  private final Traffic traffic;

  /** Far above the tags that a host's driver reaches in one seed. */
  private int nextTag = 0x8000;

  DiskControl(Rig rig, Traffic traffic) {
    this.rig = rig;
    this.traffic = traffic;
    dice = rig.dice;
  }

  Optional<Upset> manageTasks(Disk disk) {
    return userOf(disk)
        .map(
            host ->
                disk instanceof SataDisk
                    ? request(host + " sends SRST to " + disk, host.softReset(disk))
                    : manage(host, disk, dice.pick(List.of(TaskFunction.values()))));
  }

  Optional<Upset> changePowerCondition(Disk disk) {
    int condition = disk instanceof SataDisk ? STOP : dice.pick(List.of(STOP, IDLE, STANDBY));
    return userOf(disk)
        .map(
            host ->
                request(
                    "%s sends START STOP UNIT %02Xh to %s".formatted(host, condition, disk),
                    host.scsi(disk, startStopUnit(condition))));
  }

  Optional<Upset> warnOfPowerLoss(Disk disk) {
    return dice.pickAny(rig.cabling.plugsOf(disk).stream())
        .map(plug -> rig.cabling.socketOf(plug).device())
        .filter(holder -> holder.isPowered() && disk instanceof SasDisk)
        .map(
            holder -> {
              if (holder instanceof Expander expander) {
                expander.notifyPowerLossExpected();
              } else {
                ((Initiator) holder).notifyPowerLossExpected();
              }
              return Upset.momentary(holder + " sends NOTIFY (POWER LOSS EXPECTED)");
            });
  }

  /** It lasts long enough, at times, for every step of the error recovery. */
  Optional<Upset> hang(Disk disk) {
    if (!(disk instanceof SasDisk sas) || !disk.isPowered()) {
      return Optional.empty();
    }
    Cure cure = dice.pick(List.of(Cure.values()));
    sas.stopAnswering(cure);
    return Optional.of(
        Upset.until(disk + " stops answering, with the cure " + cure, sas::resumeAnswering)
            .forAtMost(Duration.ofMinutes(10)));
  }

  private Upset manage(Initiator host, Disk disk, TaskFunction function) {
    String what = host + " sends " + function + " to " + disk;
    if (!function.usesTagToManage()) {
      return request(what, host.manage(disk, function));
    }
    int tag = nextTag++;
    int block = (int) traffic.firstBlockOf(disk);
    ScsiRequest read10 = ScsiRequest.of(0x28, 0, 0, 0, block >> 8, block & 0xFF, 0, 0, 1, 0);
    traffic.track(
        host + "'s read with tag " + tag,
        host.scsi(disk, read10.withDataIn(disk.blockSize()).withTag(tag)));
    return Upset.until(
            what,
            () -> {
              if (host.isPowered()) {
                traffic.track(what, host.manage(disk, function, Lun.ZERO, tag));
              }
            })
        .forAtMost(Duration.ofMillis(1));
  }

  private Upset request(String what, Pending<?> request) {
    traffic.track(what, request);
    return Upset.momentary(what);
  }

  private Optional<Initiator> userOf(Disk disk) {
    return dice.pickAny(
        rig.poweredHosts().filter(host -> rig.mayUse(host, disk) && host.sees(disk)));
  }

  private static ScsiRequest startStopUnit(int conditionAndStart) {
    return ScsiRequest.of(0x1B, 0, 0, 0, conditionAndStart, 0);
  }
}
