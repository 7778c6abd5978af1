package org.sassim.scenarios.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.discovery.Domains.assertKnowsTheTruth;
import static org.sassim.scenarios.discovery.Domains.bringUp;
import static org.sassim.scenarios.discovery.Domains.cableOf;
import static org.sassim.scenarios.discovery.Domains.diskOn;
import static org.sassim.scenarios.discovery.Domains.problemsOf;
import static org.sassim.scenarios.discovery.Domains.reaches;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.topology.TopologyProblem;

@Checked
class IllegalTopologyTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 2);

  @Test
  void aLoopIsBrokenAtTheHighestAddressUntilItIsMended() {
    List<Expander> ring = chain(3);
    SasDisk disk = diskOn(domain, ring.get(2), "disk");
    bringUp(domain);
    Cable closing = domain.connect(ring.get(2), ring.get(0), 2);
    domain.settle();

    assertThat(problemsOf(host)).containsExactly("loop: e1 phy 1 to e2: disabled");
    assertThat(host.topology()).isEqualTo(domain.topology());
    assertThat(reaches(host, disk)).isTrue();

    closing.remove();
    ring.get(1).phy(1).linkReset();
    domain.settle();
    assertKnowsTheTruth(domain, host);
  }

  @Test
  void aCableThatMovedFromABusyExpanderIsNoLoop() {
    Expander busy =
        domain.addExpander("busy", 4, options -> options.phyBusy(Duration.ofSeconds(1)));
    Expander other = domain.addExpander("other", 4);
    Expander shelf = domain.addExpander("shelf", 4);
    SataDisk disk = domain.addSataDisk("disk");
    domain.connect(busy, host);
    domain.connect(busy, other);
    Cable moved = domain.connect(busy, shelf);
    bringUp(domain);
    // The host meets PHY BUSY, and leaves that expander alone for a second.
    busy.phy(2).linkReset();
    domain.runFor(Duration.ofMillis(1));

    moved.remove();
    domain.connect(busy, disk);
    domain.connect(other, shelf);
    domain.settle();

    assertKnowsTheTruth(domain, host);
    assertThat(host.sees(disk)).isTrue();
    assertThat(host.sees(shelf)).isTrue();
  }

  @Test
  void anExpanderCabledToItselfIsALoop() {
    Expander jbod = chain(1).get(0);
    domain.connect(jbod.phy(2), jbod.phy(3));
    bringUp(domain);

    assertThat(problemsOf(host)).containsExactly("loop: e0 phys 2-3 to e0: disabled");
  }

  @Test
  void aLoopThatIsLeftAloneFallsSilentAndRoutes() {
    Initiator tolerant =
        domain.addInitiator("tolerant", 1, options -> options.withoutLoopBreaking());
    List<Expander> ring = chain(4);
    cableOf(host).remove();
    domain.connect(tolerant, ring.get(0));
    domain.connect(ring.get(3), ring.get(0));
    SasDisk disk = diskOn(domain, ring.get(2), "disk");
    bringUp(domain);

    assertThat(problemsOf(tolerant)).containsExactly("loop: e2 phy 1 to e3: closes a loop");
    assertThat(reaches(tolerant, disk)).isTrue();
  }

  @Property(tries = 10, shrinking = ShrinkingMode.OFF)
  void hostsThatBreakLoopsTogetherLeaveOneTree(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    try (Domain mesh = CheckedDomains.create(seed)) {
      List<Expander> expanders =
          IntStream.range(0, 5).mapToObj(i -> mesh.addExpander("e" + i, 10)).toList();
      Set<Set<Integer>> pairs = new HashSet<>();
      for (int i = 1; i < 8; i++) {
        int one = i < 5 ? i : random.nextInt(1, 5);
        int other = random.nextInt(one);
        if (pairs.add(Set.of(one, other))) {
          mesh.connect(expanders.get(one), expanders.get(other));
        }
      }
      List<Initiator> hosts = List.of(mesh.addInitiator("one", 1), mesh.addInitiator("two", 1));
      hosts.forEach(each -> mesh.connect(each, expanders.get(random.nextInt(5))));
      bringUp(mesh);

      assertThat(mesh.topology().links()).hasSize(4 + hosts.size());
      hosts.forEach(each -> assertThat(each.topology()).isEqualTo(mesh.topology()));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void tableToTableNeedsSupportAtBothEnds(boolean nearSupportsIt) {
    Expander near =
        domain.addExpander(
            "near",
            4,
            options -> {
              if (!nearSupportsIt) {
                options.withoutTableToTable();
              }
            });
    Expander far =
        domain.addExpander(
            "far",
            4,
            options -> {
              options.subtractive(3);
              if (nearSupportsIt) {
                options.withoutTableToTable();
              }
            });
    domain.connect(host, near);
    Cable wrong = domain.connect(near, far);
    SasDisk disk = diskOn(domain, far, "disk");
    bringUp(domain);
    assertThat(problemsOf(host))
        .containsExactly(
            "illegal attachment: near phy 1 to far: both ends are table-routed, which one of the expanders does not support");
    assertThat(host.sees(far)).isTrue();
    assertThat(host.sees(disk)).isFalse();
    assertThat(reaches(host, disk)).isFalse();

    wrong.remove();
    domain.connect(near.phy(1), far.phy(3));
    domain.settle();

    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, disk)).isTrue();
  }

  @Test
  void aDirectRoutedPhyLeadsToTheExpanderAlone() {
    Expander near = domain.addExpander("near", 4, options -> options.direct(1));
    Expander far = domain.addExpander("far", 4, options -> options.subtractive(0));
    domain.connect(host, near);
    domain.connect(near, far);
    SasDisk disk = diskOn(domain, far, "disk");
    bringUp(domain);

    assertThat(host.sees(disk)).isFalse();
    assertThat(problemsOf(host))
        .containsExactly(
            "illegal attachment: near phy 1 to far: a direct-routed phy reaches nothing beyond an expander");
  }

  @Test
  void subtractivePhysMustFormOnePort() {
    Expander near = domain.addExpander("near", 4, options -> options.subtractive(1, 2));
    domain.connect(host, near);
    domain.connect(near, domain.addExpander("left", 4));
    domain.connect(near, domain.addExpander("right", 4));
    bringUp(domain);

    assertThat(problemsOf(host))
        .hasSize(2)
        .allMatch(problem -> problem.contains("subtractive phys"));
  }

  @Test
  void twoSubtractivePortsMayFaceEachOther() {
    Expander near = domain.addExpander("near", 4, options -> options.subtractive(1).sas11());
    Expander far = domain.addExpander("far", 4, options -> options.subtractive(0).sas11());
    domain.connect(host, near);
    domain.connect(near, far);
    SasDisk disk = diskOn(domain, far, "disk");
    bringUp(domain);

    assertKnowsTheTruth(domain, host);
    assertThat(reaches(host, disk)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void twoDisksWithOneAddressAreNamed(int second) {
    List<Expander> expanders = chain(2);
    SasDisk disk = diskOn(domain, expanders.get(0), "disk");
    domain.connect(
        expanders.get(second),
        domain.addSasDisk("twin", options -> options.sasAddress(disk.sasAddress().toLong())));
    bringUp(domain);

    assertThat(problemsOf(host))
        .singleElement()
        .asString()
        .startsWith("duplicate address: e" + second)
        .contains("to disk");
  }

  @Test
  void twoExpandersWithOneAddressAreNotTakenForALoop() {
    List<Expander> expanders = chain(3);
    domain.connect(
        expanders.get(2),
        domain.addExpander(
            "twin", 8, options -> options.sasAddress(expanders.get(0).sasAddress().toLong())));
    bringUp(domain);

    assertThat(host.topology().problems())
        .extracting(TopologyProblem::kind)
        .containsExactly(TopologyProblem.Kind.DUPLICATE_ADDRESS);
  }

  @Test
  void twoPortsOfOneAddressInOneDomainAreNamed() {
    List<Expander> expanders = chain(2);
    domain.connect(host, expanders.get(1));
    bringUp(domain);

    assertThat(host.topology().problems())
        .extracting(TopologyProblem::kind)
        .containsOnly(TopologyProblem.Kind.DUPLICATE_ADDRESS);
  }

  private List<Expander> chain(int length) {
    List<Expander> expanders = new ArrayList<>();
    Device last = host;
    for (int i = 0; i < length; i++) {
      expanders.add(domain.addExpander("e" + i, 8));
      domain.connect(last, expanders.get(i));
      last = expanders.get(i);
    }
    return expanders;
  }
}
