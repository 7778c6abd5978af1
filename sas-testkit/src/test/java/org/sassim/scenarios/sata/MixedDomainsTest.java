package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.generate.DataChecker;
import org.sassim.testkit.generate.DomainPlan;

/** Hosts that release their affiliations share SAS and SATA disks, and no data goes wrong. */
class MixedDomainsTest {
  private static final ImmutableList<Consumer<ExpanderOptions>> POLICIES =
      ImmutableList.of(
          options -> {}, options -> options.affiliations(2), ExpanderOptions::withoutAffiliations);

  private static void build(Domain domain, RandomGenerator random) {
    DomainPlan.random(random)
        .build(
            domain,
            host -> host.clearsAffiliations(),
            expander -> POLICIES.get(random.nextInt(POLICIES.size())).accept(expander));
    // Each expander of a plan has a phy to spare.
    Expander first = (Expander) domain.device("expander0");
    domain.connect(
        first,
        domain.addSataDisk(
            "sata",
            options ->
                options
                    .mediaLatency(Duration.ofNanos(random.nextInt(100_000)))
                    .queueDepth(random.nextInt(5))));
  }

  private static List<Pending<?>> traffic(Domain domain, DataChecker data, RandomGenerator random) {
    List<Pending<?>> work = new ArrayList<>();
    for (Initiator host : all(domain, Initiator.class)) {
      for (Disk disk : all(domain, Disk.class)) {
        for (int step = 0; step < 3 && host.isPowered(); step++) {
          work.add(data.write(host, disk, random.nextInt(16), random.nextInt(1, 24)));
          work.add(data.read(host, disk, random.nextInt(16), random.nextInt(1, 24)));
        }
      }
    }
    return work;
  }

  private static <D> List<D> all(Domain domain, Class<D> kind) {
    return domain.devices().stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  @Property(tries = 25)
  void everyOperationSucceedsWithTheRightData(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Domain domain = Domain.create(seed);
    ProtocolChecker checker = ProtocolChecker.watch(domain);
    build(domain, random);
    domain.powerOn();
    domain.settle();
    DataChecker data = new DataChecker();

    traffic(domain, data, random).forEach(Pending::await);
    traffic(domain, data, random).forEach(Pending::await);

    domain.settle();
    checker.verify();
  }

  @Property(tries = 25)
  void noiseAndResetsNeverGiveWrongDataAndAllWorksAfterwards(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Domain domain = Domain.create(seed);
    domain.setLimits(Duration.ofMinutes(20), 50_000_000);
    ProtocolChecker checker = ProtocolChecker.watch(domain);
    build(domain, random);
    domain.powerOn();
    domain.settle();
    DataChecker data = new DataChecker();
    List<Phy> phys =
        domain.devices().stream()
            .flatMap(device -> device.phys().stream())
            .filter(phy -> phy.cable().isPresent())
            .toList();

    for (int round = 0; round < 4; round++) {
      List<Pending<?>> work = traffic(domain, data, random);
      for (int fault = 0; fault < 12; fault++) {
        domain.runFor(Duration.ofNanos(random.nextInt(60_000)));
        Phy phy = phys.get(random.nextInt(phys.size()));
        if (random.nextInt(12) == 0) {
          phy.linkReset();
        } else {
          phy.cable().orElseThrow().from(phy).burst(Duration.ofNanos(random.nextInt(1, 60)));
        }
      }
      domain.settle();
      assertThat(work).allMatch(Pending::isDone);
    }

    traffic(domain, data, random).forEach(Pending::await);
    domain.settle();
    checker.verify();
  }
}
