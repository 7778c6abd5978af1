package org.sassim.link.sl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.EndDeviceRig.DEVICE;
import static org.sassim.link.EndDeviceRig.PEER;
import static org.sassim.link.EndDeviceRig.toDevice;
import static org.sassim.link.EndDeviceRig.toPeer;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BREAK_REPLY;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.DONE_NORMAL;
import static org.sassim.phy.Primitive.NOTIFY_POWER_LOSS_EXPECTED;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.RRDY_NORMAL;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.link.EndDeviceRig;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;

/** What SL_CC records of a connection, and that nothing of one outlasts it (7.14.4, table 37). */
class ConnectionEndTest {
  private final EndDeviceRig rig = EndDeviceRig.identified(true);

  @Test
  void aConnectionLeavesItsTimesInThePeakValueDetectors() {
    rig.link.openConnection(
        toPeer(Protocol.SSP).withPathwayBlockedCount(7).afterWaiting(9 * Ticks.MICROSECOND));
    rig.runMicros(20);
    rig.peerSends(Primitive.AIP_WAITING_ON_PARTIAL, OPEN_ACCEPT);
    rig.runMicros(50);
    rig.peerSends(BREAK);

    assertThat(rig.count(PhyEventSource.PEAK_ARBITRATION_TIME)).isBetween(19L, 20L);
    assertThat(rig.count(PhyEventSource.PEAK_CONNECTION_TIME)).isBetween(50L, 51L);
    assertThat(rig.count(PhyEventSource.PEAK_TRANSMITTED_PATHWAY_BLOCKED_COUNT)).isEqualTo(7);
    assertThat(rig.count(PhyEventSource.PEAK_TRANSMITTED_ARBITRATION_WAIT_TIME)).isEqualTo(9);
    assertThat(rig.count(PhyEventSource.RECEIVED_AIP_WAITING_ON_PARTIAL)).isOne();
    assertThat(rig.count(PhyEventSource.RECEIVED_BREAK)).isOne();
  }

  @Test
  void aRequestThatIsRejectedOrBrokenOffHasAnArbitrationTimeButNoConnectionTime() {
    rig.link.openConnection(toPeer(Protocol.SSP));
    rig.runMicros(20);
    rig.peerSends(Primitive.OPEN_REJECT_RETRY);
    assertThat(rig.count(PhyEventSource.PEAK_ARBITRATION_TIME)).isBetween(19L, 20L);

    rig.link.openConnection(toPeer(Protocol.SSP));
    rig.runMicros(40);
    rig.link.stopArb();

    rig.peerHears("OPEN", "OPEN", BREAK);
    assertThat(rig.count(PhyEventSource.PEAK_ARBITRATION_TIME)).isBetween(39L, 40L);
    assertThat(rig.count(PhyEventSource.PEAK_CONNECTION_TIME)).isZero();
  }

