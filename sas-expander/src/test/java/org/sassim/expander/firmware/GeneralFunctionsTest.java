package org.sassim.expander.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.expander.firmware.Frame.request;
import static org.sassim.expander.firmware.Requests.configureGeneral;
import static org.sassim.expander.firmware.Requests.discover;
import static org.sassim.expander.firmware.Requests.discoverList;
import static org.sassim.expander.firmware.Requests.phyControl;
import static org.sassim.expander.firmware.Requests.reportGeneral;
import static org.sassim.expander.firmware.Requests.zoneLock;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.BROADCAST_EXPANDER;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.OPEN_REJECT_RETRY;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.device.ScriptedPhy;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.smp.BroadcastType;

/** 10.4.3.4, 10.4.3.5, 10.4.3.9, 10.4.3.18, and the reduced functionality of 4.6.8. */
class GeneralFunctionsTest {
  private final Board board = new Board();
  private final ScriptedPhy host = board.attach(0, 0x0A);
  private final ScriptedPhy disk = board.attach(2, 0x20, LinkRate.G2);

  @Test
  void aSelfConfiguringExpanderDescribesItselfAsTable248Says() {
    board.settings.maxRoutedAddresses(0x1234);
    board.powerOn();

    Frame general = board.accepts(host, reportGeneral());

    general
        .has(3, "11")
        .has(6, "0000 80 08 8C")
        .has(30, "0000 0000 07D0 0A 0F 1234")
        .has(56, "00 00 14");
    assertThat(general.word(4)).isPositive();
    assertThat(List.of(general.at(59), general.word(62), general.word(66))).doesNotContain(0);
  }

  @Test
  void anExternallyConfigurableExpanderHasRouteIndexesAndNoZoning() {
    board.settings.externallyConfigurable(12);
    board.powerOn();

    board.accepts(host, reportGeneral()).has(6, "000C 80 08 01").has(36, "00 00 0000");
    board.refuses(host, zoneLock(), 0x01);
  }

  @Test
  void anExpanderOfSas11HasNoneOfTheNewFieldsAndFunctions() {
    board.settings.sas11().externallyConfigurable(12);
    board.firmware.sas11 = true;
    board.powerOn();

    assertThat(
            board.accepts(host, reportGeneral().with(2, 0)).has(3, "00").has(8, "00 08 01").bytes)
        .hasSize(28);
    board.refuses(host, discoverList(0), 0x01);
    board.refuses(host, phyControl(2, 0x08).with(2, "0000"), 0x13);
  }

  @Test
  void theManufacturerInformationIsPaddedText() {
    board.firmware.identity = new FirmwareSettings.Identity("ACME", "Box", "7");
    board.powerOn();
    board
        .accepts(host, request(0x01, 0))
        .has(8, "01")
        .hasText(12, "ACME    Box             7   ACME    ");

    board.firmware.component = new FirmwareSettings.Component("CHIPCO", 0x1234, 5);

    board.accepts(host, request(0x01, 0)).hasText(40, "CHIPCO  ").has(48, "1234 05");
  }

  @ParameterizedTest
  @CsvSource({
    "0x01, 0101 0000 07D0, 14, 0000",
    "0x02, 0000 0202 07D0, 14, 0000",
    "0x04, 0000 0000 0303, 14, 0000",
    "0x08, 0000 0000 07D0, 04, 0000",
    "0x10, 0000 0000 07D0, 14, 0505"
  })
  void configureGeneralChangesOnlyTheFieldOfItsUpdateBit(
      int update, String limits, String initialTime, String rejectToOpen) {
    board.powerOn();

    board.accepts(host, configureGeneral(update).with(10, "0101 0202 0303 04 00 0505"));

    board.accepts(host, reportGeneral()).has(30, limits).has(58, initialTime).has(68, rejectToOpen);
  }

  /** 10.4.3.4, table 245. */
  @Test
  void aChangeMovesTheCountThatARequestMayExpect() {
    board.powerOn();
    int count = board.accepts(host, reportGeneral()).word(4);
    board.accepts(host, configureGeneral(0).with(5, count));

    disk.link.disable();
    board.settle();

    board.accepts(host, reportGeneral()).has(5, "%02X".formatted(count + 1));
    board.refuses(host, configureGeneral(0).with(5, count), 0x04);
  }

