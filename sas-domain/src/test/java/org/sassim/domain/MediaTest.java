package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.scsi.Media;
import org.sassim.phy.model.Pending;
import org.sassim.transport.ata.AtaCommand;

/** The time that platters and flash take, held against arithmetic on their figures. */
class MediaTest {
  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final SplittableRandom random = new SplittableRandom(1);
  private Disk disk;
  private long next;
  private int ended;
  private Duration lastEnd;

  private void start(boolean sata, Media media) {
    disk =
        sata
            ? domain.addSataDisk("disk", options -> options.media(media))
            : domain.addSasDisk("disk", options -> options.media(media));
    domain.connect(host, disk);
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
  }

  /** Commands a second, with so many outstanding. */
  private double rate(int depth, int commands, Supplier<Pending<?>> command) {
    Duration start = domain.now();
    ended = 0;
    for (int i = 0; i < depth; i++) {
      repeat(command, commands / depth);
    }
    domain.settle();
    assertThat(ended).isEqualTo(commands / depth * depth);
    return ended * 1e9 / lastEnd.minus(start).toNanos();
  }

  private void repeat(Supplier<Pending<?>> command, int times) {
    if (times > 0) {
      command
          .get()
          .onSuccess(
              result -> {
                ended++;
                lastEnd = domain.now();
                repeat(command, times - 1);
              });
    }
  }

  private Pending<?> randomRead() {
    return host.read(disk, random.nextLong(disk.blocks() - 8), 8);
  }

  private Pending<?> nextRead() {
    next += 256;
    return host.read(disk, next - 256, 256);
  }

  private Pending<?> nextWrite() {
    next += 128;
    return host.write(disk, next - 128, new byte[128 * 512]);
  }

  /** The root of the distance between two random places is 8/15 on average. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRandomReadTakesASeekAndHalfARevolution(boolean sata) {
    start(sata, Media.HDD_7200);
    double millis = 0.8 + (16 - 0.8) * 8 / 15 + 60_000.0 / 7200 / 2;
    assertThat(rate(1, 600, this::randomRead)).isCloseTo(1000 / millis, withinPercentage(4));
    assertThat(rate(32, 640, this::randomRead)).isBetween(130.0, 200.0);
    assertThat(rate(128, 640, this::randomRead)).isBetween(130.0, 200.0);
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "false, 4", "true, 1", "true, 4"})
  void readsStreamAtTheRateOfTheirPlace(boolean sata, int depth) {
    start(sata, Media.HDD_15000);
    rate(depth, 20, this::nextRead); // Uses up what was read ahead.
    assertThat(rate(depth, 200, this::nextRead) * 131_072).isBetween(185e6, 205e6);
    next = disk.blocks() - 256 * 200;
    assertThat(rate(depth, 200, this::nextRead) * 131_072).isBetween(113e6, 120e6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWriteThatComesLateWaitsARevolution(boolean sata) {
    start(sata, Media.HDD_15000);
    assertThat(rate(1, 100, this::nextWrite))
        .isCloseTo(1 / (60.0 / 15_000 + 65_536 / 190e6), withinPercentage(2));
    assertThat(rate(4, 400, this::nextWrite) * 65_536).isBetween(180e6, 190e6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void flashIsBoundByLatencyThenByParallelismThenByRate(boolean sata) {
    start(sata, new Media.Flash(Duration.ofMillis(1), Duration.ofMillis(3), 4, 200e6));
    double one = 1 / (1e-3 + 4096 / 200e6);
    assertThat(rate(1, 50, this::randomRead)).isCloseTo(one, withinPercentage(2));
    assertThat(rate(16, 320, this::randomRead)).isCloseTo(4 * one, withinPercentage(2));
    assertThat(rate(16, 160, this::nextRead) * 131_072).isCloseTo(200e6, withinPercentage(3));
    assertThat(rate(1, 20, () -> host.write(disk, 0, new byte[512])))
        .isCloseTo(1 / 3e-3, withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStreamStarvesNoFarCommand(boolean sata) {
    start(sata, Media.HDD_15000);
    for (int i = 0; i < 4; i++) {
      repeat(this::nextRead, 100);
    }
    host.read(disk, disk.blocks() - 1, 1).await();
    assertThat(ended).isBetween(10, 100);
  }

  @Test
  void aSataDiskReportsItsRotationRate() {
    start(true, Media.HDD_7200);
    byte[] words = host.ata(disk, AtaCommand.identifyDevice()).await().data();
    assertThat(ByteBuffer.wrap(words).order(ByteOrder.LITTLE_ENDIAN).getShort(2 * 217))
        .isEqualTo((short) 7200);
  }

  @Test
  void figuresThatNoDiskHasAreRefused() {
    Duration time = Duration.ofMillis(1);
    assertThatThrownBy(() -> new Media.Platters(72, time, time, 1e8, 1e8))
        .hasMessageContaining("rpm, not 72");
    assertThatThrownBy(() -> new Media.Platters(7200, time, Duration.ZERO, 1e8, 1e8))
        .hasMessageContaining("shorter");
    assertThatThrownBy(() -> new Media.Flash(time, time, 1, 400))
        .hasMessageContaining("bytes a second");
    assertThatThrownBy(() -> new Media.Flash(time, time, 0, 1e8)).hasMessageContaining("at once");
    assertThatThrownBy(
            () -> domain.addSataDisk("disk", options -> options.media(Media.SSD).seekTime(time)))
        .hasMessageContaining("either media or seekTime");
  }
}
