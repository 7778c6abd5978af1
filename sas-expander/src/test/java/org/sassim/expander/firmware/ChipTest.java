package org.sassim.expander.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.sassim.expander.firmware.Requests.discover;
import static org.sassim.expander.firmware.Requests.reportGeneral;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.BROADCAST_SES;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.OPEN_REJECT_RETRY;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.expander.chip.BroadcastFilter;
import org.sassim.expander.chip.RejectRule;
import org.sassim.expander.device.ScriptedPhy;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.layout.BroadcastReasons;

/** What firmware can have the chip do to connection requests, Broadcasts and SMP frames. */
class ChipTest {
  private final Board board = new Board();
  private final ScriptedPhy host = board.attach(0, 0x0A);
  private final ScriptedPhy disk = board.attach(2, 0x20, LinkRate.G2);
  private final ScriptedPhy other = board.attach(1, 0x0B);

  @BeforeEach
  void powerOn() {
    board.powerOn();
  }

  @ParameterizedTest
  @ValueSource(strings = {"from", "to", "fromPhys", "toPhys"})
  void aRuleRefusesWhatItNamesUntilItIsCancelled(String narrowing) {
    RejectRule rule = board.chip.reject(OPEN_REJECT_RETRY, "a test");
    switch (narrowing) {
      case "from" -> rule.from(host.address);
      case "to" -> rule.to(disk.address);
      case "fromPhys" -> rule.fromPhys(0);
      default -> rule.toPhys(2);
    }

    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_REJECT_RETRY);
    assertThat(board.answerTo(disk, other)).isEqualTo(OPEN_ACCEPT);
    rule.protocol(Protocol.STP);
    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);
    rule.protocol(Protocol.SSP).cancel();
    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);
  }

  @Test
  void aRuleThatCannotBeNarrowedRefusesNothing() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> board.chip.reject(OPEN_REJECT_RETRY, "a test").toPhys(8))
        .withMessage("expander0 has no phy 8; its phys are 0 to 7");

    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);
  }

  @ParameterizedTest
  @CsvSource({"HOLD, true", "DROP, false"})
  void aFilterKeepsABroadcastFromOnePortAndMayHandItOverLater(
      BroadcastFilter filter, boolean later) {
    board.chip.phy(0).filterBroadcastsTo(BroadcastType.SES, filter);
    disk.send(BROADCAST_SES);
    assertThat(board.heardBy(host)).isEmpty();
    assertThat(board.heardBy(other)).containsExactly(BROADCAST_SES);

    board.chip.phy(0).filterBroadcastsTo(BroadcastType.SES, BroadcastFilter.PASS);
    board.run(Duration.ofMillis(1));

    assertThat(host.heard()).hasSize(later ? 1 : 0);
    assertThat(other.heard()).isEmpty();
  }

  @Test
  void aHeldBroadcastIsCountedAtOnceAndLeavesByTheOtherPortsOnItsRelease() {
    board.chip.phy(2).filterBroadcastsFrom(BroadcastType.SES, BroadcastFilter.HOLD);
    disk.send(BROADCAST_SES);
    assertThat(board.heardBy(host)).isEmpty();
    assertThat(board.chip.phy(2).broadcastCount(BroadcastType.SES, BroadcastReasons.RECEIVED))
        .isOne();

    board.chip.phy(2).filterBroadcastsFrom(BroadcastType.SES, BroadcastFilter.PASS);

    assertThat(board.heardBy(host)).containsExactly(BROADCAST_SES);
    assertThat(disk.heard()).isEmpty();
  }

  /** 7.11. */
  @Test
  void aChangeSparesThePortThatItIsAbout() {
    board.chip.phy(2).broadcast(BroadcastType.CHANGE, 0);

    assertThat(board.heardBy(host)).containsExactly(BROADCAST_CHANGE);
    assertThat(disk.heard()).isEmpty();
    board.accepts(host, discover(2)).has(42, "02");
  }

  /** 10.4.3.2.4. */
  @ParameterizedTest
  @CsvSource({"0xFF, 0A, 44", "0x02, 0A, 12", "0x00, 00, 28"})
  void aResponseOfFirmwareIsCutToTheAllocatedLength(int allocated, String length, int bytes) {
    board
        .device
        .smpTarget()
        .serveWith(exchange -> board.chip.scheduler().completed(exchange.accept(new byte[38])));

    Frame response = board.accepts(host, reportGeneral().with(2, allocated)).has(3, length);

    assertThat(response.bytes).hasSize(bytes);
  }
}
