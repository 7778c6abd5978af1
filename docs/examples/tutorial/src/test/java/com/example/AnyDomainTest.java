package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.sassim.domain.Domain;
import org.sassim.testkit.generate.DataChecker;
import org.sassim.testkit.generate.DomainPlan;
import org.sassim.testkit.generate.Workload;

class AnyDomainTest {
  @Property(tries = 20, seed = "1")
  void aDomainWithoutFaultsLosesNoCommand(
      @ForAll("plans") DomainPlan plan, @ForAll("workloads") Workload workload) {
    try (Domain domain = Domain.create()) {
      plan.build(domain);
      domain.powerOn();
      domain.settle();

      assertThat(workload.start(domain, new DataChecker()).await()).isEmpty();
    }
  }

  @Provide
  Arbitrary<DomainPlan> plans() {
    return DomainPlan.arbitrary();
  }

  @Provide
  Arbitrary<Workload> workloads() {
    return Workload.arbitrary();
  }
}
