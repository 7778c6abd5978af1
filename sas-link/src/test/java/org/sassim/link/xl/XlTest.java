package org.sassim.link.xl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.xl.XlBench.A;
import static org.sassim.link.xl.XlBench.B;
import static org.sassim.link.xl.XlBench.B_TO_A;
import static org.sassim.link.xl.XlBench.C;
import static org.sassim.link.xl.XlBench.open;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;

class XlTest {
  private final XlBench bench = new XlBench(/* breakReply= */ true);
  private final Xl xl = bench.xl;

  @ParameterizedTest
  @CsvSource({
    "WAITING_ON_PARTIAL, AIP (WAITING ON PARTIAL), PARTIAL_PATHWAY",
    "BLOCKED_ON_PARTIAL, AIP (WAITING ON PARTIAL), BLOCKED_PARTIAL_PATHWAY",
    "WAITING_ON_CONNECTION, AIP (WAITING ON CONNECTION), CONNECTION"
  })
  void aWaitingRequestTransmitsItsAipAndReportsItsStatus(
      Arbitrating confirmation, String aip, PhyStatus status) {
    bench.in(XlState.REQUEST_PATH).xl.arbitrating(confirmation);

    assertThat(bench.output()).containsExactly(aip);
    assertThat(bench.status).isEqualTo(status);
  }

  @Test
  void aipIsRepeatedWellWithinTheOpenTimeout() {
    bench.in(XlState.REQUEST_PATH).xl.arbitrating(Arbitrating.WAITING_ON_CONNECTION);
    bench.output();

    for (int i = 0; i < 10; i++) {
      bench.waitMicroseconds(250);
      assertThat(bench.output()).containsOnly("AIP (WAITING ON CONNECTION)");
    }
  }

  @Test
  void thePartialPathwayTimerRunsOnThroughARepeatedConfirmation() {
    bench.in(XlState.REQUEST_PATH).xl.arbitrating(Arbitrating.BLOCKED_ON_PARTIAL);
    bench.waitMicroseconds(6);
    xl.arbitrating(Arbitrating.BLOCKED_ON_PARTIAL);
    assertThat(bench.output()).doesNotContain("partialPathwayTimeoutTimerExpired");

    bench.waitMicroseconds(1);

    assertThat(bench.output()).containsExactly("partialPathwayTimeoutTimerExpired");
  }

  @ParameterizedTest
  @EnumSource(names = {"WAITING_ON_PARTIAL", "WAITING_ON_CONNECTION"})
  void thePartialPathwayTimerStopsWhenTheBlockageEnds(Arbitrating confirmation) {
    bench.in(XlState.REQUEST_PATH).xl.arbitrating(Arbitrating.BLOCKED_ON_PARTIAL);
    bench.waitMicroseconds(6);
    xl.arbitrating(confirmation);
    bench.waitMicroseconds(20);

    assertThat(bench.output()).doesNotContain("partialPathwayTimeoutTimerExpired");
  }

  @Test
  void theForwardedOpenCarriesTheTimeThatItWaited() {
    bench.receive(B_TO_A.afterWaiting(5 * Ticks.MICROSECOND));
    bench.waitMicroseconds(30);
    xl.arbWon();

    assertThat(bench.forwarded.arbitrationWaitTime()).isEqualTo(35);
  }

  @Test
  void aForwardOpenIsIgnoredOnceAipHasBeenTransmitted() {
    bench.in(XlState.REQUEST_PATH).xl.arbitrating(Arbitrating.NORMAL);
    xl.forwardOpen(open(C, B), 0);

    assertThat(xl.state()).isEqualTo(XlState.REQUEST_PATH);
    assertThat(bench.output()).containsExactly("AIP (NORMAL)");
  }

  @Test
  void anOpenThatWasNotYetAnsweredCrossesTheForwardedOne() {
    bench.receive(open(C, B));
    xl.forwardOpen(open(A, C), 0);
    bench.waitMicroseconds(1);

    assertThat(bench.output()).containsSubsequence("backoffRetry", "requestPath");
    assertThat(bench.request.open()).isEqualTo(open(C, B));
    assertThat(bench.request.ignoreAwt()).isTrue();
  }

  @Test
  void aCrossingOpenOfLowerPriorityIsIgnored() {
    bench.in(XlState.OPEN_RESPONSE_WAIT).receive(open(A, B));

    assertThat(xl.state()).isEqualTo(XlState.OPEN_RESPONSE_WAIT);
    assertThat(bench.output()).isEmpty();
  }

  @Test
  void anOpenAfterAipOverridesWhateverItsPriority() {
    bench.in(XlState.OPEN_RESPONSE_WAIT).receive(Primitive.AIP_NORMAL);
    bench.receive(open(A, B));

    assertThat(bench.output())
        .containsExactly("arbStatus AIP (NORMAL)", "backoffReversePath", "forwardOpen");
  }

