package org.sassim.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.testkit.EventPattern.frame;
import static org.sassim.testkit.EventPattern.primitive;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.smp.Smp;
import org.sassim.smp.topology.Topology;
import org.sassim.smp.topology.TopologyProblem;

/** Each assertion passes where it should, and fails with the facts where it should. */
@ExtendWith(SasExtension.class)
class SasAssertionsTest {
  private final Domain domain;
  private final Initiator host;
  private final Expander jbod;
  private final SasDisk disk;
  private final SasDisk spare;

  SasAssertionsTest(Domain domain) {
    this.domain = domain;
    host = domain.addInitiator("host", 2);
    jbod = domain.addExpander("jbod", 4);
    disk = domain.addSasDisk("disk", options -> options.maxRate(LinkRate.G2));
    spare = domain.addSasDisk("spare");
    domain.connect(host, jbod, 2);
    domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
  }

  private static void fails(ThrowingCallable assertion, String... words) {
    assertThatThrownBy(assertion).isInstanceOf(AssertionError.class).hasMessageContainingAll(words);
  }

  @Test
  void initiators() {
    assertThat(host)
        .sees(jbod, disk)
        .doesNotSee(spare)
        .hasTrueTopology()
        .reaches(jbod, disk)
        .doesNotReach(spare, "nexus loss");

    fails(() -> assertThat(host).sees(disk, spare), "to see [spare]", "jbod");
    fails(() -> assertThat(host).doesNotSee(disk), "not to see [disk]");
    fails(() -> assertThat(host).reaches(spare), "to reach spare", "nexus loss");
    fails(() -> assertThat(host).doesNotReach(disk, "ZONE"), "but it does");
    fails(() -> assertThat(host).doesNotReach(spare, "ZONE"), "nexus loss");
    jbod.setSmpResponseTime(Duration.ofMillis(1));
    jbod.phy(2).disable();
    domain.runFor(Duration.ofNanos(500_000));
    fails(() -> assertThat(host).hasTrueTopology(), "should not have disk");
  }

  @Test
  void topologies() {
    Topology found = host.topology();
    assertThat(found)
        .contains(disk)
        .doesNotContain(spare)
        .hasLink(jbod, host, 2, LinkRate.G3)
        .hasNoProblems();

    fails(() -> assertThat(found).contains(spare), "contain spare");
    fails(() -> assertThat(found).doesNotContain(disk), "lack disk");
    fails(() -> assertThat(found).hasLink(jbod, disk, 1, LinkRate.G3), "not at [3 Gbps]");
    fails(() -> assertThat(found).hasProblem(TopologyProblem.Kind.LOOP), "have the problem");
  }

  @Test
  void phys() {
    assertThat(disk.phy(0)).isUpAt(LinkRate.G2).hasNoErrors().wasResetBy(ResetReason.POWER_ON);
    assertThat(disk.phy(1)).isDown().hasStatus(NegotiatedRate.UNKNOWN);

    fails(() -> assertThat(disk.phy(0)).isUpAt(LinkRate.G3), "disk phy 0", "6 Gbps");
    fails(() -> assertThat(disk.phy(0)).isDown(), "be down");
    fails(
        () -> assertThat(disk.phy(0)).hasCountAtLeast(PhyEventSource.INVALID_DWORD, 1), "found 0");
    disk.phy(0).cable().orElseThrow().burst(Duration.ofNanos(100));
    domain.runFor(Duration.ofMillis(1));
    fails(() -> assertThat(disk.phy(0)).hasNoErrors(), "count 0 of");
  }

  @Test
  void sequences() {
    Trace trace = domain.trace();
    host.read(disk, 0, 1).await();
    domain.runFor(Duration.ofMillis(5));
    host.write(disk, 0, new byte[512]).await();
    Duration brief = Duration.ofMillis(1);

    assertThat(trace)
        .hasSequence(frame("RESPONSE"), frame("XFER_RDY"))
        .hasSequenceWithin(brief, frame("COMMAND"), frame("XFER_RDY"), frame("RESPONSE"))
        .hasExactly(1, frame("XFER_RDY").transmittedBy(disk))
        .never(primitive(Primitive.BREAK));

    fails(
        () ->
            assertThat(trace)
                .hasSequence(
                    frame("XFER_RDY"), frame("COMMAND").transmittedBy(host), frame("DATA")),
        "stopped at step 2",
        "MISSING  COMMAND transmitted by host",
        "then     DATA");
    fails(
        () ->
            assertThat(trace)
                .hasSequenceWithin(brief, frame("DATA").transmittedBy(disk), frame("XFER_RDY")),
        "came too late");
    fails(() -> assertThat(trace).never(frame("XFER_RDY")), "none of XFER_RDY");
    trace.keepLast(1);
    fails(() -> assertThat(trace).never(primitive(Primitive.BREAK)), "has dropped");
  }

  @Test
  void anActionComesAtItsExactPoint() {
    List<Duration> times = new ArrayList<>();
    EventPattern request = frame("DISCOVER request").with("PHY IDENTIFIER", 2).receivedBy(jbod);
    Trace trace = domain.trace(request);
    request.nth(domain, 3).onSuccess(event -> times.add(event.time()));

    for (int phy : new int[] {2, 1, 2, 3, 2, 2}) {
      host.smp(jbod, Smp.discover(phy)).await();
    }

    org.assertj.core.api.Assertions.assertThat(times).containsExactly(trace.events().get(2).time());
  }
}
