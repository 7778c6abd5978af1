package org.sassim.transport.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class ScsiValuesTest {
  @Test
  void fixedFormatSenseDataPointsAtAField() {
    assertThat(HexFormat.of().formatHex(Sense.invalidFieldInCdb(2, 5).bytes()))
        .isEqualTo("700005000000000a00000000240000cd0002");
    assertThat(HexFormat.of().formatHex(Sense.invalidFieldInParameterList(0x10C, 7).bytes()))
        .isEqualTo("700005000000000a000000002600008f010c");
  }

  @Test
  void informationBeyond32BitsIsLeftOut() {
    Sense sense = Sense.of(SenseKey.MEDIUM_ERROR, AdditionalSense.UNRECOVERED_READ_ERROR);
    assertThat(HexFormat.of().formatHex(sense.withInformation(0xFFFF_FFFEL).bytes()))
        .startsWith("f00003fffffffe0a");
    assertThat(sense.withInformation(7).information()).hasValue(7);
    assertThat(sense.withInformation(1L << 32).information()).isEmpty();
  }

  @Property(tries = 200)
  void anyBytesAreSenseData(@ForAll @Size(max = 20) byte[] bytes) {
    assertThat(Sense.of(bytes).toString()).isNotEmpty();
    assertThat(Sense.of(bytes).bytes()).isEqualTo(bytes);
  }

  @Test
  void lunsAbove255UseFlatSpaceAddressing() {
    assertThat(Lun.of(255).field()).isEqualTo(0x00FF_0000_0000_0000L);
    assertThat(Lun.of(256).field()).isEqualTo(0x4100_0000_0000_0000L);
    assertThat(Lun.of(16_383)).hasToString("LUN 16383");
    assertThat(new Lun(0xC101_0000_0000_0000L)).hasToString("LUN C101000000000000h");
    assertThatThrownBy(() -> Lun.of(16_384)).hasMessageContaining("0 to 16383");
  }

  @Test
  void aRequestIsNotChangedThroughItsArraysOrItsCopies() {
    byte[] data = {1, 2};
    ScsiRequest request = ScsiRequest.of(0x15, 0xFF).withDataOut(data);
    data[0] = 9;
    request.cdb()[0] = 9;
    assertThat(request.withLun(Lun.of(3))).hasToString("CDB 15 FF for LUN 3");
    assertThat(request).hasToString("CDB 15 FF");
    assertThat(request.dataOut().get(0)).isEqualTo((byte) 1);
  }

  @Test
  void whatNoFrameCanCarryIsRefused() {
    assertThatThrownBy(() -> ScsiRequest.of(new byte[269])).hasMessageContaining("1 to 268 bytes");
    assertThatThrownBy(() -> ScsiRequest.of(0x12, 256)).hasMessageContaining("byte 1 of the CDB");
    assertThatThrownBy(() -> ScsiRequest.of(0).withTag(0x10000)).hasMessageContaining("0 to 65535");
  }
}
