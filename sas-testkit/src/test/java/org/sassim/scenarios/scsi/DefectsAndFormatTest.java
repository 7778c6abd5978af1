package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.codes;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import com.google.common.primitives.Bytes;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.scsi.Media;
import org.sassim.scenarios.Checked;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.Sense;

@Checked
class DefectsAndFormatTest {
  private static final byte[] DATA = hex("5A".repeat(512));

  private final DiskRig rig = ready(options -> options.badBlocks(3, 9));

  /** It streams its 4 GB in ten seconds. */
  private static DiskRig flash() {
    return ready(options -> options.media(Media.SSD).capacity(4_000_000_000L));
  }

  private void assertGrown(String addresses) {
    assertThat(rig.data("37 00 08 00000000 0100 00"))
        .isEqualTo(hex("00 08 %04X %s".formatted(hex(addresses).length, addresses)));
  }

  @Test
  void aWriteReassignsABadBlock() {
    assertGrown("");
    rig.host.write(rig.disk, 0, new byte[16 * 512]).await();
    assertGrown("00000003 00000009");
    assertThat(rig.data("37 00 10 00000000 0100 00")).as("primary").isEqualTo(hex("00 10 0000"));
    assertThat(rig.data("B7 0B 00000001 00000100 0000"))
        .isEqualTo(hex("00 0B 0000 00000008 0000000000000009"));
  }

  @Test
  void withoutAwreAWriteEndsAtABadBlock() {
    assertThat(rig.select("010A 40 000000000000000000")).isEqualTo("GOOD");
    ScsiRequest write = cdb("2A 00 00000002 00 0002 00").withDataOut(Bytes.concat(DATA, DATA));
    Sense sense = rig.send(write).await().sense();
    assertThat(codes(sense)).isEqualTo("03/0C/00");
    assertThat(sense.information()).hasValue(3);
    assertThat(rig.disk.medium().read(2, 1)).isEqualTo(DATA);
    assertGrown("");
    assertThat(rig.run("07", "0000 0004 00000003")).isEqualTo("GOOD");
    assertThat(rig.run(write)).isEqualTo("GOOD");
  }

  @Test
  void reassignKeepsWhatCanBeRead() {
    rig.disk.medium().write(4, Bytes.concat(DATA, DATA));
    rig.disk.damageBlock(5);
    assertThat(rig.run("07 03", "00000010 0000000000000004 0000000000000005")).isEqualTo("GOOD");
    assertThat(rig.host.read(rig.disk, 4, 2).await()).isEqualTo(Bytes.concat(DATA, new byte[512]));
    rig.powerCycle();
    assertGrown("00000004 00000005");
  }

  @Test
  void aBadListReassignsNothing() {
    assertThat(rig.run("07", "0000 0008 00000003 FFFFFFFF")).isEqualTo("05/21/00");
    assertThat(rig.run("07", "0000 0006 00000003 0000")).isEqualTo("05/26/00");
    assertGrown("");
  }

  @Test
  void anAddressBeyondTheAskedFormatComesInTheLongOne() {
    DiskRig large = ready(options -> options.capacity(1L << 42));
    large.run("07 02", "0000 0008 0000000100000000");
    assertThat(large.data("37 00 08 00000000 0100 00"))
        .isEqualTo(hex("000B 0008 0000000100000000"));
    assertThat(large.run("37 00 09 00000000 0100 00")).isEqualTo("05/24/00");
  }

  @Test
  void aFormatErasesAndCertifies() {
    rig.disk.medium().write(0, DATA);
    assertThat(rig.run("04")).isEqualTo("GOOD");
    assertThat(rig.host.read(rig.disk, 0, 16).await()).containsOnly(0);
    assertGrown("00000003 00000009");
    assertThat(rig.run("04 10", "0000 0004 00000020")).isEqualTo("GOOD");
    assertGrown("00000003 00000009 00000020");
    assertThat(rig.run("04 38", "0000 0000 00000004 00000021")).as("CMPLST").isEqualTo("GOOD");
    assertGrown("00000021");
  }

  @Test
  void withoutCertificationBadBlocksStay() {
    assertThat(rig.run("04 10", "00A0 0000")).isEqualTo("GOOD");
    assertThat(rig.run(cdb("08 000003 01 00").withDataIn(512))).isEqualTo("03/11/00");
  }

  @ParameterizedTest
  @CsvSource({
    "04 80, '', 05/24/00",
    "04 03, '', 05/24/00",
    "04 15, 0000 0008 0000000000000000, 05/24/00",
    "04 10, 0100 0000, 05/26/00",
    "04 10, 0020 0000, 05/26/00",
    "04 10, 0088 0000, 05/26/00",
    "04 10, 0000 0004 FFFFFFFF, 05/26/00"
  })
  void aRefusedFormatErasesNothing(String command, String list, String refusal) {
    rig.disk.medium().write(0, DATA);
    assertThat(rig.run(command, list)).isEqualTo(refusal);
    assertThat(rig.host.read(rig.disk, 0, 1).await()).isEqualTo(DATA);
  }

  @Test
  void aFormatTakesTheTimeOfItsMediaAndTellsItsProgress() {
    DiskRig flash = flash();
    assertThat(flash.run("04 10", "0002 0000")).isEqualTo("GOOD");
    flash.domain.runFor(Duration.ofMillis(2_500));
    assertThat(flash.runOther(cdb("1A 00 0A 00 00 00"))).isEqualTo("02/04/04");
    assertThat(flash.runOther(cdb("12"))).isEqualTo("GOOD");
    assertThat(flash.condition().bytes()).endsWith(hex("0404 00 80 4000"));
    flash.domain.runFor(Duration.ofMillis(7_500));
    assertThat(flash.run(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void anInterruptedFormatMustBeRepeated() {
    DiskRig flash = flash();
    flash.run("04 10", "0002 0000");
    flash.powerCycle();
    assertThat(flash.run(TEST_UNIT_READY)).isEqualTo("02/31/00");
    assertThat(flash.run(cdb("08 000000 01 00").withDataIn(512))).isEqualTo("02/31/00");
    assertThat(flash.run("04")).isEqualTo("GOOD");
    assertThat(flash.run(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void whatTheCacheHeldDoesNotComeBackAfterAFormat() {
    DiskRig cached = ready(options -> options.writeCache(1 << 20));
    cached.disk.medium().write(0, DATA);
    cached.host.write(cached.disk, 0, hex("11".repeat(512))).await();
    cached.run("04");
    cached.powerCycle();
    assertThat(cached.disk.medium().read(0, 1)).containsOnly(0);
  }
}
