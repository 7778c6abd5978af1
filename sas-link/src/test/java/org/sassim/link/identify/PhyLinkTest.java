package org.sassim.link.identify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.EndDeviceRig.DEVICE;
import static org.sassim.link.EndDeviceRig.PEER;
import static org.sassim.link.EndDeviceRig.identity;

import org.junit.jupiter.api.Test;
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
}