  /** 7.13: 260 dwords take 6.9 us at 1.5 Gbps, and 1.7 us at 6 Gbps. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rateMatchingLastsAsLongAsItsConnection(boolean deviceOpens) {
    if (deviceOpens) {
      rig.link.openConnection(OpenFrame.of(true, Protocol.SSP, LinkRate.G1, PEER, DEVICE));
      rig.runMicros(1);
      rig.peerSends(OPEN_ACCEPT);
    } else {
      rig.peerSends(OpenFrame.of(true, Protocol.SSP, LinkRate.G1, DEVICE, PEER));
    }
    rig.peerSends(RRDY_NORMAL);

    rig.link.txFrame(new byte[1028], 1028, true);
    rig.runMicros(6);
    assertThat(rig.lastFrame).isNull();
    rig.runMicros(2);
    assertThat(rig.lastFrame).hasSize(1028);

    rig.peerSends(BREAK);
    assertThat(rig.logicalPhy.transmitter().send(Primitive.HARD_RESET) - rig.simulation.now())
        .isLessThanOrEqualTo(8L * Ticks.perDword(LinkRate.G3));
  }

  /** 7.2.5.3.3. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTargetThatExpectsPowerLossBreaksItsConnectionOrItsRequest(boolean connected) {
    if (connected) {
      rig.connect(Protocol.SSP);
    } else {
      rig.link.openConnection(toPeer(Protocol.SSP));
      rig.peerHears("OPEN");
    }

    rig.peerSends(NOTIFY_POWER_LOSS_EXPECTED);

    rig.peerHears(BREAK);
    rig.portHears(
        connected ? "connectionClosed BREAK_REQUESTED" : "openFailed PORT_LAYER_REQUEST",
        "powerLossExpected");
  }

  @Test
  void creditAndUnacknowledgedFramesEndWithTheirConnection() {
    rig.connect(Protocol.SSP);
    rig.peerSends(RRDY_NORMAL, RRDY_NORMAL, DONE_NORMAL);
    rig.link.txFrame(new byte[24], 24, true);
    rig.peerHears("frame");
    rig.link.txFrame(new byte[24], 24, true);
    rig.peerSends(BREAK);
    rig.runMicros(2_000);
    rig.peerHears(BREAK_REPLY);
    rig.portHears(
        "doneReceived DONE (NORMAL)",
        "frameTransmitted",
        "connectionClosed BREAK_RECEIVED",
        "transitionToIdle");

    rig.connect(Protocol.SSP);
    rig.link.txFrame(new byte[28], 28, true);
    rig.peerHears();
    rig.peerSends(RRDY_NORMAL);
    rig.peerHears("frame");
    assertThat(rig.lastFrame).hasSize(28);
    rig.peerSends(ACK);
    rig.link.closeConnection();
    rig.peerHears(DONE_NORMAL);
  }

  @Test
  void oneSmpConnectionAfterAnotherIsCountedAndClosed() {
    for (int round = 1; round <= 2; round++) {
      rig.connect(Protocol.SMP);
      rig.link.txFrame(new byte[4], 4, true);
      rig.peerHears("frame");
      rig.peerSendsFrame(4, true);
      rig.peerSends(CLOSE_NORMAL);
      rig.peerSends(toDevice(Protocol.SMP));
      rig.peerSendsFrame(4, true);
      rig.link.txFrame(new byte[4], 4, true);
      rig.peerHears(CLOSE_NORMAL, OPEN_ACCEPT, "frame", CLOSE_NORMAL);
      rig.peerSends(CLOSE_NORMAL);
      rig.runMicros(2_000);

      rig.portHears(
          "frameTransmitted",
          "frameReceived 4 true",
          "connectionClosed NORMAL",
          "transitionToIdle",
          "connectionOpened false",
          "frameReceived 4 true",
          "frameTransmitted",
          "connectionClosed NORMAL",
          "transitionToIdle");
      assertThat(rig.count(PhyEventSource.TRANSMITTED_SMP_FRAME)).isEqualTo(2L * round);
      assertThat(rig.count(PhyEventSource.RECEIVED_SMP_FRAME)).isEqualTo(2L * round);
    }
  }

  @Test
  void smpTransmitBreakEndsAnSmpConnectionAndNoOther() {
    rig.connect(Protocol.SMP);
    rig.link.smpTransmitBreak();
    rig.peerHears(BREAK);
    rig.peerSends(BREAK_REPLY);
    rig.portHears("connectionClosed BREAK_REQUESTED", "transitionToIdle");

    rig.connect(Protocol.SSP);
    rig.link.smpTransmitBreak();
    rig.runMicros(2_000);

    rig.peerHears();
  }

  @Test
  void aBroadcastThatWaitedForAConnectionGoesOutOnce() {
    rig.connect(Protocol.SMP);
    rig.link.transmitBroadcast(Primitive.BROADCAST_SES);
    rig.peerHears();

    rig.peerSends(BREAK);
    rig.peerHears(BREAK_REPLY, Primitive.BROADCAST_SES);
    rig.peerSends(toDevice(Protocol.SMP));
    rig.peerSends(BREAK);

    rig.peerHears(OPEN_ACCEPT, BREAK_REPLY);
  }
}
