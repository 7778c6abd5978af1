package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.REQUEST_SENSE;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.codes;
import static org.sassim.scenarios.scsi.DiskRig.outcome;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import com.google.common.base.Splitter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.scsi.PowerCondition;
import org.sassim.domain.scsi.ReadyLed;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;

/** SA_PC (10.2.10.2) and the READY LED (10.4.1). */
@Checked
class PowerConditionsTest {
  private static final String READ = "08 000000 01 00";

  /** Nobody sends NOTIFY (ENABLE SPINUP) from here on. */
  private static DiskRig withoutNotify(DiskRig rig) {
    rig.jbod.setEnablesSpinUp(false);
    rig.other.setEnablesSpinUp(false);
    return rig;
  }

  /** START STOP UNIT with IMMED, and this as byte 4. */
  private static void request(DiskRig rig, String condition) {
    assertThat(rig.run("1B 01 0000" + condition + "00")).isEqualTo("GOOD");
  }

  private static String requestSense(DiskRig rig) {
    return codes(Sense.of(rig.send(REQUEST_SENSE).await().data()));
  }

  /** After each way into a state: START=0, START=1, ACTIVE, IDLE, STANDBY and the two FORCEs. */
  @ParameterizedTest
  @CsvSource({
    "01, STOPPED ACTIVE ACTIVE IDLE STANDBY IDLE STANDBY",
    "20, STOPPED ACTIVE ACTIVE IDLE STANDBY IDLE STANDBY",
    "30, STOPPED ACTIVE_WAIT ACTIVE_WAIT IDLE_WAIT STANDBY IDLE_WAIT STANDBY",
    "00, STOPPED ACTIVE_WAIT ACTIVE_WAIT IDLE_WAIT STANDBY IDLE_WAIT STANDBY",
    "00 01, STOPPED ACTIVE_WAIT ACTIVE_WAIT IDLE_WAIT STANDBY IDLE_WAIT STANDBY",
    "00 20, STOPPED ACTIVE_WAIT ACTIVE_WAIT IDLE_WAIT STANDBY IDLE_WAIT STANDBY"
  })
  void startStopUnitMovesBetweenTheStates(String way, String expected) {
    List<String> reached = new ArrayList<>();
    for (String condition : List.of("00", "01", "10", "20", "30", "A0", "B0")) {
      DiskRig rig = withoutNotify(ready());
      Splitter.on(' ').split(way).forEach(step -> request(rig, step));
      request(rig, condition);
      reached.add(rig.disk.powerCondition().name());
    }
    assertThat(String.join(" ", reached)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"01, ACTIVE", "20, IDLE"})
  void aNotifyOnTheOtherPortEndsTheWait(String condition, PowerCondition reached) {
    DiskRig rig = withoutNotify(ready(SasDiskOptions::startsStopped));
    Pending<ScsiResult> start = rig.send(cdb("1B 00 0000" + condition + "00"));
    rig.domain.runFor(Duration.ofSeconds(1));
    assertThat(start.isDone()).isFalse();
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("02/04/11");
    assertThat(requestSense(rig)).isEqualTo("02/04/11");

    rig.other.setEnablesSpinUp(true);
    assertThat(outcome(start.await())).isEqualTo("GOOD");
    assertThat(rig.disk.powerCondition()).isEqualTo(reached);
  }

  @Test
  void aStoppedDiskStaysSoThroughAccessesAndResets() {
    DiskRig rig = ready(SasDiskOptions::startsStopped);
    assertThat(rig.run(READ)).isEqualTo("02/04/02");
    rig.other.phy(0).hardReset();
    rig.domain.settle();
    assertThat(rig.disk.powerCondition()).isEqualTo(PowerCondition.STOPPED);
  }

  @Test
  void timersLowerTheConditionAndAnAccessRaisesIt() {
    DiskRig rig = withoutNotify(ready());
    rig.select("1A 0A 00 03 00000001 00000003");
    rig.domain.runFor(Duration.ofMillis(150));
    assertThat(requestSense(rig)).isEqualTo("00/5E/01");
    rig.data(READ);
    assertThat(rig.disk.powerCondition()).isEqualTo(PowerCondition.ACTIVE);
    rig.domain.runFor(Duration.ofMillis(290));
    assertThat(rig.disk.powerCondition()).isEqualTo(PowerCondition.IDLE);
    rig.domain.runFor(Duration.ofMillis(20));
    assertThat(requestSense(rig)).isEqualTo("00/5E/02");

    assertThat(rig.run(READ)).isEqualTo("02/04/11");
    rig.domain.runFor(Duration.ofMillis(150));
    assertThat(rig.disk.powerCondition()).isEqualTo(PowerCondition.IDLE_WAIT);
    rig.domain.runFor(Duration.ofMillis(200));
    assertThat(rig.disk.powerCondition()).isEqualTo(PowerCondition.STANDBY);

    rig.jbod.setEnablesSpinUp(true);
    assertThat(rig.host.read(rig.disk, 0, 1).await()).hasSize(512);
  }

  @Test
  void theLedShowsSpinUpActivityAndReadiness() {
    DiskRig rig =
        ready(
            options ->
                options
                    .startsStopped()
                    .spinUpTime(Duration.ofSeconds(5))
                    .mediaLatency(Duration.ofMillis(5)));
    assertThat(rig.disk.readyLed()).isEqualTo(ReadyLed.OFF);
    request(rig, "01");
    rig.domain.runFor(Duration.ofSeconds(4));
    assertThat(rig.disk.readyLed()).isEqualTo(ReadyLed.BLINKING);
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("02/04/01");
    rig.domain.settle();
    assertThat(rig.disk.readyLed()).isEqualTo(ReadyLed.ON);

    rig.select("19 0E 16 00 07D0 07D0 0000 000000000000");
    assertThat(rig.disk.readyLed()).isEqualTo(ReadyLed.OFF);
    rig.send(cdb(READ).withDataIn(512));
    rig.domain.runFor(Duration.ofMillis(1));
    assertThat(rig.disk.readyLed()).isEqualTo(ReadyLed.FLICKERING);
    rig.disk.powerOff();
    assertThat(rig.disk.readyLed()).isEqualTo(ReadyLed.OFF);
  }
}
