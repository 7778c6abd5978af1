package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.DeviceOptions;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.Smp;

/** Real commands that compete for the links of a fabric (7.12.3, 7.12.4). */
@Checked
class ContentionTest {
  private static final Duration SATURATION = Duration.ofMillis(10);

  /**
   * Twenty flows, each with a turn of 4 KiB at 1.5 Gbps in each of a command's phases, need half.
   */
  private static final Duration LONGEST_COMMAND = Duration.ofMillis(3);

  private Domain domain = CheckedDomains.create();
  private final List<Initiator> hosts = new ArrayList<>();
  private final List<SasDisk> disks = new ArrayList<>();
  private final List<Cable> cables = new ArrayList<>();

  @Property(tries = 8)
  void underAllToAllTrafficNoRequestStarves(@ForAll long seed) {
    buildRandomTree(new Random(seed));
    List<Flow> flows = startFlows();

    domain.runFor(SATURATION);
    flows.forEach(flow -> flow.stopped = true);
    domain.settle();

    assertThat(flows)
        .allSatisfy(
            flow -> {
              assertThat(flow.failures).isEmpty();
              assertThat(flow.rounds).isPositive();
              assertThat(flow.longest).isLessThan(LONGEST_COMMAND);
            });
    assertThat(total(PhyEventSource.TRANSMITTED_BREAK)).isZero();
  }

  @Property(tries = 6)
  void aFabricThatIsDamagedUnderLoadWorksOnceItIsHealed(@ForAll long seed) {
    Random random = new Random(seed);
    buildRandomTree(random);
    List<Flow> flows = startFlows();

    for (int fault = 0; fault < 8; fault++) {
      Cable cable = cables.get(random.nextInt(cables.size()));
      switch (random.nextInt(6)) {
        case 2 -> anyOf(anyOf(domain.devices(), random).phys(), random).hardReset();
        case 3 -> {
          Device device = anyOf(domain.devices(), random);
          if (device instanceof Expander) {
            device.powerOff();
            device.powerOn();
          }
        }
        case 0 -> cable.lane(0).burst(Duration.ofNanos(10 + random.nextInt(2000)));
        case 1 ->
            cable.flap(Duration.ofNanos(1 + random.nextInt(100_000)), Duration.ofMillis(1), 1);
        default -> cable.setBitErrorRate(1e-6);
      }
      domain.runFor(Duration.ofNanos(random.nextInt(2_000_000)));
    }
    cables.forEach(Cable::heal);
    flows.forEach(flow -> flow.stopped = true);
    domain.settle();

    for (Initiator host : hosts) {
      assertThat(disks).allSatisfy(disk -> assertThat(host.read(disk, 0, 8).await()).hasSize(4096));
    }
  }

  @Test
  void twoRequestsForEachOtherOnDifferentLinksDeadlockUntilPathwayRecovery() {
    Initiator low = domain.addInitiator("low", 1);
    Initiator high = domain.addInitiator("high", 1);
    joinByCrossedLinks(low, high);

    Pending<?> up = low.smp(high, Smp.reportGeneral());
    Pending<?> down = high.smp(low, Smp.reportGeneral());
    domain.runFor(Duration.ofNanos(7_000));
    assertThat(up.isDone() || down.isDone()).isFalse();
    domain.runFor(Duration.ofNanos(7_000));

    // A host has no SMP target port, so this answer shows that the request got through.
    assertThat(up.isDone() && down.isDone()).isTrue();
    assertThatThrownBy(up::await).hasMessageContaining("PROTOCOL NOT SUPPORTED");
    assertThatThrownBy(down::await).hasMessageContaining("PROTOCOL NOT SUPPORTED");
    assertThat(low.phy(0).count(PhyEventSource.PEAK_TRANSMITTED_PATHWAY_BLOCKED_COUNT))
        .isEqualTo(1);
    assertThat(high.phy(0).count(PhyEventSource.PEAK_TRANSMITTED_PATHWAY_BLOCKED_COUNT)).isZero();
  }

  @Test
  void aCommandThatDeadlocksWithTheDataOfAnotherCompletes() {
    Initiator host = domain.addInitiator("host", 1);
    SasDisk disk =
        domain.addSasDisk("disk", options -> options.mediaLatency(Duration.ofNanos(10_000)));
    joinByCrossedLinks(host, disk);
    byte[] data = new byte[512];
    new Random(1).nextBytes(data);
    host.write(disk, 0, data).await();

    // At some of these delays, the second command sets out just as the data of the first does.
    for (int nanoseconds = 8_000; nanoseconds < 14_000; nanoseconds += 200) {
      domain.settle();
      Pending<byte[]> first = host.read(disk, 0, 1);
      domain.runFor(Duration.ofNanos(nanoseconds));
      assertThat(host.read(disk, 0, 1).await()).isEqualTo(data);
      assertThat(first.await()).isEqualTo(data);
    }

    assertThat(host.phy(0).count(PhyEventSource.PEAK_TRANSMITTED_PATHWAY_BLOCKED_COUNT))
        .isEqualTo(1);
    assertThat(total(PhyEventSource.TRANSMITTED_BREAK)).isZero();
  }

