package org.sassim.testkit.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.AIP_WAITING_ON_PARTIAL;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BREAK_REPLY;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.CREDIT_BLOCKED;
import static org.sassim.phy.Primitive.EOF;
import static org.sassim.phy.Primitive.NAK_CRC_ERROR;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED;
import static org.sassim.phy.Primitive.OPEN_REJECT_RETRY;
import static org.sassim.phy.Primitive.RRDY_NORMAL;
import static org.sassim.phy.Primitive.SOF;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.link.Protocol;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;

class ExerciserTest {
  private final Domain domain = Domain.create();
  private final Expander jbod = domain.addExpander("jbod", 4);
  private final SasDisk disk = domain.addSasDisk("disk");
  private final Exerciser probe = Exerciser.add(domain, "probe");

  @BeforeEach
  void powerOn() {
    domain.connect(probe.device(), jbod);
    domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
    probe.awaitLink();
  }

  @Test
  void anSmpConnectionFromOpenToClose() {
    byte[] response =
        probe
            .sendOpen(Protocol.SMP, jbod)
            .expect(OPEN_ACCEPT)
            .sendFrame(new byte[] {0x40, 0, 0, 0})
            .expectFrame();
    probe.send(CLOSE_NORMAL).expect(CLOSE_NORMAL).expectSilence(Duration.ofMillis(5));

    assertThat(response).startsWith(0x41, 0, 0);
    assertThat(response[9]).as("NUMBER OF PHYS").isEqualTo((byte) 4);
  }

  @Test
  void aFrameWithABadCrcGetsNak() {
    openSsp().send(SOF).sendDwords(new int[8]).send(EOF).expect(NAK_CRC_ERROR);
  }

  @Test
  void aPrimitiveInsideAFrameDoesNotHarmIt() {
    // A frame of 24 zero bytes, whose CRC-32 is A3C1CA20h.
    openSsp()
        .send(SOF)
        .sendDwords(0, 0, 0)
        .send(RRDY_NORMAL)
        .sendDwords(0, 0, 0, 0x20CAC1A3)
        .send(EOF)
        .expect(ACK);
  }

  @Test
  void twoCopiesOfBreakAreNoBreakButThreeAre() {
    probe.send(BREAK, 2).expectSilence(Duration.ofMillis(1)).send(BREAK, 3).expect(BREAK_REPLY);
  }

  @Test
  void aReservedProtocolIsRejected() {
    byte[] open = probe.openFrame(Protocol.SSP, disk);
    open[0] |= 0x70;

    assertThat(probe.sendAddressFrame(open).expect(Primitive.Family.OPEN_REJECT))
        .isEqualTo(OPEN_REJECT_PROTOCOL_NOT_SUPPORTED);
  }

  @Test
  void aShortAddressFrameIsCountedAndNotAnswered() {
    probe
        .sendAddressFrame(Arrays.copyOf(probe.openFrame(Protocol.SMP, jbod), 24))
        .setIgnored()
        .expectSilence(Duration.ofMillis(2));

    assertThat(jbod.phy(0).count(PhyEventSource.RECEIVED_ADDRESS_FRAME_ERROR)).isOne();
  }

  @Test
  void invalidDwordsAreCounted() {
    probe
        .sendInvalid(3)
        .idle(Duration.ofNanos(100))
        .sendInvalid(2)
        .expectSilence(Duration.ofMillis(2));

    assertThat(jbod.phy(0).count(PhyEventSource.INVALID_DWORD)).isEqualTo(5);
  }

  @Test
  void creditBlockedIsCountedOnItsWayThrough() {
    openSsp().send(CREDIT_BLOCKED).expectSilence(Duration.ofNanos(5_000));

    assertThat(jbod.phy(0).count(PhyEventSource.RECEIVED_CREDIT_BLOCKED)).isOne();
    assertThat(jbod.phy(1).count(PhyEventSource.TRANSMITTED_CREDIT_BLOCKED)).isOne();
    assertThat(disk.phy(0).count(PhyEventSource.RECEIVED_CREDIT_BLOCKED)).isOne();
  }

