package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.DONE_NORMAL;
import static org.sassim.port.PortBench.DISK;
import static org.sassim.port.PortBench.EXPANDER;
import static org.sassim.port.PortBench.OTHER;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.PortBench.FarPhy;
import org.sassim.port.hardware.Route;

/** What ends everything that a port is doing (8.2.2.2.1, 8.2.2.3.1, 8.2.2.3.8). */
class PortResetTest {
  private final PortBench bench = PortBench.up(EXPANDER);
  private final FarPhy far = bench.far(0);

  @Test
  void aHardResetFailsTheWaitingFramesBeforeItIsReported() {
    bench.command('a', 1).send();
    far.hears("OPEN");

    far.link.hardReset();
    bench.runMicros(5);

    bench.reports(
        "link down",
        "a: ABORTED",
        "initiator: hard reset",
        "target: hard reset",
        "management: hard reset",
        "link down",
        "link up");
    assertThat(Stream.of(DISK, OTHER).filter(bench.isBehindResetPort)).containsExactly(DISK);
    far.hears();
  }

  @Test
  void anExpectedLossOfPowerDiscardsEveryFrameOfThePort() {
    PortBench wide = PortBench.up(EXPANDER, EXPANDER, EXPANDER);
    wide.far(0).opens(Protocol.SSP);
    wide.far(1).opens(Protocol.SSP);
    wide.response('a', 1).send();
    wide.response('b', 1).by(Route.to(OTHER)).send();
    wide.far(2).hears("OPEN");

    wide.far(0).sends(Primitive.NOTIFY_POWER_LOSS_EXPECTED);

    wide.far(0).hears(BREAK);
    wide.far(1).hears(DONE_NORMAL);
    wide.far(2).hears(BREAK);
    wide.reports("target: power loss", "a: ABORTED", "b: ABORTED");
  }

  @Test
  void powerOffFailsTheWaitingFramesAndEndsTheLinks() {
    bench.command('a', 1).send();

    bench.ports.powerOff();

    bench.reports("a: NO_LINK", "link down");
    assertThat(far.link.attached()).isEmpty();
  }

  @Test
  void aFrameThatWaitsForALinkGoesAsSoonAsThereIsOne() {
    bench.command('a', 1).send();
    far.hears("OPEN");
    far.link.disable();
    bench.runMicros(1_000_000);

    far.link.linkReset();

    far.hears("OPEN");
    bench.reports("link down", "link up");
  }

  @Test
  void plOcIsIdleWhileItsPortHasNoLink() {
    List<String> clauses = new ArrayList<>();
    bench
        .simulation
        .trace()
        .add(
            event -> {
              if (event.kind() == TraceEvent.Kind.TRANSITION && event.layer() == Layer.PORT) {
                clauses.add(event.text().replaceAll(".*\\((.*)\\)", "$1"));
              }
            });

    far.link.linkReset();
    bench.reports("link down", "link up");

    assertThat(clauses).containsExactly("8.2.2.3.8", "8.2.2.2.2");
  }

  @Test
  void managementHearsOfBroadcastsAndOfSpinUp() {
    far.sends(BROADCAST_CHANGE, Primitive.NOTIFY_ENABLE_SPINUP);

    bench.reports("BROADCAST (CHANGE) from " + EXPANDER.toLong(), "spin up");
  }
}
