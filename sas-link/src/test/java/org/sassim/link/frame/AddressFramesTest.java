package org.sassim.link.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.link.DeviceType;
import org.sassim.link.EndDeviceRig;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Ticks;

class AddressFramesTest {
  private static final SasAddress LOW = SasAddress.of(0x5000000000000001L);
  private static final SasAddress HIGH = SasAddress.of(0x5000000000000002L);

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }

  @Test
  void identifyHasTheLayoutOfTable132() {
    byte[] bytes = hex("10 03 0A 04 5000000000000002 5000000000000001 07 01 000000000000");
    IdentifyFrame frame =
        IdentifyFrame.of(
                DeviceType.END_DEVICE,
                Set.of(Protocol.SSP, Protocol.SMP),
                Set.of(Protocol.STP),
                HIGH,
                LOW,
                7)
            .withReason(ResetReason.LINK_RESET);

    assertThat(frame.encode()).isEqualTo(bytes);
    assertThat(IdentifyFrame.decode(bytes)).isEqualTo(frame);
  }

  @Test
  void reservedCodesAndZoningBitsOfIdentifySurvive() {
    byte[] bytes = hex("70 0F 00 00 0000000000000000 5000000000000001 FE 06 000000000000");
    IdentifyFrame frame = IdentifyFrame.decode(bytes);

    assertThat(frame.insideZpsdsPersistent() && frame.requestedInsideZpsds()).isTrue();
    assertThat(frame.encode()).isEqualTo(bytes);
  }

  @Test
  void openHasTheLayoutOfTable135() {
    byte[] bytes = hex("91 2A 1234 5000000000000002 5000000000000001 80 05 8001 DEADBEEF");
    OpenFrame frame =
        new OpenFrame(true, 1, 2, 0xA, 0x1234, HIGH, LOW, 0x80, 5, 0x8001, 0xDEADBEEFL);

    assertThat(frame.encode()).isEqualTo(bytes);
    assertThat(OpenFrame.decode(bytes)).isEqualTo(frame);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0001",
    "32767, 7FFF",
    "32768, 8000",
    "33767, 8000",
    "33768, 8001",
    "99999999, FFFF"
  })
  void waitTimeFollowsTable139(long micros, String code) {
    OpenFrame open = OpenFrame.of(true, Protocol.SSP, LinkRate.G3, HIGH, LOW);

    assertThat(open.afterWaiting(micros * Ticks.MICROSECOND).arbitrationWaitTime())
        .isEqualTo(HexFormat.fromHexDigits(code));
  }

  @Test
  void theLongerWaitWinsAndThenTheHigherAddress() {
    OpenFrame fromLow = OpenFrame.of(true, Protocol.SSP, LinkRate.G3, HIGH, LOW);
    OpenFrame fromHigh = OpenFrame.of(true, Protocol.SSP, LinkRate.G3, LOW, HIGH);

    assertThat(fromHigh.outranks(fromLow)).isTrue();
    assertThat(fromHigh.outranks(fromLow.afterWaiting(Ticks.MICROSECOND))).isFalse();
  }

  /** Table 139: from 8000h on, the field counts milliseconds. */
  @Test
  void aCoarseWaitTimeRunsOnInMilliseconds() {
    OpenFrame open =
        EndDeviceRig.toPeer(Protocol.SSP).afterWaiting((32_768 + 5_000) * Ticks.MICROSECOND);

    assertThat(open.afterWaiting(2 * Ticks.MILLISECOND).arbitrationWaitTime()).isEqualTo(0x8007);
  }

  @Test
  void theFieldsThatPortsAndExpandersSetHaveTheirPlacesInTable135() {
    byte[] frame =
        EndDeviceRig.toPeer(Protocol.SSP)
            .withInitiatorConnectionTag(0x1234)
            .withSourceZoneGroup(0x56)
            .withPathwayBlockedCount(300)
            .encode();

    assertThat(new byte[] {frame[2], frame[3], frame[20], frame[21]})
        .containsExactly(0x12, 0x34, 0x56, 0xFF);
  }
}
