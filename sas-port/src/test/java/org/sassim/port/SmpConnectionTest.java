package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.port.PortBench.DISK;
import static org.sassim.port.PortBench.OTHER;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.PortBench.FarPhy;
import org.sassim.port.PortBench.Frame;
import org.sassim.port.hardware.Route;

/** One request and one response (7.18.1, 8.2.2.3.5, 8.2.2.3.6). */
class SmpConnectionTest {
  private final PortBench bench = PortBench.up(DISK, DISK);
  private final FarPhy far = bench.far(0);

  @Test
  void anInitiatorSendsOneRequestInEachConnection() {
    Route tagged = Route.to(DISK).withConnectionTag(0x1234);
    bench.frame(Protocol.SMP, Role.INITIATOR, 'a').by(tagged).send();
    bench.frame(Protocol.SMP, Role.INITIATOR, 'b').by(tagged).send();
    far.accepts(0);
    far.hears('a');
    assertThat(far.lastOpen.initiatorConnectionTag()).as("7.8.3").isEqualTo(0xFFFF);
    bench.far(1).hears();

    far.sendsFrame('x');

    far.hears("OPEN");
    bench.reports("initiator: x on phy 0", "initiator: closed");
  }

  @Test
  void aTargetRespondsOnThePhyOfTheRequest() {
    far.opens(Protocol.SMP);
    bench.far(1).opens(Protocol.SMP);
    bench.far(1).sendsFrame('x');

    bench.frame(Protocol.SMP, Role.TARGET, 'a').send();

    bench.far(1).hears('a');
    far.hears();
    bench.reports("target: x on phy 1", "target: closed");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aResponseWithoutARequestToAnswerFailsAndOpensNothing(boolean connected) {
    if (connected) {
      far.opens(Protocol.SMP);
    }

    bench.frame(Protocol.SMP, Role.TARGET, 'a').send();

    bench.reports("a: BROKEN");
    far.hears();
  }

  @Test
  void aResponseThatIsCutOffIsNotTriedAgain() {
    far.opens(Protocol.SMP);
    far.sendsFrame('x');

    bench.frame(Protocol.SMP, Role.TARGET, 'a').send();
    far.link.transmitter().send(BREAK);

    bench.reports("target: x on phy 0", "target: closed", "a: BROKEN");
  }

  @Test
  void aTargetBreaksAConnectionAfterTwoMilliseconds() {
    far.opens(Protocol.SMP);

    bench.runMicros(1_990);
    far.hears();
    bench.runMicros(10);

    far.hears(BREAK);
  }

  @Test
  void smpTransmitBreakEndsOnlyTheExchangeThatItNames() {
    bench.frame(Protocol.SMP, Role.INITIATOR, 'a').send();
    far.accepts(0);
    bench.far(1).opens(Protocol.SMP);
    bench.far(1).sendsFrame('x');
    bench.runMicros(100);
    bench.ports.smpTransmitBreak(Role.INITIATOR, OTHER);
    far.hears('a');

    bench.ports.smpTransmitBreak(Role.INITIATOR, DISK);
    far.hears(BREAK);
    bench.far(1).hears();
    bench.ports.smpTransmitBreak(Role.TARGET, DISK);

    bench.far(1).hears(BREAK);
    bench.reports("target: x on phy 1", "initiator: closed", "target: closed");
  }

  @Test
  void aRequestThatIsCancelledAsItGoesOutBreaksItsConnection() {
    Frame frame = bench.frame(Protocol.SMP, Role.INITIATOR, 'a').send();
    far.hears("OPEN");
    far.link.transmitter().send(OPEN_ACCEPT);
    bench.simulation.runFor(4L * Ticks.perDword(LinkRate.G3));

    frame.cancel();

    far.hears('a', BREAK);
  }
}
