package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.scenarios.Checked;
import org.sassim.transport.scsi.ScsiRequest;

/** A first burst that is longer than its command (table 189). */
@Checked
class FirstBurstTest {
  private static final String TOO_MUCH_WRITE_DATA = "0B/4B/02";
  private static final String FIRST_BURST_OF_2048 = "02 0E 0000 0000 0000 0000 0000 0000 0004";

  private static ScsiRequest write(int blocks, int bytes) {
    byte[] data = new byte[bytes];
    Arrays.fill(data, (byte) 0xAA);
    return cdb("0A 000000 %02X 00".formatted(blocks)).withDataOut(data).withFirstBurst(2048);
  }

  /** With a latency, all of the burst is there before the device server asks. */
  @ParameterizedTest
  @CsvSource({"1, 2048, 0", "1, 516, 0", "3, 2048, 0", "1, 2048, 1", "2, 2048, 1"})
  void aWriteIsRefusedAndLeavesTheMediumAlone(int blocks, int bytes, int latency) {
    DiskRig rig = ready(options -> options.mediaLatency(Duration.ofMillis(latency)));
    rig.select(FIRST_BURST_OF_2048);
    assertThat(rig.run(write(blocks, bytes))).isEqualTo(TOO_MUCH_WRITE_DATA);
    assertThat(rig.data("08 000000 04 00")).containsOnly(0);
    assertThat(rig.run(write(blocks, blocks * 512))).isEqualTo("GOOD");
  }

  @ParameterizedTest
  @ValueSource(strings = {"55 10 0000000000 0008 00", "15 10 0000 04 00", "1D 10 00 0004 00"})
  void soIsAParameterList(String command) {
    DiskRig rig = ready();
    rig.select(FIRST_BURST_OF_2048);
    assertThat(rig.run(cdb(command).withDataOut(new byte[64]).withFirstBurst(2048)))
        .isEqualTo(TOO_MUCH_WRITE_DATA);
  }

  @ParameterizedTest
  @CsvSource({"1024, GOOD", "1028, 0B/4B/02"})
  void aModelMayTakeTheBurstInPiecesButMustTakeAllOfIt(int bytes, String outcome) {
    DiskRig rig =
        ready(
            options ->
                options.deviceServer(
                    (unit, builtIn) ->
                        task -> {
                          if (task.operationCode() == 0x0A) {
                            task.delay(Duration.ofMillis(1))
                                .then(due -> task.receiveData(512))
                                .then(first -> task.receiveData(512))
                                .onSuccess(second -> task.complete());
                          } else {
                            builtIn.execute(task);
                          }
                        }));
    rig.select(FIRST_BURST_OF_2048);
    assertThat(rig.run(write(2, bytes))).isEqualTo(outcome);
  }
}