  @Test
  void thePathIsNotReversedIfTheEcmForbidsIt() {
    bench.mayReversePath = false;

    bench.in(XlState.OPEN_RESPONSE_WAIT).receive(open(C, B));

    assertThat(bench.output()).startsWith("backoffRetry");
  }

  @Test
  void thePathIsNotReversedForAnotherConnectionRate() {
    bench
        .in(XlState.OPEN_RESPONSE_WAIT)
        .receive(OpenFrame.of(true, Protocol.SSP, LinkRate.G1, B, C));

    assertThat(bench.output()).startsWith("backoffRetry");
  }

  @ParameterizedTest
  @CsvSource({
    "AIP_RESERVED_1, AIP (NORMAL), PARTIAL_PATHWAY, 0, 0",
    "AIP_WAITING_ON_DEVICE, AIP (WAITING ON DEVICE), PARTIAL_PATHWAY, 0, 0",
    "AIP_WAITING_ON_CONNECTION, AIP (WAITING ON CONNECTION), PARTIAL_PATHWAY, 0, 1",
    "AIP_WAITING_ON_PARTIAL, AIP (WAITING ON PARTIAL), BLOCKED_PARTIAL_PATHWAY, 1, 0",
    "AIP_RESERVED_WAITING_ON_PARTIAL, AIP (WAITING ON PARTIAL), BLOCKED_PARTIAL_PATHWAY, 1, 0"
  })
  void aReceivedAipIsCountedAndPassedOn(
      Primitive aip, String arbStatus, PhyStatus status, int onPartial, int onConnection) {
    bench.in(XlState.OPEN_RESPONSE_WAIT).receive(aip);

    assertThat(bench.output()).containsExactly("arbStatus " + arbStatus);
    assertThat(bench.status).isEqualTo(status);
    assertThat(bench.count(PhyEventSource.RECEIVED_AIP_WAITING_ON_PARTIAL)).isEqualTo(onPartial);
    assertThat(bench.count(PhyEventSource.RECEIVED_AIP_WAITING_ON_CONNECTION))
        .isEqualTo(onConnection);
  }

  @Test
  void anAipThatComesTooLateIsCountedAndNotForwarded() {
    bench.in(XlState.BREAK_WAIT).xl.primitiveReceived(Primitive.AIP_WAITING_ON_CONNECTION);

    assertThat(bench.count(PhyEventSource.RECEIVED_AIP_WAITING_ON_CONNECTION)).isOne();
    assertThat(bench.output()).isEmpty();
  }

  @Test
  void aPathwayIsBlockedOnlyUntilAnotherAipComes() {
    bench.in(XlState.OPEN_CONFIRM_WAIT).xl.arbStatus(Primitive.AIP_WAITING_ON_PARTIAL, 0);
    assertThat(bench.status).isEqualTo(PhyStatus.BLOCKED_PARTIAL_PATHWAY);

    xl.arbStatus(Primitive.AIP_WAITING_ON_CONNECTION, 0);

    assertThat(bench.status).isEqualTo(PhyStatus.PARTIAL_PATHWAY);
  }

  @Test
  void aBreakReceivedDuringTheOpenIsAnsweredAfterIt() {
    bench.in(XlState.FORWARD_OPEN).receive(Primitive.BREAK);
    assertThat(bench.output()).isEmpty();

    bench.waitMicroseconds(1);

    assertThat(bench.output()).containsSubsequence("forwardBreak", "BREAK_REPLY");
  }

  @Test
  void aForwardBreakDuringTheOpenIsTransmittedAfterIt() {
    bench.in(XlState.FORWARD_OPEN).xl.forwardBreak();
    bench.waitMicroseconds(1);

    assertThat(bench.output()).contains("BREAK");
    assertThat(xl.state()).isEqualTo(XlState.BREAK_WAIT);
  }

  @ParameterizedTest
  @EnumSource(names = {"IDLE", "OPEN_REJECT", "BREAK_WAIT"})
  void aBreakWithoutAPathGetsBreakReplyAndChangesNothing(XlState state) {
    bench.in(state).receive(Primitive.BREAK);

    assertThat(bench.output()).containsExactly("BREAK_REPLY");
    assertThat(xl.state()).isEqualTo(state);
  }

  @Test
  void withoutBreakReplyAnIdlePhyIgnoresBreak() {
    XlBench old = new XlBench(/* breakReply= */ false);
    old.receive(Primitive.BREAK);

    assertThat(old.output()).isEmpty();
  }

  @Test
  void withoutBreakReplyOnlyBreakEndsTheWait() {
    XlBench old = new XlBench(/* breakReply= */ false).in(XlState.BREAK_WAIT);
    old.receive(Primitive.BREAK_REPLY);
    assertThat(old.xl.state()).isEqualTo(XlState.BREAK_WAIT);

    old.receive(Primitive.BREAK);

    assertThat(old.xl.state()).isEqualTo(XlState.IDLE);
    assertThat(old.output()).containsExactly("releasePath");
    assertThat(old.count(PhyEventSource.TRANSMITTED_BREAK)).isEqualTo(1);
    assertThat(old.count(PhyEventSource.RECEIVED_BREAK)).isZero();
  }

