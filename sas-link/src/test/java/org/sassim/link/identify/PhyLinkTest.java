package org.sassim.link.identify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.EndDeviceRig.DEVICE;
import static org.sassim.link.EndDeviceRig.PEER;
import static org.sassim.link.EndDeviceRig.identity;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.link.EndDeviceRig;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;

class PhyLinkTest {
  private final EndDeviceRig rig = new EndDeviceRig();

  @Test
  void aPhyIdentifiesItselfAndIsEnabledByTheOthersIdentify() {
    rig.peerHears("IDENTIFY");
    rig.portHears();
    assertThat(rig.lastIdentify).isEqualTo(identity(DEVICE).withReason(ResetReason.POWER_ON));

    rig.peer.send(identity(PEER), () -> {});

    rig.portHears("linkUp", "phyEnabled");
    assertThat(rig.phyLink.attached()).contains(identity(PEER));
  }

  @Test
  void withoutAnIdentifyInOneMillisecondTheLinkIsReset() {
    rig.peerHears("IDENTIFY");
    rig.peerSends(EndDeviceRig.toDevice(Protocol.SSP));
    rig.runMicros(990);
    rig.portHears();

    rig.runMicros(10);

    rig.portHears("linkDown");
    rig.peerHears("IDENTIFY");
    assertThat(rig.lastIdentify.reason()).isEqualTo(ResetReason.UNKNOWN);
  }

  @Test
  void anAddressFrameWithABadCrcIsCountedAndALaterOneAccepted() {
    Run run = new Run();
    FrameBuffer frame = new FrameBuffer.Pool().take(Primitive.SOAF, 8, Primitive.EOAF);
    run.setStretch(frame, 0, frame.wireDwords());
    run.setTiming(rig.simulation.now(), 40, 0);
    rig.peerPhy.transmit(0, run);
    rig.portHears();
    assertThat(rig.count(PhyEventSource.RECEIVED_ADDRESS_FRAME_ERROR)).isEqualTo(1);

    rig.peer.send(identity(PEER), () -> {});

    rig.portHears("linkUp", "phyEnabled");
  }

  @Test
  void anOpenInPlaceOfIdentifyIsAnInvalidAddressFrame() {
    rig.peerSends(EndDeviceRig.toDevice(Protocol.SSP));
    assertThat(rig.count(PhyEventSource.RECEIVED_ADDRESS_FRAME_ERROR)).isOne();
  }

  @Test
  void aSecondIdentifyIsIgnored() {
    EndDeviceRig identified = EndDeviceRig.identified(true);
    identified.peer.send(identity(SasAddress.of(0x5000000000000030L)), () -> {});
    identified.portHears();
    assertThat(identified.phyLink.attached()).contains(identity(PEER));
    assertThat(identified.count(PhyEventSource.RECEIVED_ADDRESS_FRAME_ERROR)).isZero();
  }

  @Test
  void aWaitThatEndsInTheOpenTimeoutIsThePeakArbitrationTime() {
    EndDeviceRig identified = EndDeviceRig.identified(true);
    identified.link.openConnection(EndDeviceRig.toPeer(Protocol.SSP));
    identified.runMicros(1_100);
    assertThat(identified.count(PhyEventSource.PEAK_ARBITRATION_TIME)).isBetween(999L, 1_000L);
  }

  @Test
  void hardResetBeforeIdentifyResetsThePortAndIsTheNextReason() {
    rig.peerHears("IDENTIFY");

    rig.peerSends(Primitive.HARD_RESET);

    rig.portHears("hardResetReceived", "linkDown");
    rig.peerHears("IDENTIFY");
    assertThat(rig.lastIdentify.reason()).isEqualTo(ResetReason.HARD_RESET);
  }

  @Test
  void hardResetAfterIdentifyIsIgnored() {
    EndDeviceRig identified = EndDeviceRig.identified(true);

    identified.peerSends(Primitive.HARD_RESET);

    identified.portHears();
  }

