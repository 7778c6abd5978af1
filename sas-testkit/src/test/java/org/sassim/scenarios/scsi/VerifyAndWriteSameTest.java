package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.codes;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.scsi.Media;
import org.sassim.scenarios.Checked;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.Sense;

@Checked
class VerifyAndWriteSameTest {
  private final DiskRig rig = ready();

  private static byte[] random(int blocks) {
    byte[] data = new byte[blocks * 512];
    new Random(blocks).nextBytes(data);
    return data;
  }

  @Test
  void aMiscompareNamesTheFirstUnequalByte() {
    byte[] data = random(600);
    rig.disk.medium().write(8, data);
    ScsiRequest verify = cdb("AF 02 00000008 00000258 0000");
    assertThat(rig.run(verify.withDataOut(data))).isEqualTo("GOOD");
    data[300_001] ^= 1;
    Sense sense = rig.send(verify.withDataOut(data)).await().sense();
    assertThat(codes(sense)).isEqualTo("0E/1D/00");
    assertThat(sense.information()).hasValue(300_001);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void verifyFindsABadBlock(int options) {
    rig.disk.damageBlock(11);
    ScsiRequest verify = cdb("2F %02X 00000008 00 0008 00".formatted(options));
    Sense sense = rig.send(verify.withDataOut(new byte[options * 2048])).await().sense();
    assertThat(codes(sense)).isEqualTo("03/11/00");
    assertThat(sense.information()).hasValue(11);
  }

  @Test
  void writeSameFillsItsRangeAndNoMore() {
    byte[] pattern = random(1);
    assertThat(rig.run(cdb("41 00 00000001 00 0401 00").withDataOut(pattern))).isEqualTo("GOOD");
    assertThat(LongStream.rangeClosed(1, 0x401).mapToObj(at -> rig.disk.medium().read(at, 1)))
        .containsOnly(pattern);
    assertThat(List.of(rig.disk.medium().read(0, 1), rig.disk.medium().read(0x402, 1)))
        .containsOnly(new byte[512]);
  }

  @Test
  void writeSameKeepsToTheBlockLimitsPage() {
    byte[] limits = rig.data("12 01 B0 0040 00");
    assertThat(limits).hasSize(64).startsWith(hex("00 B0 003C 01"));
    long most = ByteBuffer.wrap(limits).getLong(36);
    ScsiRequest tooLong = cdb("93 00 0000000000000000 %08X 0000".formatted(most + 1));
    assertThat(rig.run(tooLong)).isEqualTo("05/24/00");
    assertThat(rig.run("93 00 0000000000000000 00000000 0000")).isEqualTo("05/24/00");
    assertThat(rig.run("93 08 0000000000000000 00000001 0000")).as("UNMAP").isEqualTo("05/24/00");
  }

  @Test
  void pageB1TellsTheMedia() {
    assertThat(rig.data("12 01 B1 0006 00")).isEqualTo(hex("00 B1 003C 0000"));
    assertThat(ready(options -> options.media(Media.SSD)).data("12 01 B1 0006 00"))
        .endsWith(hex("0001"));
    assertThat(ready(options -> options.media(Media.HDD_7200)).data("12 01 B1 0006 00"))
        .endsWith(hex("1C20"));
  }

  @ParameterizedTest
  @CsvSource({"2A, false", "2E, true", "41, true"})
  void onlyAPlainWriteStaysInTheCache(String code, boolean outlastsThePower) {
    DiskRig cached = ready(options -> options.media(Media.HDD_7200).writeCache(1 << 20));
    byte[] data = random(1);
    assertThat(cached.run(cdb(code + "00 00000005 00 0001 00").withDataOut(data)))
        .isEqualTo("GOOD");
    cached.powerCycle();
    assertThat(cached.disk.medium().read(5, 1)).isEqualTo(outlastsThePower ? data : new byte[512]);
  }

  @Test
  void aVerifyWaitsForTheWriteBeforeIt() {
    DiskRig slow = ready(options -> options.mediaLatency(Duration.ofMillis(1)));
    byte[] data = random(1);
    slow.send(cdb("41 00 00000000 00 0008 00").withDataOut(data));
    assertThat(slow.run(cdb("2F 02 00000007 00 0001 00").withDataOut(data))).isEqualTo("GOOD");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2E 00 00000000 00 0001 00",
        "41 00 00000000 00 0001 00",
        "04",
        "07",
        "AA 00 00000000 00000001"
      })
  void writeProtectionStopsEveryWayToWrite(String command) {
    assertThat(rig.select("0A0A 0000 08 00000000000000")).isEqualTo("GOOD");
    assertThat(rig.run(command)).isEqualTo("07/27/02");
  }
}
