package org.sassim.scenarios.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.BitAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;

/** 9.2.4: each frame type under each link error, with transport layer retries on and off. */
@Checked
class LinkErrorsTest {
  enum Fault {
    LOST,
    CORRUPTED,
    ACK_LOST,
    /** The link resets after the frame has arrived, and before its ACK has. */
    CONNECTION_BROKEN;

    boolean letsTheFrameArrive() {
      return this == ACK_LOST || this == CONNECTION_BROKEN;
    }
  }

  private static final Duration LATENCY = Duration.ofMillis(200);
  private static final byte[] OLD = Frames.randomBytes(3_072, 1);
  private static final byte[] NEW = Frames.randomBytes(3_072, 2);
  private static final ScsiRequest READ = ScsiRequest.read(0, 6, 512);
  private static final ScsiRequest WRITE = ScsiRequest.write(0, NEW, 512);

  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);

  /** The medium is slow, so that timeouts and resets are over before a command is. */
  private final SasDisk disk = domain.addSasDisk("disk", options -> options.mediaLatency(LATENCY));

  private final Cable cable = domain.connect(host, disk);
  private Frames frames;

  static Stream<Arguments> cases() {
    return Stream.of(Fault.values())
        .flatMap(
            fault ->
                Stream.of(TlrControl.ENABLE, TlrControl.DISABLE)
                    .map(retries -> Arguments.of(fault, retries)));
  }

  @BeforeEach
  void start() {
    cable.setLength(100);
    domain.powerOn();
    domain.settle();
    host.write(disk, 0, OLD).await();
    domain.settle();
    frames = new Frames(domain);
  }

  /** Hits the frame that a device sends after {@code skipped} others. */
  private <T> Pending<T> under(Fault fault, Device sender, int skipped, Pending<T> operation) {
    Device receiver = sender.equals(host) ? disk : host;
    switch (fault) {
      case LOST -> cable.from(sender).flip(BitAddress.inFrame(skipped));
      case CORRUPTED -> cable.from(sender).flip(BitAddress.inFrame(skipped).dword(3));
      case ACK_LOST -> cable.from(receiver).flip(BitAddress.inPrimitive(Primitive.ACK, skipped));
      case CONNECTION_BROKEN -> {
        // The ACK takes 500 ns to cross the cable.
        for (int step = 0; frames.receivedBy(receiver).size() <= skipped; step++) {
          assertThat(step).as("the frame arrives").isLessThan(1_000);
          domain.runFor(step == 200 ? LATENCY.minusNanos(60_000) : Duration.ofNanos(250));
        }
        sender.phy(0).linkReset();
      }
    }
    domain.settle();
    return operation;
  }

  private static void assertAborted(ScsiResult result, Fault fault) {
    assertThat(result.status()).isEqualTo(ScsiStatus.CHECK_CONDITION);
    assertThat(result.sense().key()).isEqualTo(SenseKey.ABORTED_COMMAND);
    assertThat(result.sense().additionalCode())
        .isEqualTo(fault == Fault.CORRUPTED ? 0x4B04 : 0x4B03);
  }

  private static List<String> ofType(String type, List<String> frames) {
    return frames.stream().filter(frame -> frame.startsWith(type)).toList();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void commandFrame(Fault fault, TlrControl retries) {
    ScsiResult result =
        under(fault, host, 0, host.scsi(disk, READ.withTlrControl(retries))).await();

    boolean arrived = fault.letsTheFrameArrive();
    assertThat(result.isGood()).isTrue();
    assertThat(result.data()).isEqualTo(OLD);
    assertThat(ofType("COMMAND", frames.sentBy(host))).hasSize(arrived ? 1 : 2);
    assertThat(ofType("COMMAND", frames.receivedBy(disk))).hasSize(1);
    if (fault == Fault.CORRUPTED) {
      assertThat(frames.functionsOf(host)).isEmpty();
    } else {
      assertThat(frames.functionsOf(host)).containsOnly("QUERY TASK");
      assertThat(frames.sentBy(disk))
          .first()
          .isEqualTo(arrived ? "RESPONSE: FUNCTION SUCCEEDED" : "RESPONSE: FUNCTION COMPLETE");
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void taskFrame(Fault fault, TlrControl retries) {
    Pending<ScsiResult> read = host.scsi(disk, READ.withTlrControl(retries).withTag(99));
    domain.runFor(Duration.ofMillis(1));
    frames = new Frames(domain);

    TaskResponse response =
        under(fault, host, 0, host.manage(disk, TaskFunction.QUERY_TASK, Lun.ZERO, 99)).await();

    assertThat(response.code()).isEqualTo(ResponseCode.FUNCTION_SUCCEEDED);
    assertThat(read.await().data()).isEqualTo(OLD);
    if (fault == Fault.ACK_LOST) {
      // The RESPONSE frame comes before the timeout, and stands for the ACK.
      assertThat(frames.sentBy(host)).containsExactly("TASK: QUERY TASK of");
    } else {
      assertThat(frames.sentBy(host))
          .startsWith("TASK: QUERY TASK of", "TASK: QUERY TASK of, RETRANSMIT");
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void xferRdyFrame(Fault fault, TlrControl retries) {
    Pending<ScsiResult> write =
        under(fault, disk, 0, host.scsi(disk, WRITE.withTlrControl(retries)));

    if (retries == TlrControl.ENABLE) {
      assertThat(write.await().isGood()).isTrue();
      assertThat(ofType("XFER_RDY", frames.sentBy(disk)))
          .containsExactly(
              "XFER_RDY: 3072 bytes from offset 0, RETRY DATA FRAMES",
              "XFER_RDY: 3072 bytes from offset 0, RETRY DATA FRAMES, RETRANSMIT");
    } else if (fault == Fault.CONNECTION_BROKEN) {
      // The host's answer to the XFER_RDY frame dies with the same connection, so both ends give
      // up.
      assertThat(frames.sentBy(disk))
          .contains("RESPONSE: CHECK CONDITION, ABORTED COMMAND, ACK/NAK TIMEOUT (4Bh/03h)");
      assertThatThrownBy(write::await).hasMessageContaining("ACK/NAK timeout for write data");
    } else {
      assertAborted(write.await(), fault);
      assertThat(ofType("XFER_RDY", frames.sentBy(disk)))
          .containsExactly("XFER_RDY: 3072 bytes from offset 0");
    }
    assertThat(host.read(disk, 0, 6).await()).isEqualTo(retries == TlrControl.ENABLE ? NEW : OLD);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void readDataFrame(Fault fault, TlrControl retries) {
    ScsiResult result =
        under(fault, disk, 2, host.scsi(disk, READ.withTlrControl(retries))).await();

    List<String> data = ofType("DATA", frames.sentBy(disk));
    if (retries == TlrControl.ENABLE) {
      assertThat(result.isGood()).isTrue();
      assertThat(result.data()).isEqualTo(OLD);
      assertThat(data)
          .hasSize(4)
          .endsWith("DATA: 1024 bytes at offset 2048, CHANGING DATA POINTER");
    } else {
      assertAborted(result, fault);
      assertThat(data).hasSize(3);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void writeDataFrame(Fault fault, TlrControl retries) {
    Pending<ScsiResult> write =
        under(fault, host, 3, host.scsi(disk, WRITE.withTlrControl(retries)));

    List<String> data = ofType("DATA", frames.sentBy(host));
    if (retries == TlrControl.ENABLE) {
      assertThat(write.await().isGood()).isTrue();
      assertThat(data.get(3)).isEqualTo("DATA: 1024 bytes at offset 0, CHANGING DATA POINTER");
      // A target that has all the data responds, which stops the retransmission.
      assertThat(data).hasSize(fault.letsTheFrameArrive() ? 4 : 6);
      assertThat(host.read(disk, 0, 6).await()).isEqualTo(NEW);
    } else {
      String cause = fault == Fault.CORRUPTED ? "NAK received" : "ACK/NAK timeout";
      assertThatThrownBy(write::await)
          .hasMessageEndingWith(cause + " for write data; aborted by ABORT TASK");
      assertThat(data).hasSize(3);
      assertThat(frames.functionsOf(host)).containsExactly("ABORT TASK");
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void responseFrame(Fault fault, TlrControl retries) {
    ScsiResult result =
        under(fault, disk, 3, host.scsi(disk, READ.withTlrControl(retries))).await();

    assertThat(result.isGood()).isTrue();
    assertThat(result.data()).isEqualTo(OLD);
    assertThat(ofType("RESPONSE", frames.sentBy(disk)))
        .containsExactly("RESPONSE: GOOD", "RESPONSE: GOOD, RETRANSMIT");
  }

  @Test
  void withoutRetriesAGapInReadDataMakesTheHostAbort() {
    Pending<ScsiResult> read =
        under(Fault.LOST, disk, 1, host.scsi(disk, READ.withTlrControl(TlrControl.DISABLE)));

    assertThatThrownBy(read::await).hasMessageContaining("DATA offset error");
    assertThat(frames.functionsOf(host)).containsExactly("ABORT TASK");
  }

  @Test
  void laterAcksDoNotVouchForALostFrame() {
    ScsiResult result = under(Fault.LOST, disk, 1, host.scsi(disk, READ)).await();

    assertThat(result.data()).isEqualTo(OLD);
    assertThat(frames.sentBy(disk))
        .contains("DATA: 1024 bytes at offset 1024, CHANGING DATA POINTER");
  }

  private void corruptFourFrames(Device sender, int first) {
    for (int frame = first; frame < first + 4; frame++) {
      cable.from(sender).flip(BitAddress.inFrame(frame).dword(3));
    }
  }

  @Test
  void aCommandFrameIsTriedFourTimes() {
    corruptFourFrames(host, 0);
    assertThatThrownBy(host.scsi(disk, READ)::await)
        .hasMessageContaining("NAK received for every try of the COMMAND frame");
    assertThat(ofType("COMMAND", frames.sentBy(host))).hasSize(4);
  }

  @Test
  void anXferRdyFrameIsTriedFourTimes() {
    corruptFourFrames(disk, 0);
    assertAborted(host.scsi(disk, WRITE).await(), Fault.CORRUPTED);
    assertThat(ofType("XFER_RDY", frames.sentBy(disk))).hasSize(4);
  }

  @Test
  void aResponseThatNeverArrivesEndsInTheCommandTimeout() {
    corruptFourFrames(disk, 3);
    assertThatThrownBy(host.scsi(disk, READ)::await).hasMessageEndingWith("no status within 30 s");
    assertThat(frames.functionsOf(host)).containsExactly("QUERY TASK");
  }

  @Test
  void theAnswerToAQueryDoesNotOvertakeARetransmittedResponse() {
    ScsiRequest testUnitReady = ScsiRequest.testUnitReady();
    cable.from(disk).flip(BitAddress.inPrimitive(Primitive.ACK, 0));
    cable.from(disk).flip(BitAddress.inFrame(0));
    cable.from(disk).flip(BitAddress.inFrame(1).dword(3));

    assertThat(host.scsi(disk, testUnitReady).await().isGood()).isTrue();
    assertThat(frames.functionsOf(host)).containsExactly("QUERY TASK");
    assertThat(ofType("COMMAND", frames.receivedBy(disk))).hasSize(1);
  }
}
