package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Maps;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.scsi.Cure;
import org.sassim.smp.PhyOperation;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;

/** SMART and the logs, read at the offsets of smartmontools' structures. */
class SmartTest {
  private final Rack rack = new Rack();

  @BeforeEach
  void start() {
    rack.start();
  }

  private AtaResult smart(int subcommand, int low) {
    return rack.ata(
        AtaCommand.of(0xB0).withFeatures(subcommand).withCount(1).withLba(0xC24F00 | low));
  }

  private static ByteBuffer checked(AtaResult result) {
    byte[] page = result.data();
    assertThat(page).hasSize(512);
    assertThat(IntStream.range(0, 512).map(at -> page[at]).sum() & 0xFF).as("checksum").isZero();
    return ByteBuffer.wrap(page).order(ByteOrder.LITTLE_ENDIAN);
  }

  private int raw(int attribute) {
    ByteBuffer page = checked(smart(0xD0, 0));
    return IntStream.range(0, 30)
        .map(index -> 2 + 12 * index)
        .filter(at -> page.get(at) == (byte) attribute)
        .map(at -> page.getInt(at + 5))
        .findFirst()
        .orElseThrow();
  }

  /** The counters of log 11h that are not zero. */
  private Map<Integer, Integer> phyEvents(int features) {
    ByteBuffer page = checked(rack.ata(AtaCommand.readLogExt(0x11).withFeatures(features)));
    Map<Integer, Integer> counts = new TreeMap<>();
    for (int at = 4; page.getShort(at) != 0; at += 6) {
      assertThat(page.getShort(at) >> 12).as("words").isEqualTo(2);
      counts.put(page.getShort(at) & 0xFFF, page.getInt(at + 2));
    }
    return Maps.filterValues(counts, count -> count != 0);
  }

  @Test
  void eachDamagedFisCountsOnceAndOnlyTheAttributeOutlastsThePower() {
    rack.checker.close();
    assertThat(phyEvents(1)).isEqualTo(Map.of(0x0A, 1));
    Jammer toDisk = Jammer.on(rack.diskCable.from(rack.jbod));
    Jammer toHost = Jammer.on(rack.diskCable.from(rack.disk));

    toDisk.onFrame(0x46).corrupt();
    assertThat(rack.ata(AtaCommand.writeDmaExt(0, Rack.pattern(1))).error()).isEqualTo(0x84);
    assertThat(phyEvents(1)).isEqualTo(Map.of(1, 1, 2, 1, 4, 1, 0x0B, 1));

    toHost.onFrame(0x46).corrupt();
    assertThat(rack.ata(AtaCommand.readDmaExt(0, 1)).error()).isEqualTo(0x84);
    assertThat(phyEvents(1)).isEqualTo(Map.of(1, 1, 2, 1, 3, 1));

    toDisk.onFrame(0x27).corrupt();
    assertThat(rack.ata(AtaCommand.flushCache()).isGood()).isTrue();
    assertThat(phyEvents(1)).isEqualTo(Map.of(5, 1, 7, 1, 0x0B, 1));

    toHost.onFrame(0x34).corrupt();
    assertThat(rack.ata(AtaCommand.flushCache()).isGood()).isTrue();
    assertThat(phyEvents(0)).isEqualTo(Map.of(5, 1, 6, 1));

    rack.control(rack.red, PhyOperation.LINK_RESET);
    assertThat(phyEvents(0)).isEqualTo(Map.of(5, 1, 6, 1, 9, 1, 0x0A, 1));

    rack.disk.powerOff();
    rack.start();
    assertThat(phyEvents(0)).isEqualTo(Map.of(0x0A, 1));
    assertThat(raw(199)).isEqualTo(4);
  }

  @Test
  void aBadBlockIsPendingOnceItIsMetAndReallocatedOnceItIsWritten() {
    rack.disk.damageBlock(8);
    assertThat(raw(197)).isZero();

    rack.ata(AtaCommand.readDmaExt(7, 2));
    rack.ata(AtaCommand.readFpdmaQueued(8, 1));
    assertThat(List.of(raw(5), raw(187), raw(197), raw(198))).containsExactly(0, 2, 1, 1);

    rack.roundTrip(rack.red, 2);
    assertThat(List.of(raw(5), raw(187), raw(197), raw(198))).containsExactly(1, 2, 0, 0);
  }

  @Test
  void aDiskThatRunsOutOfSparesPredictsItsFailure() {
    IntStream.range(0, 1_800).forEach(rack.disk::damageBlock);
    rack.red.write(rack.disk, 0, Rack.pattern(1_799)).await();
    assertThat(smart(0xDA, 0).lba()).isEqualTo(0xC24F00);

    rack.red.write(rack.disk, 1_799, Rack.pattern(1)).await();

    assertThat(smart(0xDA, 0).lba()).isEqualTo(0x2CF400);
  }

