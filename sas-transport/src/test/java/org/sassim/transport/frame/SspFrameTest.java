package org.sassim.transport.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.sassim.link.SasAddress;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;

/** The bytes are those of tables 163 to 173, and the hashes those of annex E. */
class SspFrameTest {
  private static final SasAddress HOST = SasAddress.of(0x500107534F0CFC88L);
  private static final SasAddress DISK = SasAddress.of(0x50010B92B3CBF639L);

  private static SspFrame frame(String hex) {
    return SspFrame.of(HexFormat.of().parseHex(hex.replace(" ", "")));
  }

  @Test
  void aCommandFrame() {
    SspFrame command =
        frame(
            "06B5DF59 00D0B992 00001000 00000000 1234FFFF 00000000"
                + "00030000 00000000 00AA0004 7F010203 04050607 08090A0B 0C0D0E0F 10000000");
    byte[] cdb = HexFormat.of().parseHex("7F0102030405060708090A0B0C0D0E0F10");
    ScsiRequest request =
        ScsiRequest.of(cdb)
            .withLun(Lun.of(3))
            .withAttribute(TaskAttribute.ORDERED)
            .withPriority(5)
            .withTlrControl(TlrControl.DISABLE)
            .withFirstBurst(512)
            .withDataOut(new byte[4]);

    assertThat(SspFrame.command(0x1234, request).withAddresses(HOST, DISK)).isEqualTo(command);
    assertThat(command.type()).isEqualTo(SspFrame.Type.COMMAND);
    assertThat(command.isWellFormed()).isTrue();
    assertThat(List.of(command.hashedSource(), command.hashedDestination(), command.tag()))
        .containsExactly(0xD0B992, 0xB5DF59, 0x1234);
    assertThat(command.tlrControl()).isEqualTo(TlrControl.DISABLE);
    assertThat(command.lun()).isEqualTo(Lun.of(3));
    assertThat(command.attribute()).contains(TaskAttribute.ORDERED);
    assertThat(command.priority()).isEqualTo(5);
    assertThat(command.enablesFirstBurst()).isTrue();
    assertThat(command.cdb()).isEqualTo(Arrays.copyOf(cdb, 20));
  }

  @Test
  void aTaskFrame() {
    SspFrame task =
        frame(
            "16000000 00000000 00000200 00000000 0007FFFF 00000000"
                + "00010000 00000000 00008000 ABCD0000 00000000 00000000 00000000");

    assertThat(
            SspFrame.task(7, TaskFunction.QUERY_TASK, Lun.of(1), 0xABCD)
                .with(SspFrame.RetryBit.RETRANSMIT))
        .isEqualTo(task);
    assertThat(task.function()).contains(TaskFunction.QUERY_TASK);
    assertThat(task.tagToManage()).isEqualTo(0xABCD);
    assertThat(task.lun()).isEqualTo(Lun.of(1));
    assertThat(Stream.of(SspFrame.RetryBit.values()).filter(task::has))
        .containsExactly(SspFrame.RetryBit.RETRANSMIT);
  }

  @Test
  void anXferRdyFrame() {
    SspFrame ready =
        frame("05000000 00000000 00000400 00000000 00070102 00000000 00000800 00010000 00000000");

    assertThat(
            SspFrame.xferRdy(7, 2048, 65_536)
                .withTransferTag(0x102)
                .with(SspFrame.RetryBit.RETRY_DATA_FRAMES))
        .isEqualTo(ready);
    assertThat(List.of(ready.transferTag(), ready.requestedOffset(), ready.writeDataLength()))
        .containsExactly(0x102, 2048, 65_536);
  }

  @Test
  void theLastDataFrameHasFillBytes() {
    byte[] data = new byte[1025];
    data[1024] = 0x5A;
    SspFrame last = frame("01000000 00000000 00000103 00000000 0007FFFF 00000600 5A000000");

    List<SspFrame> frames = SspFrame.data(7, 512, data);

    assertThat(frames).hasSize(2);
    assertThat(frames.get(0).bytes()).hasSize(1048);
    assertThat(frames.get(1).with(SspFrame.RetryBit.CHANGING_DATA_POINTER)).isEqualTo(last);
    assertThat(last.dataOffset()).isEqualTo(1536);
    assertThat(last.informationUnit()).containsExactly(0x5A);
    assertThat(SspFrame.data(7, 0, new byte[0])).isEmpty();
  }

