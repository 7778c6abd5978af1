package org.sassim.expander.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.expander.firmware.Frame.request;
import static org.sassim.expander.firmware.Requests.DISABLE;
import static org.sassim.expander.firmware.Requests.LINK_RESET;
import static org.sassim.expander.firmware.Requests.discover;
import static org.sassim.expander.firmware.Requests.discoverList;
import static org.sassim.expander.firmware.Requests.phyControl;
import static org.sassim.expander.firmware.Requests.reportGeneral;
import static org.sassim.phy.Primitive.BROADCAST_EXPANDER;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.OPEN_REJECT_NO_DESTINATION;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.expander.device.ScriptedPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;

/** PHY CONTROL, PHY TEST FUNCTION and the phy events (10.4.3.11, .14, .16, .28 to .30). */
class PhyFunctionsTest {
  private static final int CONNECTION_COUNT = 0x2A;
  private static final int PEAK_CONNECTION_TIME = 0x2E;

  private final Board board = new Board();
  private final ScriptedPhy host = board.attach(0, 0x0A);
  private final ScriptedPhy disk = board.attach(2, 0x20, LinkRate.G2);

  @BeforeEach
  void powerOn() {
    board.powerOn();
  }

  @ParameterizedTest
  @CsvSource({"1, LINK_RESET", "2, HARD_RESET"})
  void aResetReachesTheDeviceWithItsReason(int operation, ResetReason reason) {
    board.accepts(host, phyControl(2, operation));
    board.settle();

    assertThat(disk.link.attached().orElseThrow().reason()).isEqualTo(reason);
  }

  @Test
  void aDisabledPhyStaysDownUntilItIsReset() {
    board.accepts(host, phyControl(2, DISABLE));
    board.run(Duration.ofSeconds(1));
    board.accepts(host, discover(2)).has(12, "00 01");
    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_REJECT_NO_DESTINATION);

    board.accepts(host, phyControl(2, LINK_RESET));
    board.settle();

