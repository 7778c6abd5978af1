package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import com.google.common.primitives.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.scsi.PowerCondition;
import org.sassim.domain.scsi.ReadyLed;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiResult;

/** NOTIFY (ENABLE SPINUP) and NOTIFY (POWER LOSS EXPECTED) (7.2.5.3). */
@Checked
class NotifyTest {
  private static Trace arrivals(Device device, Primitive primitive) {
    return device
        .domain()
        .trace(
            TraceFilter.WIRE
                .at(device)
                .kinds(TraceEvent.Kind.RECEIVED)
                .and(event -> event.primitive().equals(Optional.of(primitive))));
  }

  private static long count(List<SasDisk> disks, ReadyLed led) {
    return disks.stream().filter(disk -> disk.readyLed() == led).count();
  }

  @Test
  void anExpanderSpinsItsDisksUpInGroups() {
    Domain domain = CheckedDomains.create();
    Initiator host = domain.addInitiator("host", 1);
    Expander jbod =
        domain.addExpander(
            "jbod", 24, options -> options.staggeredSpinUp(2, Duration.ofSeconds(5)).enclosure());
    domain.connect(host, jbod);
    List<SasDisk> disks = new ArrayList<>();
    for (int bay = 0; bay < 5; bay++) {
      disks.add(
          domain.addSasDisk(
              "disk" + bay, options -> options.spinUpTime(Duration.ofSeconds(4)).portWidth(2)));
      domain.connect(jbod, disks.get(bay), 2);
    }
    domain.powerOn();

    domain.runFor(Duration.ofSeconds(1));
    for (int turn = 0; turn < 2; turn++) {
      assertThat(count(disks, ReadyLed.ON)).isEqualTo(2L * turn);
      assertThat(count(disks, ReadyLed.BLINKING)).isEqualTo(2);
      assertThat(disks.get(4).powerCondition()).isEqualTo(PowerCondition.ACTIVE_WAIT);
      domain.runFor(Duration.ofSeconds(5));
    }
    domain.settle();
    assertThat(count(disks, ReadyLed.ON)).isEqualTo(5);
    assertThat(domain.now()).isBetween(Duration.ofMillis(14_010), Duration.ofMillis(14_011));

    assertThatThrownBy(
            () -> domain.addExpander("e", 4, options -> options.staggeredSpinUp(1, Duration.ZERO)))
        .hasMessageContaining("at least 1 ms apart");
  }

  @Test
  void aDiskSpinsUpOnlyForANotifyFromTheWire() {
    Domain domain = CheckedDomains.create();
    SasDisk disk = domain.addSasDisk("disk");
    Trace notifies = arrivals(disk, Primitive.NOTIFY_ENABLE_SPINUP);
    Cable cable = domain.connect(domain.addInitiator("host", 1), disk);
    cable.unplug();
    domain.powerOn();
    domain.settle();
    assertThat(disk.powerCondition()).isEqualTo(PowerCondition.ACTIVE_WAIT);

    cable.plug();
    domain.settle();
    assertThat(disk.powerCondition()).isEqualTo(PowerCondition.ACTIVE);
    domain.runFor(Duration.ofSeconds(1));
    assertThat(notifies.events()).hasSize(1);
  }

  @Test
  void aNotifyHarmsNoFrameThatCrossesTheExpander() {
    DiskRig rig = ready(options -> options.logicalUnits(2));
    rig.other.setEnablesSpinUp(false);
    rig.run(TEST_UNIT_READY.withLun(Lun.of(1)));
    rig.run(cdb("1B 00 0000 00 00").withLun(Lun.of(1)));
    rig.run(cdb("1B 01 0000 01 00").withLun(Lun.of(1)));
    assertThat(rig.disk.powerCondition(Lun.of(1))).isEqualTo(PowerCondition.ACTIVE_WAIT);

    rig.host.write(rig.disk, 0, new byte[2 << 20]).await();
    assertThat(rig.disk.powerCondition(Lun.of(1))).isEqualTo(PowerCondition.ACTIVE);
    assertThat(rig.host.phy(0).count(PhyEventSource.TRANSMITTED_SSP_FRAME_ERROR)).isZero();
  }

  @Test
  void expectedPowerLossClearsAllCommandsAndClosesBothPortsForItsTimeout() {
    DiskRig rig = ready(options -> options.mediaLatency(Duration.ofMillis(10)));
    rig.select("59 02 000C 00 06 0064 0000000000000000");
    rig.runOther(TEST_UNIT_READY);
    Pending<ScsiResult> read = rig.sendOther(cdb("08 000000 01 00").withDataIn(512));
    rig.domain.runFor(Duration.ofMillis(1));
    Trace notifies = arrivals(rig.disk, Primitive.NOTIFY_POWER_LOSS_EXPECTED);
    Trace rejects = arrivals(rig.other, Primitive.OPEN_REJECT_RETRY);

    rig.jbod.notifyPowerLossExpected();
    rig.domain.runFor(Duration.ofMillis(50));
    assertThat(notifies.events()).hasSize(3);
    rig.jbod.notifyPowerLossExpected();
    Duration restarted = rig.domain.now();
    rig.domain.runFor(Duration.ofMillis(1));

    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("06/2F/01");
    assertThat(rig.domain.now().minus(restarted))
        .isBetween(Duration.ofMillis(100), Duration.ofMillis(106));
    assertThat(rejects.events()).isNotEmpty();
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("06/2F/01");
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("GOOD");
    assertThatThrownBy(read::await).hasMessageContaining("dropped the command");
  }

  @Test
  void expectedPowerLossBreaksAWriteAndLeavesWholeBlocks() {
    DiskRig rig = ready(options -> options.broadcastAsynchronousEvent());
    byte[] ones = new byte[1 << 20];
    Arrays.fill(ones, (byte) 1);
    Pending<ScsiResult> write = rig.send(cdb("2A00 00000000 00 0800 00").withDataOut(ones));
    rig.domain.runFor(Duration.ofNanos(700_000));

    rig.jbod.notifyPowerLossExpected();
    assertThatThrownBy(write::await).isInstanceOf(OperationFailedException.class);
    assertThat(rig.disk.phy(0).count(PhyEventSource.TRANSMITTED_BREAK)).isEqualTo(1);
    byte[] stored = rig.host.read(rig.disk, 0, 2048).await();
    int written = Bytes.indexOf(stored, (byte) 0);
    assertThat(written).isPositive();
    assertThat(written % 512).isZero();
    assertThat(Bytes.lastIndexOf(stored, (byte) 1)).isEqualTo(written - 1);
  }
}