  /**
   * Each expander takes its lowest free phy, so requests in opposite directions miss each other.
   */
  private void joinByCrossedLinks(Device one, Device other) {
    Expander near = domain.addExpander("near", 3);
    Expander far = domain.addExpander("far", 3);
    domain.connect(near.phy(0), far.phy(1));
    domain.connect(near.phy(1), far.phy(0));
    domain.connect(one, near);
    domain.connect(other, far);
    domain.powerOn();
    domain.settle();
  }

  private void buildRandomTree(Random random) {
    domain = CheckedDomains.create(random.nextLong());
    hosts.clear();
    disks.clear();
    cables.clear();
    // SAS-1.1 expanders need table-to-subtractive links.
    boolean subtractive = random.nextBoolean();
    List<Expander> expanders = new ArrayList<>();
    for (int i = random.nextInt(4); i >= 0; i--) {
      Expander expander =
          domain.addExpander(
              "expander" + i,
              28,
              options ->
                  anyKind(
                      subtractive ? options.subtractive(0, 1, 2) : options, subtractive, random));
      if (!expanders.isEmpty()) {
        joinByShuffledLinks(anyOf(expanders, random), expander, random);
      }
      expanders.add(expander);
    }
    for (int i = 1 + random.nextInt(3); i >= 0; i--) {
      hosts.add(domain.addInitiator("host" + i, 2, options -> anyKind(options, true, random)));
      cables.add(
          domain.connect(
              hosts.get(hosts.size() - 1), anyOf(expanders, random), 1 + random.nextInt(2)));
    }
    for (int i = 1 + random.nextInt(4); i >= 0; i--) {
      disks.add(domain.addSasDisk("disk" + i, options -> anyKind(options, true, random)));
      cables.add(domain.connect(disks.get(disks.size() - 1), anyOf(expanders, random)));
    }
    domain.powerOn();
    domain.settle();
  }

  private void joinByShuffledLinks(Expander parent, Expander child, Random random) {
    List<Phy> ends = new ArrayList<>(child.phys().subList(0, 1 + random.nextInt(3)));
    Collections.shuffle(ends, random);
    for (Phy end : ends) {
      cables.add(
          domain.connect(
              parent.phys().stream()
                  .skip(3)
                  .filter(phy -> phy.cable().isEmpty())
                  .findFirst()
                  .orElseThrow(),
              end));
    }
  }

  private static void anyKind(DeviceOptions<?> options, boolean mayBeOld, Random random) {
    switch (random.nextInt(mayBeOld ? 8 : 6)) {
      case 6, 7 -> options.sas11();
      case 0 -> options.maxRate(LinkRate.G1);
      case 1 -> options.maxRate(LinkRate.G2);
      case 2, 3 -> options.multiplexing(LinkRate.G2);
      default -> options.maxRate(LinkRate.G3);
    }
  }

  private static <T> T anyOf(List<T> all, Random random) {
    return all.get(random.nextInt(all.size()));
  }

  private List<Flow> startFlows() {
    List<Flow> flows = new ArrayList<>();
    for (Initiator host : hosts) {
      for (SasDisk disk : disks) {
        flows.add(new Flow(host, disk, 8L * flows.size()));
      }
    }
    return flows;
  }

  private long total(PhyEventSource source) {
    return domain.devices().stream()
        .flatMap(device -> device.phys().stream())
        .mapToLong(phy -> phy.count(source))
        .sum();
  }

  /** Writes 4 KiB and reads them back, again and again without a pause. */
  private final class Flow {
    private final Initiator host;
    private final SasDisk disk;
    private final long block;
    final List<String> failures = new ArrayList<>();
    Duration longest = Duration.ZERO;
    int rounds;
    boolean stopped;

    Flow(Initiator host, SasDisk disk, long block) {
      this.host = host;
      this.disk = disk;
      this.block = block;
      round();
    }

    private void round() {
      byte[] data = new byte[4096];
      new Random(block + 1000L * rounds).nextBytes(data);
      timed(host.write(disk, block, data))
          .then(written -> timed(host.read(disk, block, 8)))
          .onFailure(failure -> failures.add(failure.getMessage()))
          .onSuccess(
              read -> {
                assertThat(read).isEqualTo(data);
                rounds++;
                if (!stopped) {
                  round();
                }
              });
    }

    private <T> Pending<T> timed(Pending<T> command) {
      Duration start = domain.now();
      return command.onSuccess(
          result -> longest = Comparators.max(longest, domain.now().minus(start)));
    }
  }
}
