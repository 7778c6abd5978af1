package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.smp.PhyOperation;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;

/** READ VERIFY, the standby timer, and the settings that outlast a COMRESET. */
class AtaSettingsTest {
  private final Rack rack = new Rack();

  @BeforeEach
  void start() {
    rack.diskOptions = options -> options.capacity(1L << 40);
    rack.start();
  }

  @AfterEach
  void verify() {
    rack.verify();
  }

  private IdentifyData identity() {
    return IdentifyData.of(rack.ata(AtaCommand.identifyDevice()).data());
  }

  @ParameterizedTest
  @ValueSource(ints = {0x20, 0x40, 0xC8})
  void aShortCommandNamesItsBadBlockWithFourBitsInDevice(int code) {
    rack.disk.damageBlock(0x2000001);

    AtaResult result =
        rack.ata(AtaCommand.of(code).withCount(3).withLba(0xFFFFFF).withDevice(0x41));

    assertThat(List.of(result.error(), result.device(), (int) result.lba()))
        .containsExactly(0x40, 0x42, 1);
    assertThat(
            rack.ata(AtaCommand.of(code).withCount(2).withLba(0xFFFFFF).withDevice(0x4F)).error())
        .as("beyond 28 bits")
        .isEqualTo(0x10);
  }

  @Test
  void readVerifyStartsTheDiskAndMovesNoData() {
    rack.disk.damageBlock(0x7000_0000L);
    rack.ata(AtaCommand.standbyImmediate());

    AtaResult good = rack.ata(AtaCommand.of(0x42).withLba(0x7000_0000L - 65_536));
    AtaResult bad = rack.ata(AtaCommand.of(0x42).withLba(0x7000_0000L - 65_535));

    assertThat(good.isGood()).isTrue();
    assertThat(good.data()).isEmpty();
    assertThat(rack.disk.isSpinning()).isTrue();
    assertThat(bad).hasToString("uncorrectable error at block 1879048192 (STATUS 51h, ERROR 40h)");
  }

  @ParameterizedTest
  @CsvSource({"1, 5", "240, 1200", "241, 1800", "252, 1260", "255, 1275"})
  void theStandbyTimerCountsFromTheLastUseOfTheMedium(int count, int seconds) {
    rack.ata(AtaCommand.of(0xE3).withCount(count));
    rack.domain.runFor(Duration.ofSeconds(3));
    rack.roundTrip(rack.red, 1);

    rack.domain.runFor(Duration.ofSeconds(seconds - 1));
    assertThat(rack.ata(AtaCommand.checkPowerMode()).count()).isEqualTo(0xFF);
    rack.domain.runFor(Duration.ofMillis(1_100));

    assertThat(rack.ata(AtaCommand.checkPowerMode()).count()).isZero();
  }

  @Test
  void theTimerOfStandbyBeginsWithTheNextStartAndZeroEndsIt() {
    rack.ata(AtaCommand.of(0xE2).withCount(1));
    rack.disk.setExtraLatency(Duration.ofSeconds(7));
    rack.roundTrip(rack.red, 1);
    assertThat(rack.disk.isSpinning()).as("during a slow command").isTrue();
    rack.domain.runFor(Duration.ofSeconds(6));
    assertThat(rack.disk.isSpinning()).isFalse();

    rack.ata(AtaCommand.of(0xE3));
    assertThat(rack.ata(AtaCommand.of(0xE2).withCount(254)).error()).isEqualTo(0x04);
    rack.domain.runFor(Duration.ofSeconds(6));

    assertThat(rack.disk.isSpinning()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void settingsOutlastAComresetWhileWord79SaysSo(boolean preserved) {
    rack.ata(AtaCommand.setFeatures(preserved ? 0x10 : 0x90).withCount(6));
    rack.ata(AtaCommand.setFeatures(0x82));
    rack.ata(AtaCommand.of(0xE3).withCount(1));
    assertThat(List.of(identity().word(78) & 0x40, identity().word(79) & 0x40))
        .containsExactly(0x40, preserved ? 0x40 : 0);

    rack.control(rack.red, PhyOperation.HARD_RESET);
    rack.domain.runFor(Duration.ofSeconds(6));

    assertThat(identity().word(85) & 0x20).isEqualTo(preserved ? 0 : 0x20);
    assertThat(rack.disk.isSpinning()).isEqualTo(!preserved);
  }
}
