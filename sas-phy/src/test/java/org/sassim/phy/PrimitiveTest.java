package org.sassim.phy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrimitiveTest {
  @ParameterizedTest
  @CsvSource({
    "BC4A4A7B, ALIGN (0), SINGLE",
    "BC9B6718, AIP (WAITING ON CONNECTION), EXTENDED",
    "BC021867, BREAK, REDUNDANT",
    "BCE40281, BROADCAST (CHANGE), REDUNDANT",
    "BC021E9B, CLOSE (NORMAL), TRIPLE",
    "BCFDFDFD, OPEN_REJECT (NO DESTINATION), SINGLE",
    "BCFDF0E4, OPEN_REJECT (PATHWAY BLOCKED), SINGLE",
    "BC7E7E4A, TRAIN_DONE, REDUNDANT",
    "BC1E81E4, DONE (ACK/NAK TIMEOUT), SINGLE",
    "7CAAD5D5, SATA_HOLD, CONTINUED",
    "7C95F5F5, SATA_PMNAK, REPEATED"
  })
  void hasTheCodeNameAndSequenceOfTheStandard(
      String code, String name, Primitive.Sequence sequence) {
    Primitive primitive = Primitive.ofCode(HexFormat.fromHexDigits(code)).orElseThrow();

    assertThat(primitive).hasToString(name);
    assertThat(primitive.sequence()).isEqualTo(sequence);
  }

  @Test
  void seventyFivePrimitivesStartWithK285AndSeventeenWithK283() {
    assertThat(Primitive.values()).filteredOn(p -> p.code() >>> 24 == 0xBC).hasSize(75);
    assertThat(Primitive.values()).filteredOn(p -> p.code() >>> 24 == 0x7C).hasSize(17);
    assertThat(Primitive.values()).filteredOn(Primitive::isDeletable).hasSize(10);
  }
}