  @Test
  void aResponseFrameWithSenseData() {
    SspFrame response =
        frame(
            "07000000 00000000 00000002 00000000 0007FFFF 00000000"
                + "00000000 00000000 40010202 00000000 00000012 00000000"
                + "70000500 0000000A 00000000 20000000 00000000");
    Sense sense = Sense.of(SenseKey.ILLEGAL_REQUEST, 0x2000);

    assertThat(SspFrame.response(7, ScsiStatus.CHECK_CONDITION, sense).withStatusQualifier(0x4001))
        .isEqualTo(response);
    assertThat(response.status()).contains(ScsiStatus.CHECK_CONDITION);
    assertThat(response.statusQualifier()).isEqualTo(0x4001);
    assertThat(response.sense()).isEqualTo(sense);
    assertThat(response.responseData()).isEmpty();
  }

  @Test
  void aResponseFrameWithResponseData() {
    SspFrame response =
        frame(
            "07000000 00000000 00000000 00000000 0007FFFF 00000000"
                + "00000000 00000000 00000100 00000000 00000000 00000004 06290108");
    TaskResponse answer = new TaskResponse(ResponseCode.FUNCTION_SUCCEEDED, 0x062901);

    assertThat(SspFrame.response(7, answer)).isEqualTo(response);
    assertThat(response.responseData()).contains(answer);
    assertThat(response.status()).isEmpty();
    assertThat(response.sense()).isEqualTo(Sense.NONE);
  }

  @Test
  void misuseIsNamed() {
    SspFrame cutShort = frame("06000000 00000000 00000000 00000000 0007FFFF 00000000 00000000");

    assertThat(cutShort.isWellFormed()).isFalse();
    assertThatIllegalStateException()
        .isThrownBy(cutShort::cdb)
        .withMessageContaining("COMMAND tag 7: 4 bytes is no whole COMMAND frame");
    assertThatIllegalStateException().isThrownBy(SspFrame.xferRdy(1, 0, 4)::sense);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SspFrame.of(new byte[20]))
        .withMessageContaining("24 to 1048 bytes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SspFrame.xferRdy(65_536, 0, 4))
        .withMessageContaining("TAG must be from 0 to 65535");
  }

  @Property
  void anyFrameKeepsItsBytesAndAWellFormedOneCanBeRead(
      @ForAll @Size(80) byte[] noise,
      @ForAll @IntRange(min = 6, max = 20) int dwords,
      @ForAll @IntRange(max = 5) int kind,
      @ForAll boolean filled) {
    byte[] bytes = Arrays.copyOf(noise, 4 * dwords);
    bytes[0] = new byte[] {0x01, 0x05, 0x06, 0x07, 0x16, (byte) 0xF0}[kind];
    bytes[11] = filled ? bytes[11] : 0;
    SspFrame frame = SspFrame.of(bytes);

    assertThat(frame.bytes()).isEqualTo(bytes);
    assertThat(frame.type()).isEqualTo(SspFrame.Type.values()[kind]);
    assertThat(frame.toString()).contains(" tag " + frame.tag());
    if (frame.isWellFormed()) {
      List<Object> fields =
          switch (frame.type()) {
            case DATA -> List.of(frame.informationUnit()[0]);
            case XFER_RDY -> List.of(frame.requestedOffset(), frame.writeDataLength());
            case COMMAND -> List.of(frame.lun(), frame.cdb(), frame.attribute());
            case RESPONSE -> List.of(frame.status(), frame.sense(), frame.responseData());
            case TASK -> List.of(frame.lun(), frame.function(), frame.tagToManage());
            case OTHER -> List.of();
          };
      assertThat(fields).isNotEmpty();
    }
  }
}
