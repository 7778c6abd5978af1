package org.sassim.testkit.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Shrinkable;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.support.Truth;

class GeneratorsTest {
  @Provide
  Arbitrary<DomainPlan> plans() {
    return DomainPlan.arbitrary();
  }

  @Provide
  Arbitrary<FaultSchedule> schedules() {
    return FaultSchedule.arbitrary();
  }

  @Provide
  Arbitrary<AccessMatrix> matrices() {
    return AccessMatrix.arbitrary();
  }

  @Property(tries = 25)
  void everyHostFindsTheTruthAfterAnyFaults(
      @ForAll("plans") DomainPlan plan, @ForAll("schedules") FaultSchedule faults) {
    try (Domain domain = Domain.create()) {
      ProtocolChecker checker = ProtocolChecker.watch(domain);
      plan.build(domain);
      domain.powerOn();
      faults.inject(domain);
      domain.settle();

      Truth.all(domain, Initiator.class)
          .forEach(host -> SasAssertions.assertThat(host).hasTrueTopology());
      checker.verify();
    }
  }

  @Property(tries = 10)
  void aHostSeesWhatTheMatrixAllows(@ForAll("matrices") AccessMatrix matrix) {
    try (Domain domain = Domain.create()) {
      Expander jbod = domain.addExpander("jbod", 8);
      Initiator admin = domain.addInitiator("admin", 1);
      Initiator other = domain.addInitiator("other", 1);
      List<SasDisk> disks =
          List.of(domain.addSasDisk("a"), domain.addSasDisk("b"), domain.addSasDisk("c"));
      domain.devices().stream().skip(1).forEach(device -> domain.connect(jbod, device));
      domain.powerOn();
      domain.settle();

      admin.zone(zones -> matrix.fill(domain, zones)).await();
      domain.settle();

      disks.forEach(disk -> assertThat(other.sees(disk)).isEqualTo(matrix.allows(other, disk)));
    }
  }

  @Example
  void aPlanShrinksToOneHostOneExpanderAndOneDisk() {
    Shrinkable<DomainPlan> plan = DomainPlan.arbitrary().generator(1).next(new Random(1));
    assertThat(plan.value().toString().lines()).hasSizeGreaterThan(5);

    for (Optional<Shrinkable<DomainPlan>> smaller = Optional.of(plan);
        smaller.isPresent();
        smaller = plan.shrink().min(Comparator.naturalOrder())) {
      plan = smaller.get();
    }

    assertThat(plan.value())
        .hasToString(
            """
            var expander0 = domain.addExpander("expander0", 3);
            var host0 = domain.addInitiator("host0", 1);
            domain.connect(expander0, host0, 1);
            var disk0 = domain.addSasDisk("disk0");
            domain.connect(expander0, disk0, 1);\
            """);
  }

  @Test
  void theDataCheckerNoticesAWriteBehindItsBack() {
    try (Domain domain = Domain.create()) {
      Initiator host = domain.addInitiator("host", 1);
      SasDisk disk = domain.addSasDisk("disk");
      domain.connect(host, disk);
      domain.powerOn();
      domain.settle();
      DataChecker data = new DataChecker();
      data.write(host, disk, 3, 2).await();
      byte[] block = data.read(host, disk, 4, 1).await();

      block[100] ^= 1;
      host.write(disk, 4, block).await();

      assertThatThrownBy(() -> data.readBack(host, disk).await())
          .hasStackTraceContaining("block 4 of disk and got data that nobody wrote");
    }
  }
}
