package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.scsi.Media;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.scsi.ScsiRequest;

/** What a volatile write cache keeps and loses, on either kind of disk. */
class WriteCacheTest {
  private static final int CACHE_BLOCKS = 64;

  private static final class Bench {
    final Domain domain = Domain.create();
    final Initiator host = domain.addInitiator("host", 1);
    final Disk disk;

    Bench(boolean sata, Media media) {
      disk =
          sata
              ? domain.addSataDisk(
                  "disk", options -> options.media(media).writeCache(CACHE_BLOCKS * 512))
              : domain.addSasDisk(
                  "disk", options -> options.media(media).writeCache(CACHE_BLOCKS * 512));
      domain.connect(host, disk);
      domain.powerOn();
      domain.settle();
      host.read(disk, 0, 1).await();
    }

    void write(long block, int blocks, int value) {
      host.write(disk, block, filled(blocks, value)).await();
    }

    void writeWithFua(long block, int value) {
      if (disk instanceof SataDisk) {
        assertThat(
                host.ata(
                        disk, AtaCommand.writeFpdmaQueued(block, filled(1, value)).withDevice(0xC0))
                    .await()
                    .isGood())
            .isTrue();
      } else {
        good(
            ScsiRequest.of(0x2A, 0x08, 0, 0, 0, (int) block, 0, 0, 1, 0)
                .withDataOut(filled(1, value)));
      }
    }

    void good(ScsiRequest request) {
      assertThat(host.scsi(disk, request).await().isGood()).isTrue();
    }

    int afterPowerLoss(long block) {
      disk.powerOff();
      return disk.medium().read(block, 1)[0];
    }
  }

  private static byte[] filled(int blocks, int value) {
    byte[] data = new byte[blocks * 512];
    Arrays.fill(data, (byte) value);
    return data;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCachedWriteIsQuickIsReadBackAndIsLost(boolean sata) {
    Bench bench = new Bench(sata, Media.HDD_7200);
    bench.disk.medium().write(9, filled(1, 1));
    bench.disk.damageBlock(10);
    Duration start = bench.domain.now();
    bench.write(9, 2, 2);
    assertThat(bench.domain.now().minus(start)).isLessThan(Duration.ofNanos(50_000));
    assertThat(bench.host.read(bench.disk, 9, 2).await()).isEqualTo(filled(2, 2));
    bench.domain.settle();
    assertThat(bench.afterPowerLoss(9)).isEqualTo(1);
    assertThat(bench.disk.medium().firstBadBlock(9, 2)).hasValue(10);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFlushAStopOrASecondMakesItLast(boolean sata) {
    List<Consumer<Bench>> ways =
        List.of(
            bench -> bench.good(ScsiRequest.synchronizeCache()),
            bench -> bench.good(ScsiRequest.stopUnit()),
            bench -> bench.domain.runFor(Duration.ofMillis(1100)));
    for (Consumer<Bench> way : ways) {
      Bench bench = new Bench(sata, Media.HDD_7200);
      bench.write(9, 1, 2);
      way.accept(bench);
      assertThat(bench.afterPowerLoss(9)).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWriteWithFuaLastsAndTakesNoOtherWithIt(boolean sata) {
    Bench bench = new Bench(sata, Media.HDD_7200);
    bench.write(8, 2, 2);
    bench.writeWithFua(9, 3);
    assertThat(bench.afterPowerLoss(9)).isEqualTo(3);
    assertThat(bench.afterPowerLoss(8)).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void clearingWceWritesBackAndThenWritesThrough(boolean sata) {
    Bench bench = new Bench(sata, Media.HDD_7200);
    bench.write(8, 1, 2);
    if (sata) {
      bench.host.ata(bench.disk, AtaCommand.setFeatures(0x82)).await();
    } else {
      byte[] caching = new byte[20];
      caching[0] = 0x08;
      caching[1] = 18;
      bench.good(ScsiRequest.modeSelect(caching));
    }
    bench.write(9, 1, 3);
    bench.domain.settle();
    assertThat(bench.afterPowerLoss(8)).isEqualTo(2);
    assertThat(bench.afterPowerLoss(9)).isEqualTo(3);
  }

  @Property(tries = 40, seed = "1")
  void onlyWhatFitsTheCacheSinceTheLastFlushCanBeLost(
      @ForAll boolean sata, @ForAll boolean flash, @ForAll long seed) {
    Bench bench = new Bench(sata, flash ? Media.SSD : Media.HDD_15000);
    SplittableRandom random = new SplittableRandom(seed);
    int[] newest = new int[400];
    int[] flushed = new int[400];
    int writes = 1 + random.nextInt(100);
    for (int value = 1; value <= writes; value++) {
      int blocks = 1 + random.nextInt(random.nextInt(8) == 0 ? 100 : 8);
      int block = random.nextInt(300);
      bench.write(block, blocks, value);
      Arrays.fill(newest, block, block + blocks, value);
      if (random.nextInt(20) == 0) {
        bench.good(ScsiRequest.synchronizeCache());
        flushed = newest.clone();
      }
    }
    int lost = 0;
    for (int block = 0; block < newest.length; block++) {
      int found = bench.afterPowerLoss(block);
      assertThat(found).isBetween(flushed[block], newest[block]);
      lost += found == newest[block] ? 0 : 1;
    }
    assertThat(lost).isLessThanOrEqualTo(CACHE_BLOCKS);
  }
}
