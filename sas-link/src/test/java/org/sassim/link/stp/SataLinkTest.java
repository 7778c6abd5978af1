package org.sassim.link.stp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.stp.SataEnd.fis;
import static org.sassim.link.stp.SataPeer.DATA;
import static org.sassim.phy.Primitive.SATA_EOF;
import static org.sassim.phy.Primitive.SATA_PMNAK;
import static org.sassim.phy.Primitive.SATA_PMREQ_P;
import static org.sassim.phy.Primitive.SATA_R_ERR;
import static org.sassim.phy.Primitive.SATA_R_IP;
import static org.sassim.phy.Primitive.SATA_R_OK;
import static org.sassim.phy.Primitive.SATA_R_RDY;
import static org.sassim.phy.Primitive.SATA_SOF;
import static org.sassim.phy.Primitive.SATA_SYNC;
import static org.sassim.phy.Primitive.SATA_WTRM;
import static org.sassim.phy.Primitive.SATA_X_RDY;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.wire.FrameBuffer;

/** The handshakes of the SATA link layer, which STP takes over (7.17.1, 7.17.8). */
class SataLinkTest {
  private static final byte[] FIS = fis(5);

  private final Simulation simulation = new Simulation(1);
  private SataEnd end;
  private SataPeer peer;

  @Test
  void aSequenceIsTwoCopiesAndThenCont() {
    peer = new SataPeer(simulation, LinkRate.G2, new SataEnd(simulation, SataLink.End.HOST));

    assertThat(peer.dwords).containsExactly("SATA_SYNC", "SATA_SYNC", "SATA_CONT");
  }

  @Test
  void aFisGoesOutAfterRRdyAndIsDeliveredByROk() {
    idle(SataLink.End.HOST);

    end.send(FIS);
    peer.hears(SATA_X_RDY);
    assertThat(List.of(end.link.isIdle(), end.channel.isIdle())).containsOnly(false);
    peer.send(SATA_R_RDY);
    peer.hears(SATA_SOF, DATA, SATA_EOF, SATA_WTRM);
    peer.send(SATA_R_IP);
    peer.hears();
    end.wasTold();
    peer.send(SATA_R_OK);
    peer.hears(SATA_SYNC);

    end.wasTold("delivered");
    assertThat(peer.frame.toByteArray()).hasSize(24).startsWith(FIS);
    assertThat(SataCrc.isGood(peer.frame.toByteArray(), 6)).isTrue();
    assertThat(peer.count(PhyEventSource.TRANSMITTED_SATA_FRAME)).isOne();
  }

  /** 7.17.6. */
  @Test
  void theLinkIsIdleOnlyOnceSyncGoesBothWays() {
    sending(FIS);
    peer.send(SATA_R_OK);
    peer.hears(SATA_SYNC);
    assertThat(List.of(end.link.isIdle(), end.channel.isIdle(), end.idleReported))
        .containsOnly(false);

    peer.send(SATA_SYNC);
    peer.hears();

    assertThat(List.of(end.link.isIdle(), end.channel.isIdle(), end.idleReported))
        .containsOnly(true);
  }

  @Test
  void theNextFisWaitsForTheOthersSync() {
    sending(FIS);
    end.send(FIS);
    peer.send(SATA_R_OK);
    peer.hears(SATA_SYNC);
    end.link.wake();
    peer.hears();

    peer.send(SATA_SYNC);

    peer.hears(SATA_X_RDY);
  }

  @Test
  void rErrFailsTheFis() {
    sending(FIS);

    peer.send(SATA_R_ERR);

    peer.hears(SATA_SYNC);
    end.wasTold("R_ERR received", "not delivered");
  }

  @Test
  void syncFromTheReceiverEndsAFrameEarly() {
    idle(SataLink.End.HOST);
    end.send(fis(2000));
    peer.hears(SATA_X_RDY);
    peer.send(SATA_R_RDY, SATA_R_IP);
    peer.runForDwords(50);

    peer.send(SATA_SYNC);

    peer.hears(SATA_SOF, DATA, SATA_SYNC);
    end.wasTold("not delivered");
  }

  @Test
  void aFisThatIsWithdrawnBeforeRRdyIsNotSent() {
    idle(SataLink.End.HOST);
    end.send(FIS);
    peer.hears(SATA_X_RDY);
    end.waiting.clear();

    peer.send(SATA_R_RDY);

    peer.hears(SATA_SYNC);
    end.wasTold();
  }

