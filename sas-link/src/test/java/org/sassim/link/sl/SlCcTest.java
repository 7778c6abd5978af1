package org.sassim.link.sl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.EndDeviceRig.DEVICE;
import static org.sassim.link.EndDeviceRig.PEER;
import static org.sassim.link.EndDeviceRig.toDevice;
import static org.sassim.link.EndDeviceRig.toPeer;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BREAK_REPLY;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.link.EndDeviceRig;
import org.sassim.link.Protocol;
import org.sassim.link.connection.ConnectionConfirmations;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Ticks;

class SlCcTest {
  private EndDeviceRig rig = EndDeviceRig.identified(true);

  private void deviceOpens() {
    rig.link.openConnection(toPeer(Protocol.SMP));
    rig.peerHears("OPEN");
  }

  private void deviceTransmitsClose() {
    rig.connect(Protocol.SMP);
    rig.link.txFrame(new byte[4], 4, true);
    rig.peerHears("frame");
    rig.peerSendsFrame(4, true);
    rig.peerHears(CLOSE_NORMAL);
    rig.portHears("frameTransmitted", "frameReceived 4 true");
  }

  @Test
  void aRejectEndsTheRequest() {
    deviceOpens();
    rig.peerSends(Primitive.OPEN_REJECT_RESERVED_STOP_1);

    rig.portHears("openRejected OPEN_REJECT (RESERVED STOP 1)", "transitionToIdle");
    assertThat(rig.count(PhyEventSource.RECEIVED_RETRY_CLASS_OPEN_REJECT)).isEqualTo(1);
  }

  @Test
  void anAnswerBeforeTheOpenIsOutIsIgnored() {
    rig.link.openConnection(toPeer(Protocol.SMP));
    rig.peerSends(OPEN_ACCEPT, Primitive.OPEN_REJECT_RETRY);

    rig.portHears();
  }

  @Test
  void eachAipRestartsTheOpenTimeout() {
    deviceOpens();
    rig.runMicros(900);
    rig.peerSends(Primitive.AIP_WAITING_ON_CONNECTION);
    rig.runMicros(990);
    rig.peerHears();

    rig.runMicros(10);
    rig.peerHears(BREAK);
    rig.portHears("openFailed OPEN_TIMEOUT_OCCURRED");
    rig.peerSends(BREAK_REPLY);
    rig.portHears("transitionToIdle");
    assertThat(rig.count(PhyEventSource.RECEIVED_AIP_WAITING_ON_CONNECTION)).isEqualTo(1);
  }

  @Test
  void ofCrossingOpensTheHigherAddressWins() {
    rig.link.openConnection(toPeer(Protocol.SMP));
    rig.peerSends(toDevice(Protocol.SMP));

    rig.peerHears("OPEN");
    rig.portHears();
  }

  @Test
  void ofCrossingOpensTheLongerWaitWinsFirst() {
    rig.link.openConnection(toPeer(Protocol.SMP));
    rig.peerSends(toDevice(Protocol.SMP).afterWaiting(Ticks.MICROSECOND));

    rig.peerHears("OPEN", OPEN_ACCEPT);
    rig.portHears("connectionOpened false");
  }

  @Test
  void anOpenAfterAnAipOverridesWhateverItsPriority() {
    deviceOpens();
    rig.peerSends(Primitive.AIP_NORMAL);
    rig.peerSends(toDevice(Protocol.SMP));

    rig.peerHears(OPEN_ACCEPT);
  }

  /** Each row has the faults of those below it too, which shows the priority of 7.14.4.4.1. */
  @ParameterizedTest
  @CsvSource({
    "false, true, 7, 0, 11, OPEN_REJECT_WRONG_DESTINATION",
    "true, true, 7, 0, 11, OPEN_REJECT_PROTOCOL_NOT_SUPPORTED",
    "true, true, 0, 1, 11, OPEN_REJECT_PROTOCOL_NOT_SUPPORTED",
    "true, false, 0, 0, 11, OPEN_REJECT_PROTOCOL_NOT_SUPPORTED",
    "true, true, 0, 0, 11, OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED",
    "true, true, 0, 0, 10, OPEN_REJECT_RETRY"
  })
  void rejectsInTheOrderOfTheStandard(
      boolean ours, boolean initiator, int protocol, int features, int rate, Primitive reject) {
    rig.link.acceptOpens(Protocol.SMP, false);

    rig.peerSends(
        new OpenFrame(
            initiator, protocol, features, rate, 0xFFFF, ours ? DEVICE : PEER, PEER, 0, 0, 0, 0));

    rig.peerHears(reject);
    rig.portHears("inboundConnectionRejected", "transitionToIdle");
  }

  @Test
  void stopArbBreaksOnlyAfterTheWholeOpen() {
    rig.link.openConnection(toPeer(Protocol.SMP));
    rig.link.stopArb();

    rig.peerHears("OPEN", BREAK);
    rig.portHears("openFailed PORT_LAYER_REQUEST");
  }

  @Test
  void aBreakEndsARequest() {
    deviceOpens();
    rig.peerSends(BREAK);

    rig.peerHears(BREAK_REPLY);
    rig.portHears("openFailed BREAK_RECEIVED", "transitionToIdle");
  }

