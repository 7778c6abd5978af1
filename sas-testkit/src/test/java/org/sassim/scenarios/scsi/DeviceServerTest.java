package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import com.google.common.primitives.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.phy.model.ModelException;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.TaskFunction;

@Checked
class DeviceServerTest {
  private static DiskRig withVendorCommand(DeviceServer vendor) {
    return ready(
        options ->
            options.deviceServer(
                (unit, builtIn) ->
                    task -> (task.operationCode() == 0xC0 ? vendor : builtIn).execute(task)));
  }

  @Test
  void blockingCodeServesABidirectionalCommand() {
    DiskRig rig =
        withVendorCommand(
            DeviceServer.blocking(
                task -> {
                  byte[] data = task.receiveData(task.cdb()[4]).await();
                  task.delay(Duration.ofMillis(3)).await();
                  Bytes.reverse(data);
                  task.sendData(data).await();
                  task.complete();
                }));
    Duration start = rig.domain.now();
    ScsiResult result =
        rig.send(cdb("C0 000000 05 00").withDataOut(hex("0102030405")).withDataIn(5)).await();
    assertThat(result.data()).isEqualTo(hex("0504030201"));
    assertThat(rig.domain.now().minus(start)).isGreaterThan(Duration.ofMillis(3));
    assertThat(rig.host.read(rig.disk, 0, 1).await()).hasSize(512);
  }

  @Test
  void anAbortUnwindsBlockingCode() {
    List<String> steps = new ArrayList<>();
    DiskRig rig =
        withVendorCommand(
            DeviceServer.blocking(
                task -> {
                  try {
                    task.delay(Duration.ofHours(1)).await();
                    steps.add("woke");
                  } finally {
                    steps.add("left");
                  }
                }));
    rig.send(cdb("C0 0000000000"));
    rig.domain.runFor(Duration.ofMillis(1));
    rig.host.manage(rig.disk, TaskFunction.ABORT_TASK_SET);
    rig.domain.settle();
    assertThat(steps).containsExactly("left");
  }

  @Test
  void aModelRaisesUnitAttentionsAndHearsOfResets() {
    List<LogicalUnit> resets = new ArrayList<>();
    DiskRig rig =
        ready(
            options ->
                options.deviceServer(
                    (unit, builtIn) -> {
                      unit.onReset(() -> resets.add(unit));
                      return task -> task.complete(ScsiStatus.RESERVATION_CONFLICT);
                    }));
    rig.host.manage(rig.disk, TaskFunction.LOGICAL_UNIT_RESET).await();
    assertThat(resets).hasSize(2);
    resets.get(0).establishUnitAttention(0x3F0E);
    assertThat(Stream.generate(() -> rig.run(TEST_UNIT_READY)).limit(3))
        .containsExactly("06/29/03", "06/3F/0E", "RESERVATION CONFLICT");
  }

  @Test
  void anExceptionNamesDeviceAndSeedAndLeavesTheDiskUsable() {
    DiskRig rig =
        withVendorCommand(
            task -> {
              throw new IllegalStateException("firmware bug");
            });
    assertThatThrownBy(() -> rig.run("C0 0000000000"))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("disk", "seed")
        .hasRootCauseMessage("firmware bug");
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void twoTransfersAtOnceAreRefused() {
    DiskRig rig =
        withVendorCommand(
            task -> {
              task.sendData(new byte[4]);
              task.sendData(new byte[4]);
            });
    assertThatThrownBy(() -> rig.run(cdb("C0 0000000000").withDataIn(8)))
        .rootCause()
        .hasMessageContainingAll("command C0h", "disk LUN 0", "wait for its end");
  }

  @Test
  void badOptionsNameTheDiskAndTheCause() {
    Domain domain = CheckedDomains.create();
    Map<String, Consumer<SasDiskOptions>> bad =
        Map.of(
            "multiple of 4", options -> options.blockSize(513),
            "holds no block", options -> options.capacity(100),
            "no block -1", options -> options.badBlocks(-1),
            "1 to 4 phys", options -> options.portWidth(5),
            "VENDOR", options -> options.identity("far too long", "p", "r"),
            "returned null", options -> options.deviceServer((unit, builtIn) -> null));
    bad.forEach(
        (cause, choice) ->
            assertThatThrownBy(() -> domain.addSasDisk("d", choice))
                .hasMessageContainingAll("cannot add d", cause));
  }
}
