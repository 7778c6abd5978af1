package org.sassim.transport.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The bytes are those of the tables in SPC-4 and SBC-3. */
class NamedRequestsTest {
  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  private static ScsiRequest raw(String cdb, int dataIn, String dataOut) {
    return ScsiRequest.of(hex(cdb)).withDataIn(dataIn).withDataOut(hex(dataOut));
  }

  static Stream<Arguments> requests() {
    return Stream.of(
        Arguments.of(ScsiRequest.testUnitReady(), "00 00000000 00", 0, ""),
        Arguments.of(ScsiRequest.requestSense(), "03 00 0000 FC 00", 252, ""),
        Arguments.of(ScsiRequest.inquiry(), "12 00 00 0060 00", 96, ""),
        Arguments.of(ScsiRequest.vitalProductData(0x83), "12 01 83 4000 00", 16_384, ""),
        Arguments.of(ScsiRequest.reportLuns(), "A0 00 00 000000 00004000 00 00", 16_384, ""),
        Arguments.of(ScsiRequest.readCapacity10(), "25 00 00000000 0000 00 00", 8, ""),
        Arguments.of(ScsiRequest.readCapacity16(), "9E 10 0000000000000000 00000020 00 00", 32, ""),
        Arguments.of(
            ScsiRequest.read(0xFFFF_FFFFL, 0xFFFF, 4), "28 00 FFFFFFFF 00 FFFF 00", 262_140, ""),
        Arguments.of(
            ScsiRequest.read(1L << 32, 2, 520), "88 00 0000000100000000 00000002 00 00", 1_040, ""),
        Arguments.of(
            ScsiRequest.read(5, 0x1_0000, 4), "88 00 0000000000000005 00010000 00 00", 262_144, ""),
        Arguments.of(
            ScsiRequest.write(0x0102, hex("AABBCCDD"), 2),
            "2A 00 00000102 00 0002 00",
            0,
            "AABBCCDD"),
        Arguments.of(
            ScsiRequest.write(1L << 40, hex("AABB"), 2),
            "8A 00 0000010000000000 00000001 00 00",
            0,
            "AABB"),
        Arguments.of(ScsiRequest.synchronizeCache(), "35 00 00000000 00 0000 00", 0, ""),
        Arguments.of(ScsiRequest.startUnit(), "1B 00 00 00 01 00", 0, ""),
        Arguments.of(ScsiRequest.stopUnit(), "1B 00 00 00 00 00", 0, ""),
        Arguments.of(ScsiRequest.modeSense(0x19, 1), "5A 08 19 01 000000 4000 00", 16_384, ""),
        Arguments.of(
            ScsiRequest.modeSelect(hex("0A00")),
            "55 10 0000000000 000A 00",
            0,
            "0000000000000000 0A00"),
        Arguments.of(ScsiRequest.logSense(0x18, 0xFF), "4D 00 58 FF 00 0000 4000 00", 16_384, ""),
        Arguments.of(ScsiRequest.receiveDiagnosticResults(0x0A), "1C 01 0A 4000 00", 16_384, ""),
        Arguments.of(
            ScsiRequest.sendDiagnostic(hex("02000000")), "1D 10 00 0004 00", 0, "02000000"));
  }

  @ParameterizedTest
  @MethodSource("requests")
  void aNamedRequestEqualsItsBytes(ScsiRequest named, String cdb, int dataIn, String dataOut) {
    assertThat(named.cdb()).isEqualTo(hex(cdb));
    assertThat(named)
        .isEqualTo(raw(cdb, dataIn, dataOut))
        .hasSameHashCodeAs(raw(cdb, dataIn, dataOut));
  }

  @Test
  void everyPartCountsForEquality() {
    ScsiRequest plain = ScsiRequest.of(0xC0);
    Supplier<List<ScsiRequest>> variants =
        () ->
            List.of(
                plain,
                plain.withCdb(hex("C000")),
                plain.withLun(Lun.of(1)),
                plain.withAttribute(TaskAttribute.ORDERED),
                plain.withPriority(1),
                plain.withDataIn(512),
                plain.withDataOut(hex("01")),
                plain.withDataOut(hex("02")),
                plain.withFirstBurst(512),
                plain.withTlrControl(TlrControl.MODE_PAGE),
                plain.withTag(0),
                plain.withTimeout(Duration.ofSeconds(1)));
    assertThat(variants.get()).doesNotHaveDuplicates().isEqualTo(variants.get());
  }

  @Test
  void whatDoesNotFitIsNamed() {
    assertThatThrownBy(() -> ScsiRequest.read(-1, 1, 512))
        .hasMessageContaining("cannot be negative");
    assertThatThrownBy(() -> ScsiRequest.read(0, -1, 512)).hasMessageContaining("-1 blocks");
    assertThatThrownBy(() -> ScsiRequest.read(0, 1 << 23, 512))
        .hasMessageContaining("not 4294967296");
    assertThatThrownBy(() -> ScsiRequest.write(0, new byte[4], 0))
        .hasMessageContaining("block size");
    assertThatThrownBy(() -> ScsiRequest.write(0, new byte[513], 512))
        .hasMessageContaining("not whole blocks");
    assertThatThrownBy(() -> ScsiRequest.modeSense(0x40, 0))
        .hasMessageContaining("PAGE CODE must be from 0 to 63");
    assertThatThrownBy(() -> ScsiRequest.sendDiagnostic(new byte[65_536]))
        .hasMessageContaining("PARAMETER LIST LENGTH");
  }
}