    assertThat(board.answerTo(host, disk)).isEqualTo(OPEN_ACCEPT);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0x01, 0x02",
    "0, 0x02, 0x02",
    "0, 0x03, 0x02",
    "0, 0x00, 0x00",
    "2, 0x04, 0x13",
    "2, 0x06, 0x1A",
    "2, 0x07, 0x12",
    "8, 0x00, 0x10"
  })
  void anOperationGetsTheResultOfTable333(int phy, int operation, int result) {
    board.refuses(host, phyControl(phy, operation), result);
  }

  @Test
  void programmedRatesHoldFromTheNextReset() {
    board.accepts(host, phyControl(2, 0).with(33, 0x80));
    board.accepts(host, discover(2)).has(13, "09").has(40, "88 8A");

    board.accepts(host, phyControl(2, LINK_RESET));
    board.settle();

    board.accepts(host, discover(2)).has(13, "08");
  }

  @ParameterizedTest
  @ValueSource(strings = {"A0 90", "00 B0", "70 00"})
  void ratesThatCannotBeHadChangeNothing(String rates) {
    board.refuses(host, phyControl(2, DISABLE).with(32, rates).with(11, 1), 0x02);

    board.accepts(host, discover(2)).has(13, "09").has(40, "88 AA").has(43, "07");
  }

  @Test
  void thePartialPathwayTimeoutChangesOnlyWithItsUpdateBit() {
    board.accepts(host, phyControl(2, 0).with(36, 0x0F));
    board.accepts(host, discover(2)).has(43, "07");

    board.accepts(host, phyControl(2, 0).with(11, 1).with(36, 0x0F));

    board.accepts(host, discover(2)).has(43, "0F");
  }

  /** Four invalid dwords lose dword synchronization (6.9.1). */
  @Test
  void theErrorLogCountsAPulledCableUntilItIsCleared() {
    Frame errorLog = request(0x11, 2).with(9, 2);
    board.cables.get(2).unplug();
    board.settle();
    board.accepts(host, errorLog).has(9, "02").has(12, "00000004").has(20, "00000001 00000000");

    board.accepts(host, phyControl(2, 0x05));

    board.accepts(host, errorLog).has(12, "00".repeat(16));
  }

  @Test
  void aTestPatternLastsUntilItIsStopped() {
    Frame start = phyTest(3, 0x01).with(11, 0x02).with(15, 0x09);

    board.accepts(host, start);
    assertThat(board.chip.phy(3).isTesting()).isTrue();
    board.refuses(host, start, 0x15);
    board.accepts(host, phyTest(3, 0x00));

    assertThat(board.chip.phy(3).isTesting()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "3, 0x02, 0x01, 0x09, 0x14",
    "0, 0x01, 0x01, 0x09, 0x02",
    "3, 0x01, 0x77, 0x09, 0x02",
    "3, 0x01, 0x01, 0x0C, 0x02",
    "7, 0x01, 0x01, 0x49, 0x02"
  })
  void aTestThatCannotBeRunIsRefused(int phy, int function, int pattern, int rate, int result) {
    board.refuses(host, phyTest(phy, function).with(11, pattern).with(15, rate), result);
  }

  @Test
  void aMonitorShowsTheEventThatItWasGiven() {
    board.answerTo(host, disk);
    board.answerTo(host, disk);

    board.accepts(host, configureEvents(2).with(15, CONNECTION_COUNT).with(16, "00000009"));

    board
        .accepts(host, request(0x14, 2).with(9, 2))
        .has(9, "02")
        .has(16, "000000 2A 00000002 00000000")
        .has(28, "000000 00 00000000 00000000");
    board.refuses(host, configureEvents(1).with(15, 0x1F), 0x17);
    board.refuses(host, configureEvents(100), 0x02);
  }

  @Test
  void aPeakThatReachesItsThresholdIsBroadcastOnceUntilThePeaksAreCleared() {
    Frame watch = configureEvents(1).with(15, PEAK_CONNECTION_TIME).with(16, "0000000A");
    ScriptedPhy observer = board.attach(1, 0x0B);
    board.settle();
    board.accepts(host, watch);

    board.answerTo(host, disk);
    board.answerTo(host, disk);
    assertThat(observer.heard()).containsExactly(BROADCAST_EXPANDER);
    Frame events = board.accepts(host, request(0x14, 2).with(9, 2)).has(24, "0000000A");
    assertThat(events.word(22)).isBetween(30, 31);

    board.accepts(host, configureEvents(0).with(6, 0x01));
    board.accepts(host, request(0x14, 2).with(9, 2)).has(20, "00000000");
    assertThat(observer.heard()).containsExactly(BROADCAST_EXPANDER);
    board.answerTo(host, disk);
    assertThat(observer.heard()).containsExactly(BROADCAST_EXPANDER);
    board
        .accepts(host, request(0x06, 1).with(4, 0x04))
        .has(12, "04 02 01 00 0002")
        .has(20, "04 02 02 00 0001");
  }

  @Test
  void aThresholdThatIsWithdrawnBroadcastsNothing() {
    board.accepts(host, configureEvents(1).with(15, PEAK_CONNECTION_TIME).with(16, "0000000A"));
    board.accepts(host, configureEvents(1).with(15, PEAK_CONNECTION_TIME));

    board.answerTo(host, disk);

    board.accepts(host, request(0x06, 1).with(4, 0x04)).has(11, "00");
  }

  @Test
  void theEventListGainsADescriptorForEachEventThatHasMoved() {
    int before = board.accepts(host, reportGeneral()).word(64);
    disk.send(Primitive.BREAK);

    Frame list = board.accepts(host, request(0x21, 1).with(7, before + 1));

    assertThat(list.word(6)).isEqualTo(before + 1);
    assertThat(list.word(8)).isEqualTo(before + list.at(15));
    list.has(16 + 12 * (list.at(15) - 1), "0000 02 28 00000001 00000000");
    assertThat(board.accepts(host, discoverList(0)).word(20)).isGreaterThan(list.word(8));
  }

  private static Frame phyTest(int phy, int function) {
    return request(0x92, 9).with(9, phy).with(10, function);
  }

  /** For phy 2, with the descriptors of eight bytes that the ballot chose. */
  private static Frame configureEvents(int descriptors) {
    return request(0x93, 2 + 2 * descriptors).with(9, 2).with(11, descriptors);
  }
}