  /** The descriptors begin at byte 12, as smp_utils has them. */
  @Test
  void broadcastsAreCountedByPhyAndReason() {
    board.powerOn();
    board.chip.broadcast(BroadcastType.EXPANDER);
    board.chip.broadcast(BroadcastType.EXPANDER);
    board.chip.phy(2).broadcast(BroadcastType.EXPANDER, 1);
    board.settle();

    board
        .accepts(host, request(0x06, 1).with(4, 0x04))
        .has(6, "04")
        .has(11, "02")
        .has(12, "04 FF 00 00 0002 0000")
        .has(20, "04 02 01 00 0001 0000");
    board.accepts(host, request(0x06, 1).with(4, 0x03)).has(11, "00");
  }

  @Test
  void reducedFunctionalityIsAnnouncedCountedDownAndEndedWithAChange() {
    board.powerOn();
    ScriptedPhy other = board.attach(1, 0x0B);
    board.settle();
    board.accepts(host, configureGeneral(0x08).with(16, 10));

    board.reduced.announce(Duration.ofSeconds(3), Set.of(2), /* smpTarget= */ false);
    assertThat(board.heardBy(host)).containsExactly(BROADCAST_EXPANDER);
    board.run(Duration.ofMillis(450));
    board.accepts(host, reportGeneral()).has(56, "80 05 0A");
    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);
    board.run(Duration.ofMillis(600));
    board.accepts(host, reportGeneral()).has(56, "80 00");
    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_REJECT_RETRY);
    assertThat(board.answerTo(host, other)).isEqualTo(OPEN_ACCEPT);
    board.run(Duration.ofSeconds(3));

    assertThat(host.heard()).containsExactly(BROADCAST_CHANGE);
    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);
    board.accepts(host, reportGeneral()).has(56, "00");
  }

  @Test
  void aRestartWithNewMicrocodeAlsoBarsTheSmpTargetPortAndMayEndWithLinkResets() {
    board.firmware.resetsLinksAfterReducedFunctionality = true;
    board.powerOn();
    AtomicBoolean restarted = new AtomicBoolean();

    board.reduced.restart(() -> restarted.set(true));
    board.run(Duration.ofSeconds(3));
    host.send(OpenFrame.of(true, Protocol.SMP, LinkRate.G3, board.address, host.address));
    assertThat(board.heardBy(host)).containsExactly(BROADCAST_EXPANDER, OPEN_REJECT_RETRY);
    assertThat(restarted).isFalse();
    board.run(Duration.ofSeconds(5));

    assertThat(restarted).isTrue();
    assertThat(disk.link.attached().orElseThrow().reasonCode()).as("table 134").isEqualTo(0x9);
  }

  @Test
  void aSlowProcessorHoldsItsResponseBack() {
    board.powerOn();
    board.device.smpTarget().setResponseTime(Duration.ofMillis(1));
    host.send(OpenFrame.of(true, Protocol.SMP, LinkRate.G3, board.address, host.address));
    board.heardBy(host);

    host.send(reportGeneral().bytes);

    assertThat(board.heardBy(host)).isEmpty();
    board.run(Duration.ofMillis(1));
    assertThat(host.heard()).hasSize(2).endsWith(CLOSE_NORMAL);
  }

  @Test
  void powerOffLosesWhatWasConfiguredAndLeavesTheOldChipWithoutEffect() {
    board.powerOn();
    ExpanderChip old = board.chip;
    board.accepts(host, phyControl(2, 0).with(11, 1).with(36, 3));
    old.reject(OPEN_REJECT_RETRY, "a test").to(disk.address);

    board.powerCycle();
    old.phy(2).disable();
    old.broadcast(BroadcastType.SES);

    assertThat(List.of(old.isPowered(), board.chip.isPowered())).containsExactly(false, true);
    assertThat(disk.linkLosses).isOne();
    assertThat(board.heardBy(host)).isEmpty();
    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);
    board.accepts(host, discover(2)).has(42, "01 07");
  }
}
