package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sassim.domain.Device;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.smp.Smp;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** An abandon-class OPEN_REJECT is an I_T nexus loss, at whichever port gets it (4.5). */
@Checked
class AbandonedConnectionTest {
  private static final ScsiRequest READ = cdb("08 000000 01 00").withDataIn(512);
  private static final String NEXUS_LOSS_OCCURRED = "06/29/07";

  private final DiskRig rig = ready(options -> options.mediaLatency(Duration.ofMillis(5)));

  private void answerOnce(Device source, Primitive reject) {
    rig.domain.runFor(Duration.ofMillis(1));
    Device destination = source == rig.disk ? rig.other : rig.disk;
    Jammer.on(rig.otherCable.from(destination))
        .onPrimitive(Primitive.OPEN_ACCEPT)
        .replaceWith(reject);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.MATCH_ANY,
      names = "OPEN_REJECT_(.*ABANDON.*|BAD.*|PROTOCOL.*|STP.*|WRONG.*|ZONE.*)")
  void aTargetDropsTheCommandsOfThatNexusAlone(Primitive reject) {
    Pending<ScsiResult> read = rig.sendOther(READ);
    Pending<ScsiResult> write = rig.sendOther(cdb("0A 000000 01 00").withDataOut(new byte[512]));
    Pending<ScsiResult> bystander = rig.send(READ);
    answerOnce(rig.disk, reject);
    Trace opens =
        rig.domain.trace(
            TraceFilter.WIRE
                .at(rig.other)
                .kinds(TraceEvent.Kind.RECEIVED)
                .and(event -> event.text().startsWith("OPEN SSP")));
    rig.domain.runFor(Duration.ofMillis(100));
    assertThat(opens.events()).hasSize(1);
    assertThat(bystander.await().isGood()).isTrue();
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo(NEXUS_LOSS_OCCURRED);
    assertThatThrownBy(read::await).hasMessageContaining("dropped");
    assertThatThrownBy(write::await).hasMessageContaining("dropped");
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void anInitiatorFailsEveryCommandAndResetsTheNexusWhenTheTargetCalls() {
    Pending<ScsiResult> read = rig.sendOther(READ);
    answerOnce(rig.other, Primitive.OPEN_REJECT_WRONG_DESTINATION);
    assertThatThrownBy(rig.sendOther(TEST_UNIT_READY)::await)
        .hasMessageContaining("WRONG DESTINATION");
    assertThatThrownBy(read::await).hasMessageContaining("WRONG DESTINATION");
    Trace resets =
        rig.domain.trace(
            TraceFilter.ALL
                .layers(Layer.TRANSPORT)
                .kinds(TraceEvent.Kind.RECEIVED)
                .and(event -> event.text().contains("I_T NEXUS RESET")));
    rig.domain.runFor(Duration.ofMillis(10));
    assertThat(resets.events()).hasSize(1);
    assertThat(rig.runOther(TEST_UNIT_READY)).isEqualTo(NEXUS_LOSS_OCCURRED);
    assertThat(resets.events()).hasSize(1);
  }

  @Test
  void anSmpInitiatorGivesUpTheRequestsThatWait() {
    Jammer.on(rig.hostCable.from(rig.jbod))
        .onPrimitive(Primitive.OPEN_ACCEPT)
        .replaceWith(Primitive.OPEN_REJECT_WRONG_DESTINATION);
    Pending<?> first = rig.host.smp(rig.jbod, Smp.reportGeneral());
    Pending<?> second = rig.host.smp(rig.jbod, Smp.reportGeneral());
    assertThatThrownBy(first::await).hasMessageContaining("WRONG DESTINATION");
    assertThatThrownBy(second::await).hasMessageContaining("WRONG DESTINATION");
    assertThat(rig.host.smp(rig.jbod, Smp.reportGeneral()).await().isAccepted()).isTrue();
  }
}