  @Test
  void hoursCountOnlyWithPowerAndEachStartCounts() {
    rack.checker.close();
    rack.redCable.unplug();
    rack.domain.runFor(Duration.ofMinutes(40));
    rack.disk.powerOff();
    rack.domain.runFor(Duration.ofMinutes(50));
    rack.disk.powerOn();
    rack.domain.runFor(Duration.ofMinutes(40));
    rack.redCable.plug();
    rack.domain.settle();
    rack.ata(AtaCommand.standbyImmediate());
    rack.roundTrip(rack.red, 1);

    assertThat(List.of(raw(4), raw(9), raw(12))).containsExactly(3, 1, 2);
  }

  @Test
  void aCommandThatEndsInAResetCountsAsATimeout() {
    rack.red.softReset(rack.disk).await();
    rack.disk.stopAnswering(Cure.LOGICAL_UNIT_RESET);

    assertThatThrownBy(() -> rack.ata(AtaCommand.flushCache())).hasMessageContaining("timed out");

    assertThat(raw(188)).isOne();
  }

  @Test
  void theErrorLogsKeepTheNewestInARing() {
    for (int block = 1; block <= 6; block++) {
      rack.disk.damageBlock(block);
      rack.ata(AtaCommand.readDmaExt(block, 1));
    }
    rack.ata(AtaCommand.of(0xFF));

    ByteBuffer summary = checked(smart(0xD5, 0x01));
    ByteBuffer extended = checked(rack.ata(AtaCommand.readLogExt(0x03)));

    assertThat(List.of((int) summary.get(1), (int) summary.getShort(452))).containsExactly(1, 6);
    assertThat(IntStream.range(0, 5).map(index -> summary.get(2 + 90 * index + 63)))
        .containsExactly(6, 2, 3, 4, 5);
    assertThat(List.of((int) extended.getShort(2), (int) extended.getShort(500)))
        .containsExactly(2, 6);
    assertThat(IntStream.range(0, 4).map(index -> extended.get(4 + 124 * index + 94)))
        .containsExactly(5, 6, 3, 4);
  }

  @Test
  void onlyTheExtendedSelfTestFindsAFarBlockAndThenTheShortOneKnowsIt() {
    rack.disk.damageBlock(0x1234567);

    assertThat(smart(0xD4, 0x81).isGood()).isTrue();
    AtaResult extended = smart(0xD4, 0x82);
    assertThat(smart(0xD4, 0x81).isGood()).isFalse();

    assertThat(List.of((long) extended.error(), extended.lba())).containsExactly(0x04L, 0x2CF400L);
    ByteBuffer log = checked(smart(0xD5, 0x06));
    assertThat(log.get(508)).isEqualTo((byte) 3);
    assertThat(new byte[] {log.get(2), log.get(3), log.get(26), log.get(27)})
        .containsExactly(0x81, 0x00, 0x82, 0x70);
    assertThat(log.getInt(31)).isEqualTo(0x1234567);
  }

  @ParameterizedTest
  @CsvSource({"read, 0", "abort, 1", "standby, 1", "reset, 2"})
  void aSelfTestInTheBackgroundEndsAsItsStatusSays(String event, int status) {
    AtaCommand test = AtaCommand.of(0xB0).withFeatures(0xD4).withLba(0xC24F02);
    rack.red.ata(rack.disk, test).await();
    rack.domain.runFor(Duration.ofMillis(4_500));
    assertThat(rack.red.ata(rack.disk, test.withFeatures(0xD0)).await().data()[363])
        .isEqualTo((byte) 0xF5);

    switch (event) {
      case "read" -> rack.roundTrip(rack.red, 1);
      case "abort" -> smart(0xD4, 0x7F);
      case "standby" -> rack.ata(AtaCommand.standbyImmediate());
      default -> rack.red.softReset(rack.disk).await();
    }

    assertThat(smart(0xD0, 0).data()[363] >> 4).isEqualTo(status);
    rack.verify();
  }

  @Test
  void disabledSmartTakesOnlyEnableAndStaysSoWithoutPower() {
    smart(0xD9, 0);
    rack.disk.powerOff();
    rack.start();

    assertThat(smart(0xD0, 0).error()).isEqualTo(0x04);
    assertThat(IdentifyData.of(rack.ata(AtaCommand.identifyDevice()).data()).word(85) & 1).isZero();
    assertThat(smart(0xD8, 0).isGood()).isTrue();
    assertThat(smart(0xDA, 0).isGood()).isTrue();
  }
}
