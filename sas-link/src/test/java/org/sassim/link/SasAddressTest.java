package org.sassim.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class SasAddressTest {
  @ParameterizedTest
  @CsvFileSource(resources = "hashes.csv")
  void hashesAsAnnexEDoes(String address, String hash) {
    assertThat(SasAddress.of(HexFormat.fromHexDigitsToLong(address)).hashed())
        .isEqualTo(HexFormat.fromHexDigits(hash));
  }

  @Test
  void printsSixteenDigitsAndOrdersWithoutSign() {
    assertThat(SasAddress.of(0x100)).hasToString("0000000000000100");
    assertThat(SasAddress.of(-1)).isGreaterThan(SasAddress.of(0x5000000000000000L));
  }
}
