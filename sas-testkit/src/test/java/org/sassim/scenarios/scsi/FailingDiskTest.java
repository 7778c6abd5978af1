package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.outcome;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;

/** A disk that stays attached and stops answering. */
@Checked
class FailingDiskTest {
  private final DiskRig rig = ready();

  private boolean answers() {
    Pending<ScsiResult> inquiry = rig.sendOther(cdb("12 00 00 0000 00"));
    List<ScsiResult> results = new ArrayList<>();
    inquiry.onSuccess(results::add);
    rig.domain.runFor(Duration.ofMillis(50));
    return !results.isEmpty();
  }

  @Test
  void eachCureWorksFromItsOwnStrengthOn() {
    for (Cure cure : Cure.values()) {
      rig.disk.stopAnswering(cure);
      assertThat(answers()).isFalse();
      rig.host.manage(rig.disk, TaskFunction.LOGICAL_UNIT_RESET);
      rig.domain.runFor(Duration.ofMillis(50));
      assertThat(answers()).isEqualTo(cure == Cure.LOGICAL_UNIT_RESET);
      rig.jbod.phy(1).hardReset();
      rig.domain.runFor(Duration.ofMillis(50));
      assertThat(answers()).isEqualTo(cure.compareTo(Cure.HARD_RESET) <= 0);
      rig.disk.powerOff();
      rig.disk.powerOn();
      rig.domain.runFor(Duration.ofMillis(50));
      assertThat(answers()).isEqualTo(cure != Cure.NONE);
      rig.disk.resumeAnswering();
      rig.domain.settle();
    }
  }

  @Test
  void theDriverHealsItByEscalating() {
    rig.disk.stopAnswering(Cure.HARD_RESET);
    assertThat(rig.host.read(rig.disk, 0, 1).await()).hasSize(512);
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo("06/29/02");
  }

  @Test
  void aDeadDiskStaysAttachedAndItsReadsFail() {
    rig.disk.stopAnswering(Cure.NONE);
    assertThatThrownBy(() -> rig.host.read(rig.disk, 0, 1).await())
        .isInstanceOf(OperationFailedException.class);
    rig.domain.settle();
    assertThat(rig.host.sees(rig.disk)).isTrue();
  }

  @Test
  void commandsGoOnWhenItRecoversByItself() {
    Pending<ScsiResult> read = rig.send(cdb("2800 00000000 00 0800 00").withDataIn(1 << 20));
    rig.domain.runFor(Duration.ofMillis(1));
    rig.disk.stopAnswering(Cure.NONE);
    Pending<ScsiResult> later = rig.send(TEST_UNIT_READY);
    rig.domain.runFor(Duration.ofSeconds(1));
    assertThat(List.of(read, later)).noneMatch(Pending::isDone);
    rig.disk.resumeAnswering();
    assertThat(read.await().data()).hasSize(1 << 20);
    assertThat(outcome(later.await())).isEqualTo("GOOD");
  }
}