  /** From the shortest FIS to a Data FIS of 8,192 bytes. */
  @ParameterizedTest
  @ValueSource(ints = {1, 5, 2049})
  void aGoodFrameGetsRIpAndThenROk(int dwords) {
    ready();

    peer.finish(SataPeer.frameOf(fis(dwords)), 0);
    peer.runForDwords(dwords + dwords / 100);

    peer.hears(SATA_R_IP, SATA_R_OK);
    assertThat(end.received).containsExactly(fis(dwords));
    assertThat(peer.count(PhyEventSource.RECEIVED_SATA_FRAME)).isOne();
    peer.send(SATA_SYNC);
    peer.hears(SATA_SYNC);
    end.wasTold();
  }

  @Test
  void aFrameLongerThanAnyFisGetsRErr() {
    ready();

    peer.finish(SataPeer.frameOf(fis(2050)), 0);
    peer.runForDwords(2070);

    expectDamage();
  }

  @Test
  void aBadCrcGetsRErr() {
    ready();
    FrameBuffer frame = SataPeer.frameOf(FIS);
    frame.bytes()[7] ^= 1;

    peer.finish(frame, 0);

    expectDamage();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInvalidDwordOrErrorGetsRErrThoughTheCrcIsGood(boolean invalid) {
    ready();
    FrameBuffer frame = SataPeer.frameOf(FIS);

    peer.send(frame, 0, 3);
    if (invalid) {
      peer.sendInvalidDword();
    } else {
      peer.send(Primitive.ERROR);
    }
    peer.finish(frame, 3);

    expectDamage();
  }

  @Test
  void aFrameWithoutItsEofGetsRErrAtWtrm() {
    ready();

    peer.send(SataPeer.frameOf(FIS), 0, 7);
    peer.send(SATA_WTRM);

    expectDamage();
  }

  @Test
  void aFrameWithoutItsSofGetsRErrAtWtrm() {
    ready();

    peer.finish(SataPeer.frameOf(FIS), 1);

    peer.hears(SATA_R_ERR);
    assertThat(end.received).isEmpty();
    assertThat(peer.count(PhyEventSource.RECEIVED_SATA_FRAME)).isZero();
  }

  @Test
  void damageToOneFrameDoesNotReachTheNext() {
    aFrameWithoutItsEofGetsRErrAtWtrm();
    peer.send(SATA_SYNC, SATA_X_RDY);
    peer.hears(SATA_SYNC, SATA_R_RDY);

    peer.finish(SataPeer.frameOf(FIS), 0);

    peer.hears(SATA_R_IP, SATA_R_OK);
    assertThat(end.received).containsExactly(FIS);
  }

  @Test
  void aFisThatTheTransportLayerRefusesGetsRErr() {
    ready();
    end.accepts = false;

    peer.finish(SataPeer.frameOf(FIS), 0);

    peer.hears(SATA_R_IP, SATA_R_ERR);
    end.wasTold("R_ERR for form");
  }

  @Test
  void syncFromTheTransmitterAbandonsItsFrame() {
    ready();

    peer.send(SataPeer.frameOf(FIS), 0, 4);
    peer.send(SATA_SYNC);

    peer.hears(SATA_R_IP, SATA_SYNC);
    end.wasTold("FIS lost");
  }

  @Test
  void xRdyInsideAFrameBeginsAnother() {
    ready();

    peer.send(SataPeer.frameOf(FIS), 0, 4);
    peer.send(SATA_X_RDY);

    peer.hears(SATA_R_IP, SATA_SYNC, SATA_R_RDY);
    end.wasTold("FIS lost");
  }

  @Test
  void aRepeatedXRdyChangesNothing() {
    ready();

    peer.send(SATA_X_RDY);

    peer.hears();
  }

  @Test
  void inACollisionTheHostGivesWayAndTriesAgain() {
    idle(SataLink.End.HOST);
    end.send(FIS);
    peer.hears(SATA_X_RDY);

    peer.send(SATA_X_RDY);
    peer.hears(SATA_R_RDY);
    peer.send(SATA_SYNC);

    peer.hears(SATA_SYNC, SATA_X_RDY);
    end.wasTold();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void inACollisionTheDeviceWinsAndThenLeavesTheHostATurnIfItCan(boolean canWait) {
    idle(SataLink.End.DEVICE);
    end.canWaitForHost = canWait;
    end.send(FIS);
    end.send(FIS);
    peer.hears(SATA_X_RDY);

    peer.send(SATA_X_RDY);
    peer.hears();
    peer.send(SATA_R_RDY);
    peer.hears(SATA_SOF, DATA, SATA_EOF, SATA_WTRM);
    peer.send(SATA_R_OK, SATA_SYNC);

    if (canWait) {
      peer.hears(SATA_SYNC);
      peer.runFor(Ticks.MICROSECOND);
      peer.hears(SATA_X_RDY);
    } else {
      peer.hears(SATA_SYNC, SATA_X_RDY);
    }
  }

  /** 7.10. */
  @ParameterizedTest
  @EnumSource(names = {"SATA_PMREQ_P", "SATA_PMREQ_S"})
  void aRequestToSavePowerIsDenied(Primitive request) {
    idle(SataLink.End.HOST);

    peer.send(request);
    peer.hears(SATA_PMNAK);
    peer.send(SATA_SYNC);

    peer.hears(SATA_SYNC);
  }

  @Test
  void aDeviceAsksForPartialUntilItIsDenied() {
    idle(SataLink.End.DEVICE);

    end.link.requestPartial();
    peer.send(SATA_SYNC);
    peer.hears(SATA_PMREQ_P);
    peer.send(SATA_PMNAK);
    peer.hears(SATA_SYNC);

    end.link.requestPartial();
    peer.hears();
  }

  /** 7.17.3 lets a transmitter begin its sequence again. */
  @Test
  void aSequenceThatGetsNoAnswerIsBegunAgainButNotForEver() {
    idle(SataLink.End.HOST);
    end.send(FIS);
    peer.hears(SATA_X_RDY);

    peer.runFor(Ticks.MILLISECOND);
    peer.hears(SATA_X_RDY);
    peer.runFor(Ticks.MILLISECOND * 20);
    peer.hears(SATA_X_RDY);
    peer.runFor(Ticks.SECOND);
    peer.hears();
  }

  @Test
  void aWtrmThatGetsNoAnswerIsBegunAgain() {
    sending(FIS);

    peer.runFor(Ticks.MILLISECOND);

    peer.hears(SATA_WTRM);
  }

  @Test
  void aLostSyncOnlyDelaysTheNextFis() {
    sending(FIS);
    end.send(FIS);
    peer.send(SATA_R_OK);

    peer.runFor(Ticks.MILLISECOND);

    peer.hears(SATA_SYNC, SATA_X_RDY);
  }

  @Test
  void aLinkThatGoesDownUnderAnOutgoingFisFailsIt() {
    sending(FIS);

    linkGoesDown();

    end.wasTold("not delivered", "down, a FIS in doubt");
  }

  @Test
  void aLinkThatGoesDownUnderAnIncomingFisLosesIt() {
    ready();
    peer.finish(SataPeer.frameOf(fis(2000)), 0);
    peer.hears(SATA_R_IP);

    linkGoesDown();

    end.wasTold("FIS lost", "down, a FIS in doubt");
  }

  /** 7.17.6 asks the same of a connection that closes. */
  @Test
  void anXRdyThatTheLinkOutlivesIsTransmittedAgain() {
    idle(SataLink.End.HOST);
    end.send(FIS);
    peer.hears(SATA_X_RDY);

    linkGoesDown();
    end.wasTold("down");
    assertThat(end.link.disconnect()).isFalse();
    peer.runFor(Ticks.MILLISECOND);
    peer.near.managementReset(ResetReason.LINK_RESET);
    peer.runFor(Ticks.MICROSECOND);
    peer.hears(SATA_SYNC);
    peer.send(SATA_SYNC);

    peer.hears(SATA_X_RDY);
  }

  @Test
  void aLinkLayerThatTakesOverAChannelAnswersWhatIsBeingReceived() {
    SataLinks.Hop hop = new SataLinks.Hop();
    peer = new SataPeer(simulation, LinkRate.G2, hop);
    peer.send(SATA_X_RDY);
    peer.hears();

    new SataEnd(simulation, SataLink.End.HOST).link.connect(hop.channel);

    peer.hears(SATA_SYNC, SATA_R_RDY);
  }

  private void idle(SataLink.End role) {
    end = new SataEnd(simulation, role);
    peer = new SataPeer(simulation, LinkRate.G2, end);
    peer.send(SATA_SYNC);
    peer.hears(SATA_SYNC);
    end.idleReported = false;
  }

  private void ready() {
    idle(SataLink.End.DEVICE);
    peer.send(SATA_X_RDY);
    peer.hears(SATA_R_RDY);
  }

  private void sending(byte[] fis) {
    idle(SataLink.End.HOST);
    end.send(fis);
    peer.hears(SATA_X_RDY);
    peer.send(SATA_R_RDY);
    peer.hears(SATA_SOF, DATA, SATA_EOF, SATA_WTRM);
  }

  private void expectDamage() {
    peer.hears(SATA_R_IP, SATA_R_ERR);
    end.wasTold("R_ERR for damage", "FIS lost");
    assertThat(end.received).isEmpty();
  }

  private void linkGoesDown() {
    peer.near.disable();
    peer.runFor(Ticks.MICROSECOND);
  }
}
