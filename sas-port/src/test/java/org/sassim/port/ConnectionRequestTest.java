package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BREAK_REPLY;
import static org.sassim.phy.Primitive.DONE_NORMAL;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.OPEN_REJECT_NO_DESTINATION;
import static org.sassim.phy.Primitive.OPEN_REJECT_PATHWAY_BLOCKED;
import static org.sassim.phy.Primitive.OPEN_REJECT_RETRY;
import static org.sassim.port.PortBench.DISK;
import static org.sassim.port.PortBench.EXPANDER;
import static org.sassim.port.PortBench.OTHER;
import static org.sassim.port.PortBench.OWN;

import com.google.common.reflect.Reflection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.stp.StpPort;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.PortBench.FarPhy;
import org.sassim.port.PortBench.Frame;
import org.sassim.port.hardware.Route;

/** Connection requests, out and in (8.2.2.3.2 to 8.2.2.3.5, 8.2.3.3). */
class ConnectionRequestTest {
  private static final Route BRIEFLY = Route.to(DISK).withNexusLossTime(Duration.ofMillis(1));

  private final PortBench bench = PortBench.up(EXPANDER);
  private final FarPhy far = bench.far(0);

  @Test
  void cancellingTheLastFrameBreaksOffItsRequest() {
    Frame frame = bench.command('a', 1).send();
    far.hears("OPEN");

    frame.cancel();

    far.hears(BREAK);
    bench.reports();
  }

  @Test
  void cancellingAFrameLeavesTheRequestForAnotherDestination() {
    bench.command('a', 1).send();
    Frame other = bench.command('b', 1).by(Route.to(OTHER)).send();
    far.hears("OPEN");

    other.cancel();

    far.hears();
  }

  @Test
  void aCancelAlsoStopsAFailureThatIsOnItsWay() {
    far.link.disable();
    bench.reports("link down");

    bench.command('a', 1).send().cancel();

    bench.reports();
  }

  @Test
  void aRequestThatCollidesWithARejectedOneKeepsItsWaitTime() {
    bench.command('a', 1).send();
    far.hears("OPEN");
    bench.runMicros(50);

    far.sends(OpenFrame.of(true, Protocol.SSP, LinkRate.G3, OTHER, DISK));

    far.hears(Primitive.OPEN_REJECT_WRONG_DESTINATION, "OPEN");
    assertThat(far.lastOpen.arbitrationWaitTime()).isBetween(52, 53);
  }

  @Test
  void aConnectionThatTheDestinationOpensCarriesTheWaitingFrames() {
    bench.response('a', 1).send();
    far.hears("OPEN");

    far.opens(Protocol.SSP);
    far.grants(1);

    far.hears('a');
  }

  @Test
  void aConnectionForgetsTheBlockedCountTheWaitTimeAndTheRejects() {
    Frame frame = bench.command('a', 1).send();
    far.rejects(OPEN_REJECT_PATHWAY_BLOCKED);
    assertThat(frame.request.openReject()).contains(OPEN_REJECT_PATHWAY_BLOCKED);
    far.accepts(0);
    assertThat(far.lastOpen.pathwayBlockedCount()).isOne();
    assertThat(frame.request.openReject()).isEmpty();

    far.sends(BREAK);

    far.hears(BREAK_REPLY, "OPEN");
    assertThat(far.lastOpen.pathwayBlockedCount()).isZero();
    assertThat(far.lastOpen.arbitrationWaitTime()).isZero();
  }

  @Test
  void noDestinationStartsTheNextTryFromZero() {
    bench.command('a', 1).send();
    far.rejects(OPEN_REJECT_PATHWAY_BLOCKED);
    far.rejects(OPEN_REJECT_NO_DESTINATION);

    far.rejects(OPEN_REJECT_NO_DESTINATION);

    assertThat(far.lastOpen.pathwayBlockedCount()).isZero();
    assertThat(far.lastOpen.arbitrationWaitTime()).isZero();
  }

