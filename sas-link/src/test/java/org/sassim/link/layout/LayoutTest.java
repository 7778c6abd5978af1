package org.sassim.link.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigInteger;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class LayoutTest {
  private final Layout layout = new Layout("SAMPLE", 20);
  private final Flag initiator = layout.bit("INITIATOR PORT", 0, 7);
  private final Field protocol = layout.bits("PROTOCOL", 0, 6, 4, Formats.names("SMP", "SSP"));
  private final Field tag = layout.bytes("TAG", 2, 3);
  private final Field address = layout.address("ADDRESS", 4);
  private final Text vendor = layout.text("VENDOR", 12, 15);
  private final ByteString key = layout.byteString("KEY", 16, 19);

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  @Test
  void writingIntoADirtyBufferLeavesReservedBitsAlone() {
    byte[] bytes = hex("FF".repeat(21));
    initiator.set(bytes, 1, false);
    protocol.set(bytes, 1, 1);
    tag.set(bytes, 1, 0x1234);
    address.set(bytes, 1, 0x8001020304050607L);
    vendor.set(bytes, 1, "AB");
    key.set(bytes, 1, hex("0102"));
    assertThat(bytes).isEqualTo(hex("FF 1FFF1234 8001020304050607 41422020 01020000"));
  }

  @Test
  void bytesPrintAsNamedFields() {
    assertThat(layout.describe(hex("9000FFFE 5001020304050607 410A4220 01020304")))
        .isEqualTo(
            "SAMPLE {INITIATOR PORT: 1, PROTOCOL: SSP, TAG: 65534, ADDRESS: 5001020304050607,"
                + " VENDOR: \"A.B\", KEY: 01 02 03 04}");
  }

  @Test
  void aShortFramePrintsWhatItHoldsAndReadsAsZeroBeyond() {
    byte[] bytes = hex("700012");
    assertThat(layout.describe(bytes)).isEqualTo("SAMPLE {INITIATOR PORT: 0, PROTOCOL: 07h}");
    assertThat(tag.getOrZero(bytes)).isZero();
    assertThat(vendor.getOrEmpty(bytes)).isEmpty();
    assertThat(key.get(bytes)).isEqualTo(new byte[4]);
    assertThat(initiator.getOrZero(new byte[0])).isFalse();
  }

  @Test
  void aValueThatDoesNotFitIsRefusedByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> protocol.set(layout.allocate(), 8))
        .withMessage("PROTOCOL must be from 0 to 7, but is 8");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tag.set(layout.allocate(), -1))
        .withMessageContaining("TAG");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> vendor.set(layout.allocate(), "ABCDE"))
        .withMessageContaining("VENDOR");
  }

  @Test
  void fieldsMayNeitherOverlapNorLeaveTheLayout() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> layout.bits("RATE", 0, 4, 0))
        .withMessage("RATE overlaps PROTOCOL in SAMPLE");
    assertThatIllegalArgumentException().isThrownBy(() -> layout.oneByte("LATE", 20));
  }

  @Property
  void aFieldIsItsBitsOfOneBigEndianNumber(
      @ForAll @Size(8) byte[] bytes,
      @ForAll @IntRange(max = 63) int from,
      @ForAll @IntRange(max = 63) int to,
      @ForAll long bits) {
    int low = 63 - Math.max(from, to);
    int width = Math.abs(from - to) + 1;
    Field field = new Field("F", Math.min(from, to), width, Formats.decimal());
    long value = bits >>> (64 - width);
    BigInteger expected = new BigInteger(1, bytes);
    for (int i = 0; i < width; i++) {
      expected = ((value >> i) & 1) == 1 ? expected.setBit(low + i) : expected.clearBit(low + i);
    }
    byte[] written = bytes.clone();
    field.set(written, value);
    assertThat(new BigInteger(1, written)).isEqualTo(expected);
    assertThat(field.getLong(written)).isEqualTo(value);
  }

  @Test
  void aLowFirstFieldBeginsWithItsLowestByte() {
    Layout fis = new Layout("FIS", 6).including(new Layout("HEADER", 1));
    LowFirstField count = fis.lowFirst("COUNT", 2, 4);
    byte[] bytes = hex("EEEEEEEEEEEE");

    count.set(bytes, 0x7F8001C3L);

    assertThat(bytes).isEqualTo(hex("EEEE C30180 EE"));
    assertThat(count.get(bytes)).isEqualTo(0x8001C3);
    assertThat(fis.describe(hex("FF 0000 010100"), 1, 5)).isEqualTo("FIS {COUNT: 257}");
    assertThat(fis.describe(hex("FF 0000 0101"), 1, 5)).isEqualTo("FIS {}");
  }

  @Test
  void aSharedHeaderTakesItsPlaceInWireOrder() {
    Layout header = new Layout("HEADER", 1);
    header.oneByte("TYPE", 0, Formats.hex(2));
    Layout frame = new Layout("FRAME", 3);
    frame.oneByte("LAST", 2);
    frame.including(header).bits("MIDDLE", 1, 7, 4);

    assertThat(frame.describe(hex("4A3007"))).isEqualTo("FRAME {TYPE: 4Ah, MIDDLE: 3, LAST: 7}");
    assertThat(frame.elements())
        .extracting(Element::name)
        .containsExactly("TYPE", "MIDDLE", "LAST");
  }

  @Test
  void aMaskHasTheBitsOfItsFields() {
    byte[] mask = new byte[4];

    protocol.setAllBits(mask);
    tag.setAllBits(mask);

    assertThat(mask).isEqualTo(hex("7000FFFF"));
  }
}
