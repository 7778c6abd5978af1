package org.sassim.transport.smp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.model.Failure;
import org.sassim.port.FrameRequest;
import org.sassim.port.PortLayer;
import org.sassim.port.Role;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.TransportLayer;
import org.sassim.port.hardware.Route;

class SmpTransportTest {
  private static final SasAddress PEER = SasAddress.of(0x5000000000000001L);
  private static final byte[] REQUEST = {0x40, 0x10, 0, 0};
  private static final byte[] RESPONSE = {0x41, 0x10, 0x16, 0};

  private final Simulation simulation = new Simulation(1);
  private final Site site = simulation.site("device");
  private final Port port = new Port();
  private final List<String> heard = new ArrayList<>();
  private final List<MtTp.Exchange> exchanges = new ArrayList<>();
  private final SmpTargetPort target = SmpTargetPort.attach(site, port, exchanges::add);
  private final SmpInitiatorPort initiator = SmpInitiatorPort.attach(site, port);
  private final MtIp mtIp =
      initiator.newMachine(
          PEER,
          new MtIp.Application() {
            @Override
            public void responseReceived(byte[] response) {
              heard.add(HexFormat.of().formatHex(response));
            }

            @Override
            public void failed(Failure failure) {
              heard.add(failure.kind().name());
            }
          });

  @Test
  void anInitiatorSendsItsRequestAndHandsUpTheResponse() {
    List<String> trace = new ArrayList<>();
    simulation.trace().add(event -> trace.add(event.text()));
    sendRequest();
    initiator.frameReceived(PEER, Arrays.copyOf(RESPONSE, 40), 4, true);
    simulation.trace().deliver();

    assertThat(port.calls).containsExactly("transmit 40100000");
    assertThat(heard).containsExactly("41101600");
    assertThat(trace)
        .containsExactly(
            "MT_IP1:Idle -> MT_IP2:Send (9.4.5.2.2.2)",
            "SMP_REQUEST function 10h, 4 bytes, to 5000000000000001",
            "MT_IP2:Send -> MT_IP3:Receive (9.4.5.2.3.3)",
            "SMP_RESPONSE function 10h, result 16h, 4 bytes, from 5000000000000001",
            "MT_IP3:Receive -> MT_IP1:Idle (9.4.5.2.4.2)");
  }

  @Test
  void theEndOfTheLastConnectionDoesNotFailTheNextRequest() {
    sendRequest();
    initiator.frameReceived(PEER, RESPONSE, 4, true);
    mtIp.send(Route.to(PEER), REQUEST);
    assertThat(port.calls).hasSize(1);

    initiator.smpConnectionClosed(PEER);
    assertThat(port.calls).hasSize(2);
    assertThat(heard).containsExactly("41101600");
  }

  @Test
  void aRejectedOpenEndsTheRequestWithItsReason() {
    mtIp.send(Route.to(PEER), REQUEST);
    port.last.sender().transmissionFailed(Failure.of(Failure.Kind.REJECTED, "zoned out"));
    simulation.settle();
    assertThat(heard).containsExactly("REJECTED");
  }

  @Test
  void aRequestWaitsForItsConnectionUntilItIsDropped() {
    mtIp.send(Route.to(PEER), REQUEST);
    simulation.settle();
    assertThat(mtIp.state()).isEqualTo(MtIp.State.SEND);
    mtIp.abort();
    assertThat(port.calls).endsWith("cancel");
    assertThat(heard).isEmpty();
  }

  @Test
  void aFrameThatIsNoResponseFailsTheRequest() {
    sendRequest();
    initiator.frameReceived(PEER, REQUEST, 4, true);
    initiator.smpConnectionClosed(PEER);
    assertThat(heard).containsExactly("BAD_RESPONSE");
  }

  @Test
  void aConnectionThatEndsEarlyFailsTheRequest() {
    sendRequest();
    initiator.smpConnectionClosed(PEER);
    simulation.settle();
    assertThat(heard).containsExactly("NO_RESPONSE");
  }

  @Test
  void anInitiatorOutwaitsTheResponseTimeLimitAndThenBreaks() {
    sendRequest();
    simulation.runFor(1_900 * Ticks.MICROSECOND);
    assertThat(heard).isEmpty();
    simulation.settle();
    assertThat(port.calls).endsWith("break INITIATOR");
    assertThat(heard).containsExactly("TIMED_OUT");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 6, 1028})
  void bytesThatCannotBeAFrameAreRefused(int length) {
    assertThatThrownBy(() -> mtIp.send(Route.to(PEER), new byte[length]))
        .hasMessageEndingWith("but this has " + length);
    assertThat(mtIp.state()).isEqualTo(MtIp.State.IDLE);
  }

  @Test
  void aTargetRespondsAndThenRunsWhatWasToFollow() {
    target.frameReceived(PEER, REQUEST, 4, true);
    assertThat(exchanges.get(0).request()).isEqualTo(REQUEST);
    exchanges.get(0).whenEnded(() -> heard.add("ended"));
    exchanges.get(0).respond(RESPONSE);
    assertThat(heard).isEmpty();

    port.report(TransmissionStatus.FRAME_TRANSMITTED);
    target.smpConnectionClosed(PEER);
    assertThat(port.calls).containsExactly("transmit 41101600");
    assertThat(heard).containsExactly("ended");
  }

  @Test
  void aTargetBreaksOnAFrameThatIsNoRequest() {
    target.frameReceived(PEER, RESPONSE, 4, true);
    assertThat(exchanges).isEmpty();
    assertThat(port.calls).containsExactly("break TARGET");
  }

  @Test
  void aResponseLaterThan1900MicrosecondsIsNotSent() {
    target.frameReceived(PEER, REQUEST, 4, true);
    simulation.runFor(1_900 * Ticks.MICROSECOND - 1);
    assertThat(port.calls).isEmpty();
    simulation.runFor(1);
    exchanges.get(0).respond(RESPONSE);
    assertThat(port.calls).containsExactly("break TARGET");
  }

  @Test
  void aLateAnswerIsNotTakenForTheAnswerToTheNextRequest() {
    target.frameReceived(PEER, REQUEST, 4, true);
    target.smpConnectionClosed(PEER);
    target.frameReceived(PEER, REQUEST, 4, true);
    exchanges.get(0).respond(RESPONSE);
    assertThat(exchanges).hasSize(2);
    assertThat(port.calls).containsExactly("cancel");
  }

  private void sendRequest() {
    mtIp.send(Route.to(PEER), REQUEST);
    port.report(TransmissionStatus.FRAME_TRANSMITTED);
  }

  private static final class Port implements PortLayer {
    final List<String> calls = new ArrayList<>();
    private FrameRequest last;

    void report(TransmissionStatus status) {
      last.sender().transmissionStatus(status);
    }

    @Override
    public SasAddress sasAddress() {
      return SasAddress.of(0x5000000000000002L);
    }

    @Override
    public void attach(Protocol protocol, Role role, TransportLayer transport) {}

    @Override
    public void transmitFrame(FrameRequest request) {
      last = request;
      calls.add("transmit " + HexFormat.of().formatHex(request.frame(), 0, request.length()));
    }

    @Override
    public long nexusLossTime(Protocol protocol, Route route) {
      return 0;
    }

    @Override
    public void cancel(FrameRequest.Sender sender) {
      calls.add("cancel");
    }

    @Override
    public void smpTransmitBreak(Role role, SasAddress peer) {
      calls.add("break " + role);
    }

    @Override
    public void acceptOpens(Protocol protocol, boolean accept) {}
  }
}