  @Test
  void pathwayBlockedLetsTheNexusLossTimerRunOut() {
    bench.command('a', 1).by(BRIEFLY).send();
    far.rejects(OPEN_REJECT_NO_DESTINATION);
    bench.runMicros(600);
    far.rejects(OPEN_REJECT_PATHWAY_BLOCKED);
    bench.runMicros(600);
    bench.reports();

    far.rejects(OPEN_REJECT_PATHWAY_BLOCKED);

    bench.reports("a: NEXUS_LOSS");
    far.hears();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aConnectionOrACancelStopsTheNexusLossTimer(boolean connection) {
    Frame first = bench.command('a', 1).by(BRIEFLY).send();
    far.rejects(OPEN_REJECT_NO_DESTINATION);
    if (connection) {
      bench.runMicros(100);
      far.accepts(1);
      far.hears('a');
      far.sends(ACK);
      far.seesTheEnd();
    } else {
      first.cancel();
    }
    bench.runMicros(2_000);
    bench.forgetReports();

    bench.command('b', 1).by(BRIEFLY).send();
    far.rejects(OPEN_REJECT_NO_DESTINATION);

    bench.reports();
  }

  @Test
  void aNewFrameDoesNotWaitForTheRejectToOpenLimitOfACancelledOne() {
    bench.ports.setRejectToOpenLimit(Ticks.MILLISECOND);
    Frame frame = bench.command('a', 1).send();
    far.rejects(OPEN_REJECT_RETRY);
    frame.cancel();

    frame.send();

    assertThat(frame.request.openReject()).isEmpty();
    far.hears("OPEN");
  }

  @Test
  void aDestinationThatMustWaitHoldsUpNoOther() {
    bench.ports.setRejectToOpenLimit(Ticks.MILLISECOND);
    bench.command('a', 1).send();
    bench.command('b', 1).by(Route.to(OTHER)).send();

    far.rejects(OPEN_REJECT_RETRY);

    far.hears("OPEN");
    assertThat(far.lastOpen.destination()).isEqualTo(OTHER);
  }

  /** 7.8.3. */
  @Test
  void aTargetOpensAtTheRateAndWithTheTagThatItsInitiatorUsed() {
    far.sends(
        OpenFrame.of(true, Protocol.SSP, LinkRate.G1, OWN, DISK)
            .withInitiatorConnectionTag(0x1234));
    far.hears(OPEN_ACCEPT);
    far.sends(DONE_NORMAL);
    far.hears(DONE_NORMAL);

    bench.response('a', 1).send();

    far.hears("OPEN");
    assertThat(far.lastOpen)
        .isEqualTo(
            OpenFrame.of(false, Protocol.SSP, LinkRate.G1, DISK, OWN)
                .withInitiatorConnectionTag(0x1234));
  }

  @Test
  void acceptRejectOpensReachesEveryPhyWhetherItHasALinkOrNot() {
    PortBench late = new PortBench(DISK, DISK);
    late.ports.acceptOpens(Protocol.SSP, false);
    late.powerOn();
    late.ports.acceptOpens(Protocol.SMP, false);

    for (Protocol protocol : List.of(Protocol.SSP, Protocol.SMP)) {
      late.far(1).sends(OpenFrame.of(true, protocol, LinkRate.G3, OWN, DISK));
      late.far(1).hears(OPEN_REJECT_RETRY);
    }
    late.ports.acceptOpens(Protocol.SSP, true);
    late.far(1).opens(Protocol.SSP);
  }

  @Test
  void aTransportLayerMayRejectARequest() {
    bench.answerOfTransport = Primitive.OPEN_REJECT_RESERVED_STOP_0;

    far.sends(OpenFrame.of(true, Protocol.SSP, LinkRate.G3, OWN, DISK));

    far.hears(Primitive.OPEN_REJECT_RESERVED_STOP_0);
  }

  /** 8.2.3.4.1 hands an STP connection to the STP transport layer. */
  @Test
  void anStpRequestIsDoneOnceItsConnectionIsOpen() {
    PortBench stp = new PortBench(EXPANDER);
    List<String> calls = new ArrayList<>();
    stp.ports.attach(
        Reflection.newProxy(
            StpPort.class,
            (proxy, method, arguments) -> {
              calls.add(method.getName());
              return null;
            }));
    stp.powerOn().frame(Protocol.STP, Role.INITIATOR, 'a').send();

    stp.far(0).accepts(0);
    stp.runMicros(5_000);
    stp.far(0).hears();
    stp.far(0).sends(BREAK);

    stp.far(0).hears(BREAK_REPLY);
    assertThat(calls).containsExactly("connectionOpened", "connectionEnded");
    stp.reports();
  }
}