  @Test
  void aHardResetIsInProgressThroughBothSequences() {
    EndDeviceRig identified = EndDeviceRig.identified(true);

    identified.phyLink.hardReset();
    identified.peerHears(Primitive.HARD_RESET);
    assertThat(identified.phyLink.negotiatedPhysicalRate())
        .isEqualTo(NegotiatedRate.RESET_IN_PROGRESS);

    identified.peerPhy.restart(ResetReason.HARD_RESET);
    assertThat(identified.phyLink.negotiatedPhysicalRate())
        .isEqualTo(NegotiatedRate.RESET_IN_PROGRESS);
    identified.peerHears("IDENTIFY");
    identified.peer.send(identity(PEER), () -> {});
    identified.runMicros(1);

    assertThat(identified.phyLink.negotiatedPhysicalRate()).isEqualTo(NegotiatedRate.G3);
    assertThat(identified.phyLink.reason()).isEqualTo(ResetReason.HARD_RESET);
  }

  @Test
  void aLinkResetIsUnderWayUntilTheNextIdentifyAndGivesItsReason() {
    EndDeviceRig up = EndDeviceRig.identified(true);
    assertThat(up.phyLink.isResetting()).isFalse();

    up.phyLink.linkReset();
    assertThat(up.phyLink.isResetting()).isTrue();
    assertThat(up.phyLink.negotiatedLogicalRate()).isEqualTo(NegotiatedRate.RESET_IN_PROGRESS);
    up.peerHears("IDENTIFY");
    assertThat(up.phyLink.isResetting()).isTrue();
    assertThat(up.phyLink.attached()).isEmpty();
    assertThat(up.phyLink.lastAttachedAddress()).isEqualTo(PEER);
    up.peer.send(identity(PEER), () -> {});

    up.portHears("phyDisabled", "linkDown", "linkUp", "phyEnabled");
    assertThat(up.phyLink.isResetting()).isFalse();
    assertThat(up.phyLink.negotiatedLogicalRate()).isEqualTo(NegotiatedRate.G3);
    assertThat(up.phyLink.attachedFrame()).isEqualTo(identity(PEER).encode());
    assertThat(up.lastIdentify.reason()).isEqualTo(ResetReason.LINK_RESET);
  }

  @Test
  void aPhyThatNeverIdentifiesItselfIsTriedForEverButKeepsNobodyWaiting() {
    rig.simulation.settle();
    assertThat(rig.phyLink.isResetting()).isFalse();
    rig.lastIdentify = null;

    rig.runMicros(2_100);

    assertThat(rig.lastIdentify).isNotNull();
  }

  /** 7.9.1. */
  @Test
  void ifHardResetBringsNoResetThePhyStartsOneAfterAMillisecond() {
    EndDeviceRig up = EndDeviceRig.identified(true);
    up.phyLink.hardReset();
    up.runMicros(990);
    up.peerHears(Primitive.HARD_RESET);

    up.runMicros(10);

    up.peerHears("IDENTIFY");
  }

  @ParameterizedTest
  @ValueSource(strings = {"disable", "power off", "link reset"})
  void aLaterRequestReplacesAHardResetThatHasNotGoneOut(String request) {
    EndDeviceRig up = EndDeviceRig.identified(true);
    up.phyLink.hardReset();

    switch (request) {
      case "disable" -> {
        up.phyLink.disable();
        up.peerHears();
        assertThat(up.phyLink.negotiatedPhysicalRate()).isEqualTo(NegotiatedRate.DISABLED);
        up.devicePhy.managementReset(ResetReason.LINK_RESET);
      }
      case "power off" -> {
        up.phyLink.powerOff();
        up.peerHears();
        up.phyLink.powerOn();
      }
      default -> up.phyLink.linkReset();
    }

    up.peerHears("IDENTIFY");
    assertThat(up.lastIdentify.reason()).isNotEqualTo(ResetReason.HARD_RESET);
  }
}
