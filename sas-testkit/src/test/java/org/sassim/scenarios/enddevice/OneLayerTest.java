package org.sassim.scenarios.enddevice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.DONE_ACK_NAK_TIMEOUT;
import static org.sassim.phy.Primitive.DONE_NORMAL;
import static org.sassim.phy.Primitive.NAK_CRC_ERROR;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.RRDY_NORMAL;

import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.EndDevice;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.testkit.wire.Exerciser;
import org.sassim.transport.frame.SspFrame;
import org.sassim.transport.scsi.ScsiRequest;

/**
 * A model of the transport layer alone, on the real port, link and phy layers. The exerciser plays
 * the other end dword by dword, and no other device takes part.
 */
class OneLayerTest {
  private static final int TAG = 7;
  private static final SspFrame READ = SspFrame.command(TAG, ScsiRequest.read(0, 1, 512));

  private final Domain domain = Domain.create();
  private final Exerciser probe = Exerciser.add(domain, "probe");
  private EndDevice target;
  private Logbook log;

  private void open(Function<EndDeviceHardware, EndDeviceFirmware> model) {
    target = domain.addEndDevice("target", 1, Set.of(PortRole.SSP_TARGET), model);
    domain.connect(probe.device(), target);
    domain.powerOn();
    probe.awaitLink().setIgnored(Primitive.Family.RRDY);
    probe.sendOpen(Protocol.SSP, target).expect(OPEN_ACCEPT, RRDY_NORMAL);
  }

  private byte[] toTarget(SspFrame frame) {
    return frame.withAddresses(probe.device().sasAddress(), target.sasAddress()).bytes();
  }

  private SspFrame grantAndExpectFrame() {
    return SspFrame.of(probe.send(RRDY_NORMAL).expectFrame());
  }

  @Test
  void theModelAnswersANakWithItsDataAgainAndOnlyThenWithStatus() {
    open(hardware -> new ZeroDisk());
    probe.sendFrame(toTarget(READ)).expect(ACK);

    SspFrame first = grantAndExpectFrame();
    probe.send(NAK_CRC_ERROR);
    SspFrame again = grantAndExpectFrame();
    probe.send(RRDY_NORMAL).expectSilence(Duration.ofNanos(100_000)).send(ACK);
    SspFrame response = SspFrame.of(probe.expectFrame());
    probe.send(ACK, DONE_NORMAL).expect(DONE_NORMAL, CLOSE_NORMAL);

    assertThat(first).hasToString("DATA tag 7: 512 bytes at offset 0");
    assertThat(first.hashedSource()).isEqualTo(target.sasAddress().hashed());
    assertThat(first.hashedDestination()).isEqualTo(probe.device().sasAddress().hashed());
    assertThat(again).isEqualTo(first.with(SspFrame.RetryBit.CHANGING_DATA_POINTER));
    assertThat(response).hasToString("RESPONSE tag 7: GOOD");
  }

  @Test
  void afterAnAckNakTimeoutTheModelsDataComesInANewConnection() {
    open(hardware -> new ZeroDisk());
    probe.sendFrame(toTarget(READ)).expect(ACK);

    grantAndExpectFrame();
    probe.expect(DONE_ACK_NAK_TIMEOUT).send(DONE_NORMAL).expect(CLOSE_NORMAL).send(CLOSE_NORMAL);
    byte[] open = probe.expectOpen();
    probe.send(OPEN_ACCEPT);

    assertThat(open[0]).as("an SSP target port's OPEN").isEqualTo((byte) 0x11);
    assertThat(grantAndExpectFrame().has(SspFrame.RetryBit.CHANGING_DATA_POINTER)).isTrue();
  }

  @Test
  void aDamagedFrameNeverReachesTheModelAndAWronglyAddressedOneDoes() {
    open(hardware -> log = new Logbook(hardware));

    probe.send(Primitive.SOF).sendDwords(new int[8]).send(Primitive.EOF).expect(NAK_CRC_ERROR);
    probe.sendFrame(READ.bytes()).expect(ACK);

    assertThat(log.sspFrames).containsExactly(READ);
  }
}