  @Test
  void anExpanderCountsTheAipsAndThePeaksOfARequestThatItForwards() {
    Exerciser other = Exerciser.add(domain, "other");
    domain.connect(other.phy(), jbod.phy(2));
    domain.settle();
    byte[] open = probe.openFrame(Protocol.SSP, other.device());
    open[21] = 5; // PATHWAY BLOCKED COUNT
    other.awaitLink();
    probe.sendAddressFrame(open);

    assertThat(other.expectOpen()[21]).isEqualTo((byte) 5);
    other.send(AIP_WAITING_ON_PARTIAL).idle(Duration.ofNanos(30_500)).send(OPEN_REJECT_RETRY);
    probe.expect(AIP_WAITING_ON_PARTIAL, OPEN_REJECT_RETRY);

    assertThat(jbod.phy(2).count(PhyEventSource.RECEIVED_AIP_WAITING_ON_PARTIAL)).isOne();
    assertThat(jbod.phy(2).count(PhyEventSource.PEAK_TRANSMITTED_PATHWAY_BLOCKED_COUNT))
        .isEqualTo(5);
    assertThat(jbod.phy(2).count(PhyEventSource.PEAK_ARBITRATION_TIME)).isEqualTo(30);
  }

  @Test
  void withoutIdentifyTheOtherPhyResetsTheLinkAfterAMillisecond() {
    probe.withholdIdentify().phy().linkReset();
    Duration began = probe.awaitLink().device().scheduler().now();

    probe.expectLinkDown();

    assertThat(domain.now().minus(began).toNanos()).isBetween(990_000L, 1_010_000L);
  }

  @Test
  void aScriptMayIdentifyItselfAsAnyone() {
    probe.withholdIdentify().phy().linkReset();
    byte[] identify = probe.identifyFrame();
    identify[19] = 0x77;

    probe.awaitLink().sendAddressFrame(identify).expectSilence(Duration.ofMillis(5));

    byte[] open = probe.openFrame(Protocol.SMP, jbod);
    open[19] = 0x77;
    byte[] discover = {0x40, 0x10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    assertThat(
            probe.sendAddressFrame(open).expect(OPEN_ACCEPT).sendFrame(discover).expectFrame()[31])
        .isEqualTo((byte) 0x77);
  }

  @Test
  void anExerciserMayPlayATargetWhileTheHostWaits() {
    Initiator host = domain.addInitiator("host", 1);
    Exerciser target = Exerciser.add(domain, "target", Protocol.SMP);
    domain.connect(host, target.device());
    domain.settle();
    Pending<?> script =
        domain
            .scheduler()
            .start(
                "target",
                () -> {
                  target.awaitLink().expectOpen();
                  target.send(OPEN_ACCEPT).expectFrame();
                  target
                      .sendFrame(new byte[] {0x41, 0x42, 0, 0})
                      .expect(CLOSE_NORMAL)
                      .send(CLOSE_NORMAL);
                });
    domain.runFor(Duration.ofNanos(1));

    assertThat(host.smp(target.device(), new byte[] {0x40, 0x42, 0, 0}).await())
        .containsExactly(0x41, 0x42, 0, 0);
    script.await();
  }

  @Test
  void aFailureShowsTheDialogue() {
    assertThatThrownBy(() -> probe.sendOpen(Protocol.SMP, disk).expect(OPEN_ACCEPT))
        .isInstanceOf(AssertionError.class)
        .hasMessageStartingWith(
            "probe expected OPEN_ACCEPT, but got OPEN_REJECT (PROTOCOL NOT SUPPORTED)")
        .hasMessageContaining("-> OPEN\n");
    assertThatThrownBy(() -> probe.expect(ACK))
        .hasMessageContaining("nothing came within PT0.002S");
    assertThatThrownBy(() -> probe.send(BREAK).expectSilence(Duration.ofMillis(1)))
        .hasMessageContaining("but got BREAK_REPLY");
  }

  @Test
  void anExerciserWithoutALinkSaysSo() {
    Exerciser lonely = Exerciser.add(domain, "lonely");

    assertThatIllegalStateException()
        .isThrownBy(() -> lonely.send(ACK))
        .withMessageContaining("awaitLink");
    assertThatThrownBy(lonely::awaitLink).hasMessageContaining("cabled and powered");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> probe.sendFrame(new byte[5]))
        .withMessageContaining("whole dwords");
  }

  private Exerciser openSsp() {
    return probe
        .setIgnored(Primitive.Family.AIP, Primitive.Family.RRDY)
        .sendOpen(Protocol.SSP, disk)
        .expect(OPEN_ACCEPT, RRDY_NORMAL);
  }
}
