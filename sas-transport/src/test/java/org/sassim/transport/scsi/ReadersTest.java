package org.sassim.transport.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes are those of the tables in SPC-4 and SBC-3. */
class ReadersTest {
  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  private static CdbFields cdb(String digits) {
    return CdbFields.of(hex(digits));
  }

  @ParameterizedTest
  @CsvSource({
    "08 1F FFFE 00 00, true, false, 0x1FFFFE, 256",
    "0A 01 0203 04 00, false, true, 0x010203, 4",
    "28 08 01020304 00 0506 00, true, false, 0x01020304, 0x0506",
    "2A 00 FFFFFFFF 00 0000 00, false, true, 0xFFFFFFFF, 0",
    "A8 00 01020304 05060708 00 00, true, false, 0x01020304, 0x05060708",
    "AA 00 01020304 00000001 00 00, false, true, 0x01020304, 1",
    "88 00 0102030405060708 FFFFFFFF 00 00, true, false, 0x0102030405060708, 0xFFFFFFFF",
    "8A 00 0000000000000009 00000002 00 00, false, true, 9, 2",
    "35 00 00000009 00 0002 00, false, false, 9, 2"
  })
  void aBlockCommandNamesItsRange(
      String bytes, boolean read, boolean write, long lba, long blocks) {
    assertThat(cdb(bytes))
        .returns(read, CdbFields::isRead)
        .returns(write, CdbFields::isWrite)
        .returns(lba, CdbFields::logicalBlockAddress)
        .returns(blocks, CdbFields::blocks);
  }

  @ParameterizedTest
  @CsvSource({
    "03 00 0000 FC 00, 252, -1",
    "12 00 00 0124 00, 0x124, -1",
    "12 01 83 0124 00, 0x124, 0x83",
    "1A 00 99 00 40 00, 0x40, 0x19",
    "5A 00 3F FF 000000 0102 00, 0x102, 0x3F",
    "4D 00 58 00 00 0000 0102 00, 0x102, 0x18",
    "1C 01 0A 0102 00, 0x102, 0x0A",
    "1C 00 0A 0102 00, 0x102, -1",
    "9E 10 0000000000000000 00000020 00 00, 32, -1",
    "A0 00 00 000000 FFFFFFFF 00 00, 0x7FFFFFFF, -1"
  })
  void aQuestionNamesItsRoomAndPage(String bytes, int allocation, int page) {
    assertThat(cdb(bytes).allocationLength()).isEqualTo(allocation);
    assertThat(cdb(bytes).pageCode().orElse(-1)).isEqualTo(page);
  }

  @ParameterizedTest
  @CsvSource({
    "15 10 0000 18 00, 0x18",
    "55 10 0000000000 0118 00, 0x118",
    "4C 00 40 00 000000 0118 00, 0x118",
    "1D 10 00 0118 00, 0x118"
  })
  void aParameterListHasALength(String bytes, int length) {
    assertThat(cdb(bytes).parameterListLength()).isEqualTo(length);
  }

  @Test
  void aMissingFieldIsNamed() {
    assertThatThrownBy(cdb("28 00 00000040 00 0008 00")::allocationLength)
        .hasMessage("no ALLOCATION LENGTH is known in the CDB of READ (10) of 8 blocks at 64");
    assertThatThrownBy(cdb("C0")::blocks).hasMessageContaining("command C0h");
    assertThatThrownBy(cdb("9E 12")::allocationLength)
        .hasMessageContaining("SERVICE ACTION IN (16)");
  }

  @Property(tries = 300)
  void anyCdbCanBePrinted(@ForAll @Size(min = 1, max = 20) byte[] bytes) {
    assertThat(CdbFields.of(bytes).toString()).isNotEmpty();
    assertThat(CdbFields.of(bytes).operationCode()).isEqualTo(bytes[0] & 0xFF);
  }

  @Test
  void capacityIsReadInBothForms() {
    assertThat(ReadCapacityData.of(hex("3A38602F 00000200")))
        .returns(976_773_168L, ReadCapacityData::blocks)
        .returns(512, ReadCapacityData::blockSize)
        .returns(false, ReadCapacityData::needsLongForm);
    assertThat(ReadCapacityData.of(hex("FFFFFFFF 00000200")).needsLongForm()).isTrue();
    assertThat(ReadCapacityData.of(hex("00000000FFFFFFFF 00001000")))
        .returns(1L << 32, ReadCapacityData::blocks)
        .returns(4_096, ReadCapacityData::blockSize)
        .returns(false, ReadCapacityData::needsLongForm);
    assertThatThrownBy(() -> ReadCapacityData.of(new byte[0])).hasMessageContaining("not 0");
  }

  @Test
  void capacityIsAnsweredInTheFormThatWasAskedFor() {
    assertThat(ReadCapacityData.replyTo(hex("25"), 100, 520)).isEqualTo(hex("00000063 00000208"));
    assertThat(ReadCapacityData.replyTo(hex("25"), 1L << 33, 512))
        .isEqualTo(hex("FFFFFFFF 00000200"));
    assertThat(
            ReadCapacityData.replyTo(hex("9E 10 0000000000000000 0000000C 00 00"), 1L << 33, 512))
        .isEqualTo(hex("00000001FFFFFFFF 00000200"));
    assertThatThrownBy(() -> ReadCapacityData.replyTo(hex("12"), 1, 512))
        .hasMessage("INQUIRY is no READ CAPACITY");
  }

  @Test
  void inquiryDataIsReadAsFarAsItGoes() {
    byte[] data =
        Bytes.concat(
            hex("0D 00 06 02 1F 00 40 02"),
            "ACME    SHELF 24        0102".getBytes(StandardCharsets.US_ASCII));
    assertThat(StandardInquiryData.of(data)).hasToString("ACME SHELF 24 0102, device type 0Dh");
    assertThat(StandardInquiryData.of(Arrays.copyOf(data, 20)))
        .returns("ACME", StandardInquiryData::vendor)
        .returns("", StandardInquiryData::product);
    assertThat(StandardInquiryData.of(hex("7F")).isPresent()).isFalse();
  }
}
