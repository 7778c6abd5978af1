package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BREAK_REPLY;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.port.PortBench.DISK;
import static org.sassim.port.PortBench.EXPANDER;
import static org.sassim.port.PortBench.OTHER;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.PortBench.FarPhy;
import org.sassim.port.hardware.Route;

/** Which phy a frame takes, and how many connections a port opens (4.1.4, 7.12.2.1, 8.2.2.3.6). */
class WidePortTest {
  @Test
  void aPortOpensOneConnectionForEachWaitingFrameAndNoMore() {
    PortBench bench = PortBench.up(DISK, DISK, DISK);

    bench.command('a', 1).send();
    bench.command('b', 2).send();

    bench.far(0).hears("OPEN");
    bench.far(1).hears("OPEN");
    bench.far(2).hears();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void anInitiatorOpensNoMoreConnectionsThanThePathwayCarries(int width) {
    PortBench bench = PortBench.up(EXPANDER, EXPANDER, EXPANDER);

    for (int tag = 0; tag < 5; tag++) {
      bench.command('a', tag).by(Route.to(DISK).withWidth(width)).send();
    }
    bench.runMicros(2);

    assertThat(bench.far).filteredOn(phy -> phy.lastOpen != null).hasSize(width);
  }

  @Test
  void aTargetAsksForOneMoreConnectionAtATimeUntilThePathwayIsFull() {
    PortBench bench = PortBench.up(EXPANDER, EXPANDER, EXPANDER);
    for (int tag = 0; tag < 9; tag++) {
      bench.response('a', tag).send();
    }
    bench.far(1).hears();
    bench.far(0).accepts(0);
    bench.far(1).hears("OPEN");
    bench.far(2).hears();

    // The second connection comes only once the first is gone.
    bench.runMicros(100);
    bench.far(0).sends(BREAK);
    bench.far(1).sends(OPEN_ACCEPT);

    bench.far(0).hears(BREAK_REPLY);
    bench.far(2).hears();
  }

  @Test
  void aRequestThatLostLeavesNoWaitTimeOnceItsFrameHasGoneByAnotherPhy() {
    PortBench bench = PortBench.up(DISK, DISK);
    bench.command('a', 1).send();
    bench.command('b', 2).send();
    bench.far(0).accepts(0);
    bench.far(1).rejects(Primitive.OPEN_REJECT_PATHWAY_BLOCKED);
    bench.far(1).hears("OPEN");
    bench
        .far(1)
        .sends(
            OpenFrame.of(true, Protocol.SSP, LinkRate.G3, PortBench.OWN, PortBench.OTHER)
                .afterWaiting(Ticks.MILLISECOND));
    bench.far(1).hears(OPEN_ACCEPT);
    bench.far(0).grants(2);
    for (char frame : new char[] {'a', 'b'}) {
      bench.far(0).hears(frame);
      bench.far(0).sends(Primitive.ACK);
    }
    bench.far(0).seesTheEnd();
    bench.runMicros(100);

    bench.command('c', 3).send();

    bench.far(0).hears("OPEN");
    assertThat(bench.far(0).lastOpen.arbitrationWaitTime()).isZero();
    assertThat(bench.far(0).lastOpen.pathwayBlockedCount()).isZero();
  }

  @Test
  void aTagMovesToAnotherPhyOnlyOnceItsFramesAreAcknowledged() {
    PortBench bench = bothConnected();
    bench.response('a', 1).asData().endingBurst().send();
    bench.far(0).hears('a');

    bench.response('b', 1).asData().send();
    bench.far(1).hears();
    bench.response('c', 2).send();
    bench.far(1).hears('c');
    bench.far(1).sends(ACK);
    bench.far(1).hears();
    bench.far(0).sends(ACK);

    bench.far(1).hears('b');
  }

  @Test
  void aFenceWaitsForEarlierFramesOnEveryPhyAndHoldsBackLaterOnes() {
    PortBench bench = bothConnected();
    bench.response('a', 1).send();
    bench.response('b', 2).send();
    bench.response('f', 3).fenced().send();
    bench.response('c', 4).send();
    bench.far(0).hears('a');
    bench.far(1).hears('b');

    bench.far(1).sends(ACK);
    bench.far(1).hears();
    bench.far(0).sends(ACK);
    bench.far(0).hears('f');
    bench.far(1).hears();
    bench.far(0).sends(ACK);

    bench.far(0).hears('c');
  }

  @Test
  void aFenceDoesNotConcernAnotherDestination() {
    PortBench bench = PortBench.up(EXPANDER, EXPANDER);
    bench.command('f', 1).fenced().send();
    bench.far(0).accepts(1);
    bench.far(0).hears('f');

    bench.command('g', 1).by(Route.to(OTHER)).fenced().send();

    bench.far(1).accepts(1);
    bench.far(1).hears('g');
  }

  @Test
  void aRequestWhosePhyLosesItsLinkMovesToAnother() {
    PortBench bench = PortBench.up(DISK, DISK);
    bench.command('a', 1).send();
    bench.far(0).hears("OPEN");

    bench.far(0).link.disable();

    bench.far(1).accepts(1);
    bench.far(1).hears('a');
  }

  @Test
  void anUnknownDestinationIsSoughtBehindAnExpander() {
    PortBench bench = PortBench.up(OTHER, EXPANDER);

    bench.command('a', 1).send();

    bench.far(0).hears();
    bench.far(1).hears("OPEN");
  }

  @Test
  void aRouteNamesThePortByAnyOfItsPhys() {
    PortBench bench = PortBench.up(OTHER, EXPANDER, EXPANDER);

    bench.command('a', 1).by(Route.to(DISK).via(2)).send();
    bench.far(1).hears("OPEN");
    bench.command('b', 2).by(Route.to(DISK).via(0)).send();

    bench.far(0).hears("OPEN");
  }

  @Test
  void aTargetAnswersByThePortThatItsInitiatorCameBy() {
    PortBench bench = PortBench.up(DISK, OTHER);
    bench.far(1).opens(Protocol.SSP);
    bench.far(1).sends(BREAK);

    bench.response('a', 1).send();

    bench.far(1).hears(BREAK_REPLY, "OPEN");
    bench.far(0).hears();
  }

  /** 4.1.13. */
  @Test
  void aBroadcastGoesOutOnOnePhyOfEachPortOrOnTheOneThatIsNamed() {
    PortBench bench = PortBench.up(DISK, DISK, OTHER);

    bench.ports.transmitBroadcast(BROADCAST_CHANGE);
    bench.ports.transmitBroadcast(Primitive.BROADCAST_SES, bench.far(1).near);

    bench.far(0).hears(BROADCAST_CHANGE);
    bench.far(1).hears(Primitive.BROADCAST_SES);
    bench.far(2).hears(BROADCAST_CHANGE);
  }

  private static PortBench bothConnected() {
    PortBench bench = PortBench.up(DISK, DISK);
    for (FarPhy far : bench.far) {
      far.opens(Protocol.SSP);
      far.grants(4);
    }
    return bench;
  }
}