  @Test
  void aBreakRightAfterAnOpenGetsNoAnswerButItsReply() {
    rig.peer.send(toDevice(Protocol.SMP), () -> {});
    rig.peerSends(BREAK);

    rig.peerHears(BREAK_REPLY);
    rig.portHears("transitionToIdle");
  }

  @Test
  void anOlderPhyIsAnsweredWithBreakAndOnlyInAConnection() {
    rig = EndDeviceRig.identified(false);
    rig.peerSends(BREAK);
    rig.peerHears();

    rig.connect(Protocol.SMP);
    rig.peerSends(BREAK);

    rig.peerHears(BREAK);
    rig.portHears("connectionClosed BREAK_RECEIVED", "transitionToIdle");
  }

  @Test
  void anOlderPhyConfirmsABreakWithBreakAndNotWithBreakReply() {
    rig = EndDeviceRig.identified(false);
    rig.connect(Protocol.SMP);
    rig.link.smpTransmitBreak();
    rig.peerHears(BREAK);
    rig.peerSends(BREAK_REPLY);
    rig.portHears("connectionClosed BREAK_REQUESTED");

    rig.peerSends(BREAK);

    rig.portHears("transitionToIdle");
    assertThat(rig.count(PhyEventSource.RECEIVED_BREAK)).isZero();
  }

  @Test
  void crossingBreaksAreEachReplied() {
    rig.connect(Protocol.SMP);
    rig.link.smpTransmitBreak();
    rig.peerHears(BREAK);

    rig.peerSends(BREAK);

    rig.peerHears(BREAK_REPLY);
    rig.portHears("connectionClosed BREAK_REQUESTED");
  }

  @Test
  void aConnectionIsClosedOnceCloseHasGoneBothWays() {
    deviceTransmitsClose();
    rig.peerSends(CLOSE_NORMAL);

    rig.portHears("connectionClosed NORMAL", "transitionToIdle");
    assertThat(rig.count(PhyEventSource.CONNECTION)).isEqualTo(1);
  }

  @Test
  void aBreakMayCrossAClose() {
    deviceTransmitsClose();
    rig.peerSends(BREAK);

    rig.peerHears(BREAK_REPLY);
    rig.portHears("connectionClosed BREAK_RECEIVED", "transitionToIdle");
  }

  @Test
  void silenceAfterCloseLeadsToBreakAndThenToALinkReset() {
    deviceTransmitsClose();
    rig.runMicros(1_000);
    rig.peerHears(BREAK);
    rig.portHears("connectionClosed CLOSE_TIMEOUT");

    rig.runMicros(1_000);

    rig.portHears("transitionToIdle", "phyDisabled", "linkDown");
    assertThat(rig.lastIdentify.reason()).isEqualTo(ResetReason.BREAK_TIMEOUT);
    assertThat(rig.count(PhyEventSource.TRANSMITTED_BREAK)).isEqualTo(1);
    assertThat(rig.count(PhyEventSource.BREAK_TIMEOUT)).isEqualTo(1);
  }

  @Test
  void closeInsideAnSspConnectionIsIgnored() {
    rig.connect(Protocol.SSP);
    rig.peerSends(CLOSE_NORMAL);

    rig.portHears();
  }

  @Test
  void broadcastsStayOutOfConnections() {
    rig.connect(Protocol.SMP);
    rig.link.transmitBroadcast(Primitive.BROADCAST_SES);
    rig.peerSends(Primitive.BROADCAST_CHANGE, BREAK, Primitive.BROADCAST_EXPANDER);

    rig.peerHears(BREAK_REPLY, Primitive.BROADCAST_SES);
    rig.portHears(
        "connectionClosed BREAK_RECEIVED",
        "transitionToIdle",
        "broadcastReceived BROADCAST (EXPANDER)");
  }

  @Test
  void aTargetThatExpectsPowerLossBreaksInPlaceOfAnswering() {
    rig.peer.send(toDevice(Protocol.SSP), () -> {});
    rig.peerSends(Primitive.NOTIFY_POWER_LOSS_EXPECTED);

    rig.peerHears(BREAK);
    rig.portHears("powerLossExpected");
  }

  @Test
  void theLossOfTheLinkEndsAConnection() {
    rig.connect(Protocol.SSP);
    rig.peerPhy.disable();

    rig.portHears("phyDisabled", "linkDown");
  }

  @Test
  void anStpConnectionClosesAtTheFirstClose() {
    List<Boolean> enabled = new ArrayList<>();
    SlCc machine =
        new SlCc(
            rig.logicalPhy,
            rig.recorder(ConnectionConfirmations.class),
            new SlCc.ProtocolLinks() {
              @Override
              public boolean isBusy(Protocol protocol) {
                return false;
              }

              @Override
              public Primitive answerToStp(OpenFrame open) {
                return OPEN_ACCEPT;
              }

              @Override
              public Primitive close() {
                return CLOSE_NORMAL;
              }

              @Override
              public void enable(Protocol protocol, boolean initiator) {
                enabled.add(initiator);
              }

              @Override
              public boolean disable() {
                return !enabled.isEmpty();
              }
            });
    machine.enable();
    machine.openReceived(toDevice(Protocol.STP));
    rig.peerHears(OPEN_ACCEPT);

    machine.closeReceived();

    assertThat(enabled).containsExactly(false);
    rig.peerHears(CLOSE_NORMAL);
    rig.portHears(
        "phyEnabled", "connectionOpened false", "connectionClosed NORMAL", "transitionToIdle");
  }
}
