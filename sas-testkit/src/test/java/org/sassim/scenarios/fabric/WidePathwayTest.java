package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;

/** A wide port opens as many connections as the pathway carries, and no more (7.12.2.1). */
@Checked
class WidePathwayTest {
  /** Nine tenths of the 600 MB/s of a 6 Gbps link; frames and their ACKs take a twentieth. */
  private static final double LANE = 540;

  private static final int BLOCKS = 256;
  private static final int COMMANDS = 64;

  private final Domain domain = CheckedDomains.create();
  private final Expander near = domain.addExpander("near", 8);
  private final Expander far = domain.addExpander("far", 8);
  private final List<Initiator> hosts = new ArrayList<>();
  private SasDisk array;

  private void build(int hostCount, int hostLanes, int trunkLanes, int targetLanes) {
    for (int i = 0; i < hostCount; i++) {
      hosts.add(domain.addInitiator("host" + i, hostLanes));
      domain.connect(hosts.get(i), near, hostLanes);
    }
    array = domain.addSasDisk("array", options -> options.portWidth(targetLanes));
    domain.connect(near, far, trunkLanes);
    domain.connect(far, array, targetLanes);
    domain.powerOn();
    domain.settle();
    hosts.forEach(host -> host.read(array, 0, 1).await());
  }

  private double megabytesPerSecond(boolean write) {
    Duration start = domain.now();
    List<Pending<?>> all = new ArrayList<>();
    for (int i = 0; i < COMMANDS; i++) {
      Initiator host = hosts.get(i % hosts.size());
      all.add(
          write
              ? host.write(array, (long) i * BLOCKS, new byte[BLOCKS * 512])
              : host.read(array, 0, BLOCKS));
    }
    all.forEach(Pending::await);
    return COMMANDS * BLOCKS * 512 * 1e3 / domain.now().minus(start).toNanos();
  }

  /** After each OPEN that the device sends, on how many phys it has or wants a connection. */
  private List<Integer> requestsOf(Device device) {
    Set<Integer> busy = new HashSet<>();
    List<Integer> counts = new ArrayList<>();
    domain.watch(
        TraceFilter.WIRE.at(device).kinds(TraceEvent.Kind.TRANSMITTED),
        event -> {
          if (event.text().startsWith("OPEN SSP")) {
            busy.add(event.phy().orElseThrow());
            counts.add(busy.size());
          } else if (event.text().startsWith("CLOSE")) {
            busy.remove(event.phy().orElseThrow());
          }
        });
    return counts;
  }

  @ParameterizedTest
  @CsvSource({"4, 4, 4, 4", "2, 4, 4, 2", "4, 2, 4, 2", "4, 4, 3, 3", "4, 4, 1, 1"})
  void theNarrowestPortSetsTheWidth(int host, int trunk, int target, int width) {
    build(1, host, trunk, target);
    List<Integer> requests = requestsOf(hosts.get(0));
    assertThat(megabytesPerSecond(true)).isGreaterThan(width * LANE);
    assertThat(megabytesPerSecond(false)).isGreaterThan(width * LANE);
    assertThat(requests).contains(width).allMatch(count -> count <= width);
  }

  @Test
  void theWidthFollowsALaneThatIsLost() {
    build(1, 4, 4, 4);
    array.phy(3).disable();
    domain.settle();
    List<Integer> requests = requestsOf(hosts.get(0));
    assertThat(megabytesPerSecond(true)).isGreaterThan(3 * LANE);
    assertThat(requests).allMatch(count -> count <= 3);
  }

  @Test
  void aWideTargetAsksANarrowHostForAtMostOneConnectionTooMany() {
    build(1, 1, 4, 4);
    List<Integer> requests = requestsOf(array);
    megabytesPerSecond(false);
    assertThat(requests).isNotEmpty().allMatch(count -> count <= 2);
  }

  @Test
  void aWideTargetServesNarrowHostsSideBySide() {
    build(4, 1, 4, 4);
    assertThat(megabytesPerSecond(false)).isGreaterThan(4 * LANE);
  }
}
