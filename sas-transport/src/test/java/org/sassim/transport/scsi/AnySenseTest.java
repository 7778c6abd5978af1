package org.sassim.transport.scsi;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class AnySenseTest {
  /** Random first bytes would seldom name a format, and then nothing else is read. */
  @Property(tries = 300)
  void anyBytesInEitherFormatRead(
      @ForAll @IntRange(min = 0x70, max = 0x73) int format,
      @ForAll boolean valid,
      @ForAll @Size(min = 1, max = 40) byte[] bytes) {
    bytes[0] = (byte) (format | (valid ? 0x80 : 0));
    int keyAt = format < 0x72 ? 2 : 1;
    Sense sense = Sense.of(bytes);

    assertThat(sense.key().code()).isEqualTo(keyAt < bytes.length ? bytes[keyAt] & 0xF : 0);
    assertThat(sense.toString()).startsWith(sense.key().toString());
    assertThat(sense.information().orElse(0)).isBetween(0L, 0xFFFF_FFFFL);
  }
}