  @Test
  void anUnansweredBreakTimesOutAfterOneMillisecond() {
    bench.in(XlState.BREAK_WAIT).waitMicroseconds(999);
    assertThat(xl.state()).isEqualTo(XlState.BREAK_WAIT);

    bench.waitMicroseconds(1);

    assertThat(xl.state()).isEqualTo(XlState.IDLE);
    assertThat(bench.count(PhyEventSource.BREAK_TIMEOUT)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "REQUEST_PATH, false", "OPEN_CONFIRM_WAIT, true", "OPEN_REJECT, false", "FORWARD_OPEN, true",
    "OPEN_RESPONSE_WAIT, true", "CONNECTED, true", "CLOSE_WAIT, true", "BREAK_WAIT, false"
  })
  void aLinkThatGoesDownReleasesItsPathAndBreaksTheOtherEnd(XlState state, boolean hasOtherEnd) {
    bench.in(state).phy.powerOff();
    bench.simulation.settle();

    assertThat(bench.output())
        .isEqualTo(hasOtherEnd ? List.of("forwardBreak", "releasePath") : List.of("releasePath"));
    assertThat(bench.status).isEqualTo(PhyStatus.DISABLED);
    assertThat(xl.transmitBroadcast(Primitive.BROADCAST_CHANGE)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "IDLE, true", "REQUEST_PATH, false", "OPEN_CONFIRM_WAIT, false", "FORWARD_OPEN, true",
    "OPEN_RESPONSE_WAIT, true", "CONNECTED, false", "CLOSE_WAIT, false", "BREAK_WAIT, true"
  })
  void aBroadcastIsHeardOnlyWhereTheOtherPhyMayHaveBeenIdle(XlState state, boolean heard) {
    bench.in(state).receive(Primitive.BROADCAST_SES);

    assertThat(bench.output().contains("broadcastReceived BROADCAST (SES)")).isEqualTo(heard);
  }

  @Test
  void onlyTheExpandersOwnRejectsAreCounted() {
    bench.in(XlState.OPEN_CONFIRM_WAIT).xl.openReject(Primitive.OPEN_REJECT_RETRY, 0);
    bench.in(XlState.REQUEST_PATH).xl.arbReject(Primitive.OPEN_REJECT_BAD_DESTINATION);

    assertThat(bench.count(PhyEventSource.TRANSMITTED_RETRY_CLASS_OPEN_REJECT)).isZero();
    assertThat(bench.count(PhyEventSource.TRANSMITTED_ABANDON_CLASS_OPEN_REJECT)).isEqualTo(1);
  }

  @Test
  void aConnectionLeavesItsTimesInThePeakValueDetectors() {
    bench.in(XlState.OPEN_RESPONSE_WAIT).waitMicroseconds(40);
    bench.receive(Primitive.OPEN_ACCEPT);
    bench.waitMicroseconds(300);
    bench.receive(Primitive.CLOSE_NORMAL);
    xl.forwardClose(Primitive.CLOSE_NORMAL, 0);

    assertThat(xl.state()).isEqualTo(XlState.IDLE);
    assertThat(bench.count(PhyEventSource.CONNECTION)).isEqualTo(1);
    assertThat(bench.count(PhyEventSource.PEAK_ARBITRATION_TIME)).isEqualTo(40);
    assertThat(bench.count(PhyEventSource.PEAK_CONNECTION_TIME)).isEqualTo(300);
  }

  /** 7.15.3.1. */
  @ParameterizedTest
  @CsvSource({"IDLE, true", "REQUEST_PATH, false", "OPEN_RESPONSE_WAIT, false", "CONNECTED, false"})
  void onlyAnIdlePhyTransmitsABroadcast(XlState state, boolean transmits) {
    assertThat(bench.in(state).xl.transmitBroadcast(Primitive.BROADCAST_CHANGE))
        .isEqualTo(transmits);

    assertThat(bench.output()).isEqualTo(transmits ? List.of("BROADCAST (CHANGE)") : List.of());
  }

  @Test
  void theTimersOfARequestEndWithItsWait() {
    bench.in(XlState.REQUEST_PATH).xl.arbitrating(Arbitrating.BLOCKED_ON_PARTIAL);
    xl.arbWon();
    bench.output();

    bench.waitMicroseconds(900);

    assertThat(bench.output()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"OPEN_ACCEPT", "OPEN_REJECT_RETRY", "BREAK"})
  void anyAnswerToAForwardedOpenEndsItsArbitrationTime(Primitive answer) {
    bench.in(XlState.OPEN_RESPONSE_WAIT).waitMicroseconds(30);

    bench.receive(answer);

    assertThat(bench.count(PhyEventSource.PEAK_ARBITRATION_TIME)).isBetween(30L, 31L);
  }
}
