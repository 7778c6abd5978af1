package org.sassim.link.smp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.link.EndDeviceRig;
import org.sassim.link.Protocol;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;

class SmpLinkTest {
  private final EndDeviceRig rig = EndDeviceRig.identified(true);

  private void beTarget() {
    rig.peerSends(EndDeviceRig.toDevice(Protocol.SMP));
    rig.peerHears(Primitive.OPEN_ACCEPT);
    rig.portHears("connectionOpened false");
  }

  @Test
  void aTargetRespondsAndCloses() {
    beTarget();
    rig.peerSendsFrame(1024, true);
    rig.portHears("frameReceived 1024 true");

    rig.link.txFrame(new byte[4], 4, true);

    rig.peerHears("frame", Primitive.CLOSE_NORMAL);
  }

  @ParameterizedTest
  @CsvSource({"0, true", "1028, true", "4, false"})
  void aTargetBreaksOnABadRequest(int bytes, boolean goodCrc) {
    beTarget();
    rig.peerSendsFrame(bytes, goodCrc);

    rig.peerHears(Primitive.BREAK);
    rig.portHears("connectionClosed BREAK_REQUESTED");
    assertThat(rig.count(PhyEventSource.RECEIVED_SMP_FRAME_ERROR)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0, true", "1028, true", "4, false"})
  void anInitiatorBreaksOnABadResponse(int bytes, boolean goodCrc) {
    rig.connect(Protocol.SMP);
    rig.link.txFrame(new byte[4], 4, true);
    rig.peerHears("frame");

    rig.peerSendsFrame(bytes, goodCrc);

    rig.peerHears(Primitive.BREAK);
    rig.portHears("frameTransmitted", "connectionClosed BREAK_REQUESTED");
  }

  @Test
  void anErrorBreaksTheConnectionWithoutWaitingForEof() {
    beTarget();
    rig.peerSends(Primitive.SOF, Primitive.ERROR);

    rig.peerHears(Primitive.BREAK);
  }
}
