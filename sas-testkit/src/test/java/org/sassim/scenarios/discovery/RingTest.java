package org.sassim.scenarios.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.discovery.Domains.bringUp;
import static org.sassim.scenarios.discovery.Domains.problemsOf;
import static org.sassim.scenarios.discovery.Domains.routesOf;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;

/** A cascade with subtractive uplinks, whose last expander is cabled back to its first. */
@Checked
class RingTest {
  private static final int EXPANDERS = 5;

  private final Domain domain = CheckedDomains.create();
  private final List<Expander> ring = new ArrayList<>();
  private final List<SasDisk> disks = new ArrayList<>();
  private final Cable closing;

  RingTest() {
    for (int index = 0; index < EXPANDERS; index++) {
      Expander expander = domain.addExpander("e" + index, 5, options -> options.subtractive(0));
      if (index > 0) {
        domain.connect(ring.get(index - 1).phy(1), expander.phy(0));
      }
      ring.add(expander);
      disks.add(domain.addSasDisk("disk" + index));
      domain.connect(expander.phy(2), disks.get(index).phy(0));
    }
    closing = domain.connect(ring.get(EXPANDERS - 1).phy(1), ring.get(0).phy(3));
    bringUp(domain);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 4})
  void aHostThatComesLaterFindsTheLoopAndBreaksIt(int place) {
    Initiator host = domain.addInitiator("host", 1);
    domain.connect(ring.get(place).phy(4), host.phy(0));
    domain.settle();

    assertThat(problemsOf(host))
        .singleElement()
        .asString()
        .matches("loop: e[34] .* to e[34]: disabled");
    disks.forEach(disk -> assertThat(host).hasTrueTopology().reaches(disk));
  }

  @Test
  void aBroadcastThatWaitsBehindSlowConnectionsStopsCirclingToo() {
    ring.get(2).setSmpResponseTime(Duration.ofNanos(1_400_000));
    ring.get(4).setSmpResponseTime(Duration.ofNanos(1_800_000));
    Duration start = domain.now();
    domain.setLimits(Duration.ofSeconds(10), 5_000_000);

    ring.get(0).broadcast(BroadcastType.CHANGE);
    domain.settle();

    assertThat(domain.now().minus(start)).isLessThan(Duration.ofSeconds(5));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 4})
  void theExpandersAgreeOnTheirRoutesWhileTheLoopLasts(int place) {
    Initiator host = domain.addInitiator("host", 1, options -> options.withoutLoopBreaking());
    domain.connect(ring.get(place).phy(4), host.phy(0));
    domain.settle();

    disks.forEach(disk -> assertThat(host).hasTrueTopology().reaches(disk));

    closing.remove();
    domain.settle();
    disks.forEach(disk -> assertThat(host).hasTrueTopology().reaches(disk));
    assertThat(routesOf(host, ring.get(3)).values()).allMatch(List.of(1)::equals);
  }
}
