package org.sassim.testkit.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.SkipExecutionHook;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.testkit.OutsideTools;
import org.sassim.testkit.Shapes;
import org.sassim.testkit.Shelf;
import org.sassim.testkit.generate.DomainPlan;
import org.sassim.testkit.tools.ToolBridge;

/** What the real tools print of a simulated domain is imported as the same domain. */
@AddLifecycleHook(RoundTripTest.NeedsTools.class)
class RoundTripTest {
  private static final ImmutableList<String> FORMS =
      ImmutableList.of(
          "smp_discover --my $e; smp_discover $e",
          "smp_discover -m $e; smp_discover --my $e",
          "smp_rep_general $e; smp_rep_manufacturer $e; smp_discover -mm $e",
          "smp_discover -mmb $e; smp_rep_general $e",
          "smp_discover -m --list $e",
          "smp_discover --my $e; smp_discover_list $e || smp_discover $e",
          "smp_discover_list -p 0 -n 254 -d 0 $e || smp_discover -mm $e",
          "smp_discover --my $e; smp_discover_list -p 0 -n 254 -d 1 $e || smp_discover $e");

  /** jqwik takes an aborted property for a failed one. */
  static final class NeedsTools implements SkipExecutionHook {
    @Override
    public SkipResult shouldBeSkipped(LifecycleContext context) {
      try {
        OutsideTools.require("smp_discover", "smp-utils");
        return SkipResult.doNotSkip();
      } catch (TestAbortedException missing) {
        return SkipResult.skip(missing.getMessage());
      }
    }
  }

  @BeforeEach
  void requireTools() {
    OutsideTools.require("smp_discover", "smp-utils");
  }

  private static Domain started(DomainPlan plan) {
    Domain domain = Domain.create();
    plan.build(domain);
    domain.powerOn();
    domain.settle();
    return domain;
  }

  /** Runs commands on each expander, from the first host. */
  private static String dump(Domain domain, String commands) {
    Initiator host = Iterables.filter(domain.devices(), Initiator.class).iterator().next();
    try (ToolBridge tools = ToolBridge.open(domain)) {
      List<String> command =
          Lists.newArrayList("sh", "-c", "for e; do " + commands + "; done", "sh");
      Iterables.filter(domain.devices(), Expander.class)
          .forEach(expander -> command.add(tools.path(host, expander).toString()));
      return tools.run(command.toArray(String[]::new)).out();
    }
  }

  @Provide
  Arbitrary<DomainPlan> plans() {
    return DomainPlan.arbitrary();
  }

  @Provide
  Arbitrary<String> forms() {
    return Arbitraries.of(FORMS);
  }

  @Property(tries = 16)
  void everyFormGivesTheSameTopology(
      @ForAll("plans") DomainPlan plan, @ForAll("forms") String form) {
    Domain real = started(plan);

    Domain imported = SmpCapture.parse(dump(real, form)).build();

    assertThat(imported.topology()).isEqualTo(real.topology());
    assertThat(imported.devices()).hasSameSizeAs(real.devices());
  }

  /** No line gives an expander's own address, so each is found from its neighbours' lines. */
  @Property(tries = 6)
  void bareSummariesAreGivenBack(@ForAll("plans") DomainPlan plan) {
    String command = "echo '# smp_discover'; smp_discover $e";
    Domain real = started(plan);
    String printed = dump(real, command);

    Domain imported = SmpCapture.parse(printed).build();

    assertThat(imported.devices()).hasSameSizeAs(real.devices());
    assertThat(dump(imported, command).replace(":T:", ":U:").split("# smp_discover", -1))
        .containsExactlyInAnyOrder(printed.replace(":T:", ":U:").split("# smp_discover", -1));
  }

  @Test
  void zoningAcrossExpandersIsKeptWithItsPermissions() {
    Domain real = Domain.create();
    Initiator red = real.addInitiator("red", 4);
    Initiator blue = real.addInitiator("blue", 4);
    List<Shelf> shelves = Shapes.cascade(real, "shelf", 2, ExpanderOptions::enclosure);
    Expander top =
        (Expander)
            real.devices().stream().filter(Expander.class::isInstance).findFirst().orElseThrow();
    real.connect(red, top, 2);
    real.connect(blue, top, 2);
    real.powerOn();
    real.settle();
    red.zone(zones -> zones.allow(red, shelves.get(0).disks()).allow(blue, shelves.get(1).disks()))
        .await();
    real.settle();

    SmpCapture capture =
        SmpCapture.parse(
            dump(real, "smp_rep_general $e; smp_rep_zone_perm_tbl -m $e; smp_discover -i $e"));

    Domain imported = capture.build();
    assertThat(capture.notes()).noneMatch(note -> note.contains("permissions"));
    assertThat(imported.topology()).isEqualTo(real.topology());
    assertThat(((Initiator) imported.device("host0")).topology()).isEqualTo(red.topology());
    assertThat(((Initiator) imported.device("host1")).topology())
        .isEqualTo(blue.topology())
        .isNotEqualTo(red.topology());
  }
}
