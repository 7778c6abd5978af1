package org.sassim.link.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.DONE_NORMAL;
import static org.sassim.phy.Primitive.NAK_CRC_ERROR;
import static org.sassim.phy.Primitive.RRDY_NORMAL;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.link.EndDeviceRig;
import org.sassim.link.Protocol;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;

class SspLinkTest {
  private final EndDeviceRig rig = EndDeviceRig.identified(true);

  @BeforeEach
  void connect() {
    rig.connect(Protocol.SSP);
  }

  private void txFrame(boolean balanceRequired) {
    rig.link.txFrame(new byte[24], 24, balanceRequired);
  }

  private void transmitOneFrame() {
    rig.peerSends(RRDY_NORMAL);
    txFrame(true);
    rig.peerHears("frame");
    rig.portHears("frameTransmitted");
  }

  @Test
  void aFrameWaitsForCredit() {
    txFrame(true);
    rig.peerHears();

    rig.peerSends(Primitive.RRDY_RESERVED_0);

    rig.peerHears("frame");
  }

  @Test
  void anInterlockedFrameWaitsForEveryAcknowledgement() {
    transmitOneFrame();
    rig.peerSends(RRDY_NORMAL, RRDY_NORMAL);
    txFrame(false);
    rig.peerHears("frame");
    txFrame(true);
    rig.peerSends(ACK);
    rig.peerHears();

    rig.peerSends(NAK_CRC_ERROR);

    rig.peerHears("frame");
    rig.portHears("frameTransmitted", "ackReceived", "nakReceived", "frameTransmitted");
    assertThat(rig.count(PhyEventSource.TRANSMITTED_SSP_FRAME)).isEqualTo(3);
    assertThat(rig.count(PhyEventSource.TRANSMITTED_SSP_FRAME_ERROR)).isEqualTo(1);
  }

  @Test
  void anAckForNoFrameIsIgnored() {
    rig.peerSends(ACK);

    rig.portHears();
  }

