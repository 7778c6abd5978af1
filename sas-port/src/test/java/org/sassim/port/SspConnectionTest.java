package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BREAK_REPLY;
import static org.sassim.phy.Primitive.CREDIT_BLOCKED;
import static org.sassim.phy.Primitive.DONE_ACK_NAK_TIMEOUT;
import static org.sassim.phy.Primitive.DONE_CREDIT_TIMEOUT;
import static org.sassim.phy.Primitive.DONE_NORMAL;
import static org.sassim.phy.Primitive.NAK_CRC_ERROR;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.port.PortBench.DISK;
import static org.sassim.port.PortBench.OWN;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.PortBench.FarPhy;
import org.sassim.port.PortBench.Frame;

/** The frames and the end of an SSP connection on one phy (8.2.2.3.5 to 8.2.2.3.7, 8.2.3.4). */
class SspConnectionTest {
  private final PortBench bench = PortBench.up(DISK);
  private final FarPhy far = bench.far(0);

  @Test
  void theOpenerSendsDoneOnceEveryFrameIsAcknowledged() {
    bench.command('a', 1).send();
    far.accepts(4);
    far.hears('a');

    far.sends(NAK_CRC_ERROR);

    far.seesTheEnd();
    bench.reports("a: NAK received");
  }

  @Test
  void aFrameThatComesBeforeTheLastAckUsesTheSameConnection() {
    bench.command('a', 1).send();
    far.accepts(4);
    far.hears('a');

    bench.command('b', 2).send();
    far.hears();
    far.sends(ACK);

    far.hears('b');
  }

  @Test
  void onlyDataOfOneTagGoesWithoutWaitingForAcknowledgements() {
    bench.command('a', 1).asData().send();
    bench.command('c', 2).asData().send();
    bench.command('b', 1).asData().send();
    bench.command('d', 2).send();
    bench.command('e', 2).asData().send();
    far.accepts(9);

    far.hears('a', 'b');
    far.sends(ACK);
    far.hears();
    far.sends(NAK_CRC_ERROR);
    far.hears('c');
    far.sends(ACK);
    far.hears('d');
    far.sends(ACK);
    far.hears('e');
    bench.reports("a: ACK received", "b: NAK received", "c: ACK received", "d: ACK received");
  }

  @Test
  void theOtherEndKeepsTheConnectionForItsAnswersUntilDoneComes() {
    far.opens(Protocol.SSP);
    far.sendsFrame('x');
    far.grants(1);
    bench.runMicros(500);
    far.hears(ACK);

    bench.response('a', 1).send();
    far.hears('a');
    far.sends(ACK);
    far.hears();
    far.sends(DONE_NORMAL);

    far.hears(DONE_NORMAL);
    bench.reports("target: x on phy 0", "a: ACK received");
  }

  @Test
  void aConnectionThatATargetOpenedLeadsToTheInitiatorsTransportLayer() {
    far.sends(OpenFrame.of(false, Protocol.SSP, LinkRate.G3, OWN, DISK));
    far.hears(OPEN_ACCEPT);

    far.sendsFrame('x');

    bench.reports("initiator: x on phy 0");
  }

  @Test
  void anAckNakTimeoutIsReportedForEveryFrameThatWaits() {
    bench.command('a', 1).asData().send();
    bench.command('b', 1).asData().send();
    far.accepts(4);

    bench.runMicros(1_000);

    far.hears('a', 'b', DONE_ACK_NAK_TIMEOUT);
    bench.reports("a: ACK/NAK timeout", "b: ACK/NAK timeout");
  }

  @ParameterizedTest
  @EnumSource(
      names = {"DONE_ACK_NAK_TIMEOUT", "DONE_RESERVED_TIMEOUT_0", "DONE_RESERVED_TIMEOUT_1"})
  void afterATimeoutOfTheOtherEndFramesWaitForANewConnection(Primitive done) {
    bench.command('a', 1).send();
    bench.command('b', 2).send();
    bench.command('c', 3).send();
    far.accepts(4);

    far.sends(done, ACK);
    far.hears('a', 'b'); // The link layer had it already.
    far.sends(ACK);

    far.hears(DONE_NORMAL, "OPEN");
  }

