package org.sassim.link.stp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SataCrcTest {
  /** The example frame of Serial ATA's annex A, with the CRC after each of its dwords. */
  @Test
  void theExampleFrameHasThePublishedValues() {
    byte[] frame = HexFormat.of().parseHex("27803000674523e1000000000200000000000000ffffffff");

    assertThat(IntStream.rangeClosed(1, 5).map(dwords -> SataCrc.of(frame, dwords)))
        .containsExactly(0x11E353FD, 0x0F656DA7, 0x3D14369C, 0x92D0D681, 0x319FFF6F);
    assertThat(SataCrc.isGood(frame, 6)).isFalse();
    SataCrc.append(frame, 5);
    assertThat(HexFormat.of().formatHex(frame, 20, 24)).isEqualTo("6fff9f31");
    assertThat(SataCrc.isGood(frame, 6)).isTrue();
  }
}