  @ParameterizedTest
  @ValueSource(ints = {24, 1048})
  void aGoodFrameIsAcknowledgedAndItsCreditRenewed(int bytes) {
    rig.peerSendsFrame(bytes, true);

    rig.peerHears(ACK, RRDY_NORMAL);
    rig.portHears("frameReceived " + bytes + " true");
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 1052})
  void aFrameOfIllegalLengthIsDiscardedInSilence(int bytes) {
    rig.peerSendsFrame(bytes, true);

    rig.peerHears();
    rig.portHears();
  }

  @Test
  void aBadCrcGetsNak() {
    rig.peerSendsFrame(24, false);

    rig.peerHears(NAK_CRC_ERROR, RRDY_NORMAL);
    rig.portHears();
    assertThat(rig.count(PhyEventSource.RECEIVED_SSP_FRAME_ERROR)).isEqualTo(1);
  }

  @Test
  void anErrorInsideAFrameGetsNakThoughTheCrcIsGood() {
    rig.peer.send(rig.peer.prepare(new byte[1048], 1048), () -> {});
    rig.runMicros(1);
    rig.peerSends(Primitive.ERROR);

    rig.peerHears(NAK_CRC_ERROR, RRDY_NORMAL);
    assertThat(rig.count(PhyEventSource.RECEIVED_ERROR)).isEqualTo(1);
  }

  @Property(tries = 100)
  void acknowledgementsGoInsideAFrameAndLeaveItWhole(
      @ForAll @IntRange(max = 9_000) int delay, @ForAll long seed) {
    EndDeviceRig duplex = EndDeviceRig.identified(true);
    duplex.connect(Protocol.SSP);
    duplex.peerSends(RRDY_NORMAL);
    byte[] frame = new byte[1048];
    new Random(seed).nextBytes(frame);

    duplex.link.txFrame(frame, frame.length, true);
    duplex.simulation.runFor(delay);
    duplex.peerSendsFrame(24, true);

    duplex.peerHears(ACK, RRDY_NORMAL, "frame");
    assertThat(duplex.lastFrame).isEqualTo(frame);
  }

  @Test
  void doneWaitsForBalanceAndCloseForTheOthersDone() {
    transmitOneFrame();
    rig.link.closeConnection();
    rig.peerHears();
    rig.peerSends(ACK);
    rig.peerHears(DONE_NORMAL);

    rig.peerSends(DONE_NORMAL);

    rig.peerHears(CLOSE_NORMAL);
    rig.portHears("ackReceived", "doneTransmitted", "doneReceived DONE (NORMAL)");
  }

  @Test
  void aFrameAfterDoneIsDiscarded() {
    rig.peerSends(DONE_NORMAL);
    rig.peerSendsFrame(24, true);

    rig.peerHears();
  }

  @Test
  void aMissingAckLeadsToDoneAndAMillisecondLaterToBreak() {
    transmitOneFrame();
    rig.runMicros(985);
    rig.peerHears();
    rig.runMicros(10);
    rig.peerHears(Primitive.DONE_ACK_NAK_TIMEOUT);
    rig.portHears("ackNakTimeout", "doneTransmitted");

    rig.runMicros(900);
    rig.peerSendsFrame(24, true);
    rig.runMicros(100);

    rig.peerHears(ACK, RRDY_NORMAL, BREAK);
  }

  @Test
  void eachFrameRestartsTheTimeoutOfANormalDone() {
    rig.link.closeConnection();
    rig.runMicros(900);
    rig.peerSendsFrame(24, true);
    rig.runMicros(900);
    rig.peerHears(DONE_NORMAL, ACK, RRDY_NORMAL);

    rig.runMicros(100);

    rig.peerHears(BREAK);
  }

  @Test
  void aMillisecondWithoutCreditLeadsToDone() {
    txFrame(true);
    rig.runMicros(990);
    rig.peerHears();

    rig.runMicros(10);

    rig.peerHears(Primitive.DONE_CREDIT_TIMEOUT);
    rig.portHears("creditTimeout", "doneTransmitted");
  }

  @Test
  void blockedCreditIsUsedUpAndThenLeadsToDoneAtOnce() {
    rig.peerSends(RRDY_NORMAL, Primitive.CREDIT_BLOCKED);
    txFrame(true);
    rig.peerHears("frame");
    rig.peerSends(ACK);

    txFrame(true);

    rig.peerHears(Primitive.DONE_CREDIT_TIMEOUT);
  }

  @Test
  void aBreakCutsAFrameShort() {
    rig.peerSends(RRDY_NORMAL);
    rig.link.txFrame(new byte[1048], 1048, true);

    rig.peerSends(BREAK);

    rig.peerHears(Primitive.BREAK_REPLY);
    rig.portHears("connectionClosed BREAK_RECEIVED", "transitionToIdle");
  }

  private void stallBuffers(long micros, boolean announced) {
    ReceiveBuffers buffers = new ReceiveBuffers();
    buffers.stallUntil(rig.simulation.now() + micros * Ticks.MICROSECOND, announced);
    rig.link.use(buffers);
  }

  @Test
  void aShortStallOnlyDelaysCredit() {
    stallBuffers(500, true);
    rig.peerSendsFrame(24, true);
    rig.peerHears(Primitive.ACK);
    rig.runMicros(500);
    rig.peerHears(RRDY_NORMAL);
  }

  @Test
  void aLongStallIsAnnouncedOnceAndNoCreditFollows() {
    stallBuffers(1_100, true);
    rig.peerSendsFrame(24, true);
    rig.peerHears(Primitive.ACK, Primitive.CREDIT_BLOCKED);
    rig.runMicros(1_200);
    rig.peerSendsFrame(24, true);
    rig.peerHears(Primitive.ACK);
    assertThat(rig.count(PhyEventSource.TRANSMITTED_CREDIT_BLOCKED)).isEqualTo(1);
  }

  @Test
  void aFrameWithoutCreditIsDiscardedAndTheDoneTimeoutRests() {
    stallBuffers(5_000, false);
    for (int frame = 0; frame < 5; frame++) {
      rig.peerSendsFrame(24, true);
    }
    rig.link.closeConnection();
    rig.runMicros(2_000);
    rig.peerHears(
        Primitive.ACK, Primitive.ACK, Primitive.ACK, Primitive.ACK, Primitive.DONE_NORMAL);
  }

  @Test
  void aPhyThatCannotGrantCreditRejectsConnections() {
    rig.peerSends(Primitive.BREAK);
    rig.peerHears(Primitive.BREAK_REPLY);
    stallBuffers(100, false);
    rig.peerSends(EndDeviceRig.toDevice(Protocol.SSP));
    rig.peerHears(Primitive.OPEN_REJECT_RETRY);
  }
}
