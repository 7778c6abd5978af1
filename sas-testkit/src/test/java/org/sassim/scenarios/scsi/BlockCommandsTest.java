package org.sassim.scenarios.scsi;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import java.time.Duration;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.transport.scsi.ScsiResult;

@Checked
class BlockCommandsTest {
  @Test
  void firstCommandReportsPowerOnButInquiryPassesIt() {
    DiskRig rig = new DiskRig(options -> {});
    assertThat(rig.data("12 00 00 0024 00"))
        .startsWith(hex("00 00 06 32 5B 00 10 02"))
        .endsWith("SASSIM  SAS DISK        0001".getBytes(US_ASCII));
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("06/29/01");
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Property(tries = 12)
  void whatOnePortWritesTheOtherReads(
      @ForAll @IntRange(min = 1, max = 700) int blocks, @ForAll boolean odd, @ForAll long seed) {
    int size = odd ? 520 : 512;
    DiskRig rig = ready(options -> options.blockSize(size));
    byte[] data = new byte[blocks * size];
    new Random(seed).nextBytes(data);
    String range = "00000007 00 %04X 00".formatted(blocks);
    assertThat(rig.run(cdb("2A00" + range).withDataOut(data))).isEqualTo("GOOD");
    assertThat(rig.sendOther(cdb("2800" + range).withDataIn(data.length)).await().data())
        .isEqualTo(data);
  }

  @Test
  void allSizesOfCdbReachTheSameBlocks() {
    DiskRig rig = ready();
    assertThat(rig.run("0A 1FFFFF 01 00", "11".repeat(512))).isEqualTo("GOOD");
    assertThat(rig.run("8A00 0000000000200000 00000001 0000", "22".repeat(512))).isEqualTo("GOOD");
    byte[] both = hex("11".repeat(512) + "22".repeat(512));
    assertThat(rig.data("2800 001FFFFF 00 0002 00")).isEqualTo(both);
    assertThat(rig.data("8800 00000000001FFFFF 00000002 0000")).isEqualTo(both);
    assertThat(rig.data("08 1FFFFF 00 00")).hasSize(256 * 512).startsWith(both);
    assertThat(rig.data("2800 00000000 00 0000 00")).isEmpty();
  }

  @Test
  void fourTerabytesNeedTheLongCommands() {
    DiskRig rig = ready(options -> options.capacity(4_000_000_000_000L));
    assertThat(rig.data("25 00 00000000 0000 00 00")).isEqualTo(hex("FFFFFFFF 00000200"));
    assertThat(rig.data("9E10 0000000000000000 0000000C 0000"))
        .isEqualTo(hex("00000001D1A94A1F 00000200"));
    byte[] block = hex("5A".repeat(512));
    rig.host.write(rig.disk, 7_812_499_999L, block).await();
    assertThat(rig.host.read(rig.disk, 7_812_499_999L, 1).await()).isEqualTo(block);
  }

  @Test
  void refusesWhatItCannotDo() {
    DiskRig rig = ready(options -> options.capacity(1 << 20));
    assertThat(rig.run("2800 000007FF 00 0002 00")).isEqualTo("05/21/00");
    assertThat(rig.run("8800 FFFFFFFFFFFFFFFF 00000002 0000")).isEqualTo("05/21/00");
    assertThat(rig.run("3500 00000800 00 0000 00")).isEqualTo("05/21/00");
    assertThat(rig.run("2820 00000000 00 0001 00")).isEqualTo("05/24/00");
    assertThat(rig.run("25 00 00000001 0000 00 00")).isEqualTo("05/24/00");
    assertThat(rig.run("9E12 0000000000000000 00000020 0000")).isEqualTo("05/24/00");
    assertThat(rig.run("00 00 00 00 00 01")).isEqualTo("05/24/00");
    assertThat(rig.run("42 00 00 00 00 00")).isEqualTo("05/20/00");
  }

  @Test
  void readStopsAtABadBlockUntilItIsWritten() {
    DiskRig rig = ready(options -> options.badBlocks(5));
    ScsiResult result = rig.send(cdb("2800 00000003 00 0008 00").withDataIn(4096)).await();
    assertThat(result.sense().bytes()).startsWith(hex("F0 00 03 00000005 0A 00000000 1100"));
    assertThat(result.data()).hasSize(1024);
    rig.host.write(rig.disk, 5, new byte[512]).await();
    assertThat(rig.data("2800 00000003 00 0008 00")).hasSize(4096);
  }

  @Test
  void aReadSeesTheWriteThatWasSentBeforeIt() {
    DiskRig rig = ready(options -> options.mediaLatency(Duration.ofMillis(4)));
    byte[] data = hex("77".repeat(4096));
    Duration start = rig.domain.now();
    rig.send(cdb("2A00 00000000 00 0008 00").withDataOut(data));
    assertThat(rig.data("2800 00000000 00 0008 00")).isEqualTo(data);
    assertThat(rig.domain.now().minus(start)).isBetween(Duration.ofMillis(8), Duration.ofMillis(9));
  }

  @Test
  void synchronizeCacheWaitsForEarlierWrites() {
    DiskRig rig = ready(options -> options.mediaLatency(Duration.ofMillis(4)));
    Pending<ScsiResult> write = rig.send(cdb("0A 000009 01 00").withDataOut(new byte[512]));
    assertThat(rig.run("9100 0000000000000000 00000000 0000")).isEqualTo("GOOD");
    assertThat(write.isDone()).isTrue();
  }

  @Test
  void dataOutlivesThePower() {
    DiskRig rig = ready();
    rig.run("0A 000000 01 00", "42".repeat(512));
    rig.disk.powerOff();
    rig.domain.settle();
    rig.disk.powerOn();
    rig.domain.settle();
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("06/29/01");
    assertThat(rig.data("08 000000 01 00")).containsOnly(0x42);
  }
}
