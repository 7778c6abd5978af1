package org.sassim.link.stp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.EndDeviceRig.DEVICE;
import static org.sassim.link.EndDeviceRig.PEER;
import static org.sassim.link.EndDeviceRig.toDevice;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.CLOSE_CLEAR_AFFILIATION;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.SATA_CONT;
import static org.sassim.phy.Primitive.SATA_SYNC;
import static org.sassim.phy.Primitive.SATA_X_RDY;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.link.EndDeviceRig;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;

/** Opening and closing an STP connection (7.17.5, 7.17.6). */
class StpConnectionTest {
  private final EndDeviceRig rig = EndDeviceRig.identified(true);
  private final List<String> notes = new ArrayList<>();
  private Primitive answer = OPEN_ACCEPT;
  private StpConnection connection;

  @BeforeEach
  void attachPort() {
    rig.link.attach(
        new StpPort() {
          @Override
          public Primitive answerTo(OpenFrame open) {
            return answer;
          }

          @Override
          public void connectionOpened(StpConnection opened) {
            connection = opened;
            opened.channel().transmit(SATA_SYNC);
          }

          @Override
          public void connectionEnded(StpConnection ended) {
            notes.add("ended");
            ended.channel().transmit(SATA_X_RDY); // It comes too late for the wire.
          }

          @Override
          public void closeReceived(SasAddress peer, Primitive close) {
            notes.add(close + " from " + peer);
          }
        });
  }

  @Test
  void aSataPrimitiveFollowsOpenAccept() {
    rig.peerSends(OpenFrame.of(true, Protocol.STP, LinkRate.G2, DEVICE, PEER));

    rig.peerHears(OPEN_ACCEPT, SATA_SYNC, SATA_CONT);
    assertThat(connection.peer()).isEqualTo(PEER);
    assertThat(connection.rate()).isEqualTo(LinkRate.G2);
  }

  @Test
  void thePortMayRejectARequest() {
    answer = Primitive.OPEN_REJECT_STP_RESOURCES_BUSY;

    rig.peerSends(toDevice(Protocol.STP));

    rig.peerHears(answer);
    assertThat(rig.count(PhyEventSource.TRANSMITTED_ABANDON_CLASS_OPEN_REJECT)).isOne();
  }

  @Test
  void aPhyWithoutAnStpPortDoesNotSupportTheProtocol() {
    EndDeviceRig without = EndDeviceRig.identified(true);

    without.peerSends(toDevice(Protocol.STP));

    without.peerHears(Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED);
  }

  @Test
  void theConnectionIsIdleWhileSyncGoesBothWays() {
    rig.connect(Protocol.STP);
    List<Boolean> idleAtSync = new ArrayList<>();
    connection.channel().whenSyncReceived(() -> idleAtSync.add(connection.channel().isIdle()));
    assertThat(connection.channel().isIdle()).isFalse();

    rig.peerSends(SATA_SYNC, SATA_X_RDY);

    assertThat(idleAtSync).containsOnly(true);
    assertThat(connection.channel().isIdle()).isFalse();
    assertThat(connection.peer()).isEqualTo(PEER);
  }

  @Test
  void aCloseThatClearsTheAffiliationIsAnsweredWithANormalOne() {
    rig.connect(Protocol.STP);

    rig.peerSends(CLOSE_CLEAR_AFFILIATION);

    rig.peerHears(CLOSE_NORMAL);
    assertThat(notes).containsExactly("CLOSE (CLEAR AFFILIATION) from " + PEER, "ended");
    rig.portHears("connectionClosed NORMAL", "transitionToIdle");
  }

  @Test
  void thePortChoosesItsCloseForOneConnectionOnly() {
    rig.connect(Protocol.STP);

    connection.close(CLOSE_CLEAR_AFFILIATION);
    rig.peerHears(CLOSE_CLEAR_AFFILIATION);
    rig.peerSends(CLOSE_NORMAL, CLOSE_NORMAL);

    assertThat(notes).containsExactly("ended", "CLOSE (NORMAL) from " + PEER);
    rig.portHears("connectionClosed NORMAL", "transitionToIdle");
    rig.connect(Protocol.STP);
    assertThat(connection.closePrimitive()).isEqualTo(CLOSE_NORMAL);
  }

  @Test
  void thePortMayBreakItsConnection() {
    rig.connect(Protocol.STP);

    connection.requestBreak();

    rig.peerHears(BREAK);
    assertThat(notes).containsExactly("ended");
  }
}
