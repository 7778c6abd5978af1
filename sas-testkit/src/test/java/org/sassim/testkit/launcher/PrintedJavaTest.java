package org.sassim.testkit.launcher;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.SasDisk;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.explore.ExplorationFailure;
import org.sassim.testkit.explore.Explorer;
import org.sassim.testkit.explore.Scenario;
import org.sassim.testkit.generate.DomainPlan;
import org.sassim.testkit.generate.Fault;
import org.sassim.testkit.generate.FaultSchedule;

/** The Java that the testkit prints compiles, and does what it stands for. */
class PrintedJavaTest {
  @TempDir Path scratch;

  private Outcome run(String script) throws Exception {
    return Outcome.inProcess(Files.writeString(scratch.resolve("printed.jsh"), script).toString());
  }

  @Test
  void aReplayFailsAsTheExplorationDid() throws Exception {
    Scenario scenario =
        trial -> {
          Domain domain = trial.domain();
          SasDisk disk = domain.addSasDisk("a \"dísk\" \\");
          domain.connect(domain.addInitiator("host", 1), disk);
          trial.spare(domain.device("host"));
          trial.afterwards(
              () -> SasAssertions.assertThat(domain.device("host").phy(0)).hasNoErrors());
        };
    ExplorationFailure failure =
        Explorer.of(scenario).faults(Fault.Kind.BURST).progress(line -> {}).collect(1).get(0);

    Outcome replay =
        run(
            """
            Scenario scenario = trial -> {
              Domain domain = trial.domain();
              SasDisk disk = domain.addSasDisk("a \\"dísk\\" \\\\");
              domain.connect(domain.addInitiator("host", 1), disk);
              trial.afterwards(() -> SasAssertions.assertThat(domain.device("host").phy(0)).hasNoErrors());
            };
            """
                + failure.replay());

    assertThat(failure.faults()).isNotEmpty();
    assertThat(replay.status()).isEqualTo(1);
    assertThat(replay.err()).contains(failure.getMessage().lines().limit(2).toList());
  }

  @Test
  void theTextOfEveryKindOfFaultMakesThatFault() throws Exception {
    Map<Fault.Kind, Fault> faults = new EnumMap<>(Fault.Kind.class);
    try (Domain domain = Domain.create()) {
      Expander jbod = domain.addExpander("jbod", 4);
      domain.connect(jbod, domain.addSasDisk("sas"));
      domain.connect(jbod, domain.addSataDisk("sata"));
      for (int seed = 1; seed <= 60; seed++) {
        FaultSchedule.random(new SplittableRandom(seed))
            .faults(domain.devices(), EnumSet.allOf(Fault.Kind.class))
            .forEach(fault -> faults.put(fault.kind(), fault));
      }
    }
    faults.put(Fault.Kind.OWN, Fault.own("a \"fire\"", "jbod").inRecovery(2).untilMended());

    Outcome outcome =
        run(
            faults.values().stream()
                .map(fault -> "System.out.println(" + fault + ");")
                .collect(joining("\n")));

    assertThat(faults).containsOnlyKeys(Fault.Kind.values());
    assertThat(outcome.out().lines())
        .as(outcome.err())
        .containsExactlyElementsOf(faults.values().stream().map(Fault::toString).toList());
  }

  @Test
  void theTextOfAPlanBuildsTheSameDomain() throws Exception {
    StringBuilder script = new StringBuilder();
    List<String> digests = new ArrayList<>();
    for (int seed = 1; seed <= 8; seed++) {
      DomainPlan plan = DomainPlan.random(new SplittableRandom(seed));
      script.append("{ var domain = Domain.create();\n").append(plan);
      script.append(
          "\ndomain.powerOn(); domain.settle(); System.out.println(domain.digest()); }\n");
      try (Domain domain = Domain.create()) {
        plan.build(domain);
        domain.powerOn();
        domain.settle();
        digests.add(domain.digest());
      }
    }

    Outcome outcome = run(script.toString());

    assertThat(outcome.out().lines()).as(outcome.err()).containsExactlyElementsOf(digests);
  }
}