  @Test
  void afterANormalDoneTheRemainingFramesStillGo() {
    bench.command('a', 1).send();
    bench.command('b', 2).send();
    bench.command('c', 3).send();
    far.accepts(4);

    far.sends(DONE_NORMAL, ACK);
    far.sends(ACK);

    far.hears('a', 'b', 'c');
  }

  @Test
  void aFrameWithoutCreditGoesFirstInTheNextConnection() {
    bench.command('a', 1).send();
    bench.command('b', 2).send();
    far.accepts(0);

    far.sends(CREDIT_BLOCKED);
    far.hears(DONE_CREDIT_TIMEOUT);
    far.sends(DONE_NORMAL);

    far.accepts(1);
    far.hears('a');
    bench.reports();
  }

  @Test
  void theEndOfAMaximumBurstEndsTheConnection() {
    bench.response('a', 1).asData().endingBurst().send();
    bench.response('b', 1).asData().send();
    far.accepts(4);
    far.hears('a');

    far.sends(ACK);

    far.seesTheEnd();
    far.accepts(1);
    far.hears('b');
  }

  @Test
  void eachFrameOfATargetRestartsItsBusInactivityTimeLimit() {
    bench.ports.setBusInactivityTimeLimit(100 * Ticks.MICROSECOND);
    far.opens(Protocol.SSP);
    far.grants(1);
    bench.runMicros(80);
    bench.response('a', 1).send();
    far.hears('a');
    far.sends(ACK);

    bench.runMicros(90);
    far.hears();
    bench.runMicros(10);

    far.hears(DONE_NORMAL);
  }

  @Test
  void theLimitsOfATargetPortDoNotBindAnInitiator() {
    bench.ports.setBusInactivityTimeLimit(100 * Ticks.MICROSECOND);
    bench.ports.setMaximumConnectTimeLimit(100 * Ticks.MICROSECOND);
    far.sends(OpenFrame.of(false, Protocol.SSP, LinkRate.G3, OWN, DISK));

    bench.runMicros(500);

    far.hears(OPEN_ACCEPT);
  }

  @Test
  void aCancelledFrameIsNotSentAndTheOthersAre() {
    Frame cancelled = bench.command('a', 1).send();
    bench.command('b', 2).send();
    bench.runMicros(1);

    cancelled.cancel();

    far.accepts(4);
    far.hears('b');
  }

  @Test
  void nothingMoreIsHeardOfAFrameThatIsCancelledOnItsWay() {
    Frame transmitted = bench.command('a', 1).send();
    Frame inTheLinkLayer = bench.command('b', 2).send();
    bench.command('c', 3).send();
    far.accepts(4);

    transmitted.cancel();
    inTheLinkLayer.cancel();
    far.sends(ACK);
    far.sends(ACK);
    far.sends(ACK);

    bench.reports("c: ACK received");
  }

  @Test
  void cancellingOneFrameLeavesTheStatusOfThoseOnTheirWay() {
    bench.command('a', 1).send();
    bench.command('b', 2).send();
    Frame waiting = bench.command('c', 3).send();
    far.accepts(4);

    waiting.cancel();
    far.sends(ACK);
    far.sends(ACK);

    far.hears('a', 'b', DONE_NORMAL);
    bench.reports("a: ACK received", "b: ACK received");
  }

  @Test
  void aBreakLosesWhatWasTransmittedAndTheRestIsTriedAgain() {
    bench.command('a', 1).send();
    bench.command('b', 2).send();
    far.accepts(4);

    far.sends(BREAK);

    far.hears('a', BREAK_REPLY, "OPEN");
    bench.reports("a: connection lost without ACK/NAK");
    far.sends(OPEN_ACCEPT);
    far.grants(1);
    far.hears('b');
  }

  /** 7.16.4. */
  @Test
  void aPortWithoutBuffersWithholdsCredit() {
    far.opens(Protocol.SSP);
    int granted = far.credit;
    bench.ports.withholdCredit(100 * Ticks.MICROSECOND, /* announced= */ false);

    far.sendsFrame('x');
    bench.runMicros(90);
    assertThat(far.credit).isEqualTo(granted);
    bench.runMicros(20);

    assertThat(far.credit).isEqualTo(granted + 1);
  }
}
