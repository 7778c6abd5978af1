package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.scsi.ReadyLed;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TlrControl;

/** How a disk uses connections, and the mode page fields that steer that (10.2.7). */
@Checked
class ConnectionsTest {
  private static Trace sentBy(Device device, String start) {
    return device
        .domain()
        .trace(
            TraceFilter.WIRE
                .at(device)
                .kinds(TraceEvent.Kind.TRANSMITTED)
                .and(event -> event.text().startsWith(start)));
  }

  private static Duration timeOf(Trace trace, int index) {
    return trace.events().get(index).time();
  }

  /** The OPEN address frames of a disk that gets OPEN_REJECT (RETRY) for 50 ms. */
  private static Trace rejectedOpens(String portPage) {
    DiskRig rig = ready(options -> options.mediaLatency(Duration.ofMillis(1)));
    rig.select(portPage);
    rig.jbod.reduceFunctionality(Duration.ofMillis(50), 0);
    rig.domain.runFor(Duration.ofSeconds(2));
    Trace opens = sentBy(rig.disk, "OPEN SSP");
    rig.data("08 000000 01 00");
    return opens;
  }

  @Test
  void aReadWithoutMediaLatencyTakesOneConnection() {
    DiskRig rig = ready();
    rig.domain.settle();
    long before = rig.disk.phy(0).count(PhyEventSource.CONNECTION);
    rig.data("08 000000 01 00");
    rig.domain.settle();
    assertThat(rig.disk.phy(0).count(PhyEventSource.CONNECTION) - before).isEqualTo(1);
  }

  @Test
  void busInactivityTimeLimitBringsDoneWhileTheHostStillWrites() {
    DiskRig rig = ready();
    rig.select("02 0E 0000 0001 0000 0000 0000 0000 0000");
    rig.domain.settle();
    Trace accepts = sentBy(rig.disk, "OPEN_ACCEPT");
    Trace dones = sentBy(rig.disk, "DONE");
    rig.run(cdb("2A00 00000000 00 0200 00").withDataOut(new byte[1 << 18])); // 455 us of data.
    assertThat(timeOf(dones, 1).minus(timeOf(accepts, 1)).toNanos()).isBetween(100_000L, 101_000L);
  }

  @Test
  void rejectToOpenLimitSpacesTheRequests() {
    Trace opens = rejectedOpens("19 0E 06 00 07D0 07D0 03E8 000000000000");
    assertThat(opens.events()).hasSize(6);
    assertThat(timeOf(opens, 1).minus(timeOf(opens, 0)).toMillis()).isEqualTo(10);
  }

  @ParameterizedTest
  @CsvSource({"06, 0", "46, 10000"})
  void continueAwtKeepsTheWaitTimeAfterARetry(String bits, int microseconds) {
    Trace opens = rejectedOpens("19 0E" + bits + "00 07D0 07D0 03E8 000000000000");
    byte[] second = opens.events().get(1).frame().orElseThrow().bytes();
    assertThat((int) ByteBuffer.wrap(second).getShort(22))
        .isBetween(microseconds, microseconds + 1);
  }

  @Test
  void initiatorResponseTimeoutEndsAWriteWhoseHostIsGone() {
    DiskRig rig = ready();
    rig.select("19 0E 06 00 07D0 0014 0000 000000000000");
    rig.send(cdb("2A00 00000000 00 0200 00").withDataOut(new byte[1 << 18]));
    rig.domain.runFor(Duration.ofNanos(100_000));
    rig.host.powerOff();
    rig.domain.runFor(Duration.ofMillis(19));
    assertThat(rig.disk.readyLed()).isEqualTo(ReadyLed.FLICKERING);
    rig.domain.runFor(Duration.ofMillis(2));
    assertThat(rig.disk.readyLed()).isEqualTo(ReadyLed.ON);
  }

  @ParameterizedTest
  @CsvSource({"06, 0", "16, 4"})
  void transportLayerRetriesShowInTheXferRdy(String bits, byte flags) {
    DiskRig rig = ready();
    rig.select("18 06" + bits + "0000000000");
    Trace requests = sentBy(rig.disk, "XFER_RDY");
    rig.run(cdb("0A 000000 01 00").withDataOut(new byte[512]).withTlrControl(TlrControl.MODE_PAGE));
    assertThat(requests.events().get(0).frame().orElseThrow().bytes()[10]).isEqualTo(flags);
  }

  @ParameterizedTest
  @CsvSource({"SIMPLE, false", "ORDERED, true"})
  void aFenceKeepsCommandsInOrderOnAWidePort(TaskAttribute attribute, boolean inOrder) {
    Domain domain = CheckedDomains.create();
    Initiator host = domain.addInitiator("host", 2);
    List<Integer> arrived = new ArrayList<>();
    SasDisk disk =
        domain.addSasDisk(
            "disk",
            options ->
                options
                    .portWidth(2)
                    .deviceServer(
                        (unit, builtIn) ->
                            task -> {
                              arrived.add(task.tag());
                              task.complete();
                            }));
    domain.connect(host, disk, 2);
    domain.powerOn();
    domain.settle();
    host.scsi(disk, TEST_UNIT_READY).await();
    domain.settle();

    // The first frame is the longer one, so the second would overtake it on the other phy.
    host.scsi(disk, ScsiRequest.of(new byte[256]).withTag(10));
    host.scsi(disk, TEST_UNIT_READY.withAttribute(attribute).withTag(11));
    domain.settle();
    assertThat(arrived).isEqualTo(inOrder ? List.of(10, 11) : List.of(11, 10));
  }
}
