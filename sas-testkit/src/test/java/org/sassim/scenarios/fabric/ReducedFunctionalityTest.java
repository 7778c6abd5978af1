package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.sassim.scenarios.fabric.Shelf.DISK_PHY;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.ReportBroadcastResponse;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.Smp;

/** 4.6.8. */
@Checked
class ReducedFunctionalityTest {
  private final Shelf shelf = new Shelf();

  @Test
  void itIsAnnouncedAndCountedDown() {
    Trace heard = shelf.arrivals(shelf.host, "BROADCAST");

    shelf.jbod.reduceFunctionality(Duration.ofSeconds(1));
    shelf.domain.runFor(Duration.ofMillis(450));

    assertThat(heard.events()).extracting(TraceEvent::text).containsExactly("BROADCAST (EXPANDER)");
    ReportGeneralResponse general = shelf.smp(Smp.reportGeneral());
    assertThat(general.reducedFunctionality()).isTrue();
    assertThat(general.timeToReducedFunctionality()).isEqualTo(Duration.ofMillis(1500));
    assertThat(shelf.smp(Smp.reportBroadcast(BroadcastType.EXPANDER)).descriptors())
        .extracting(ReportBroadcastResponse.Descriptor::reason)
        .containsExactly(3);

    shelf.domain.runFor(Duration.ofSeconds(3));
    assertThat(heard.events())
        .extracting(TraceEvent::text)
        .containsExactly("BROADCAST (EXPANDER)", "BROADCAST (CHANGE)");
    assertThat(shelf.smp(Smp.reportGeneral()).reducedFunctionality()).isFalse();
  }

  @Test
  void aReadOutwaitsAReductionThatIsLongerThanTheNexusLossTime() {
    shelf.perform(Smp.configureGeneral().initialTimeToReducedFunctionality(Duration.ofMillis(100)));
    Duration start = shelf.domain.now();
    shelf.jbod.reduceFunctionality(Duration.ofSeconds(3), DISK_PHY);
    shelf.domain.runFor(Duration.ofMillis(101));
    Trace rejects = shelf.arrivals(shelf.host, "OPEN_REJECT");

    Pending<byte[]> read = shelf.host.read(shelf.disk, 0, 1);
    assertThat(shelf.smp(Smp.reportGeneral()).reducedFunctionality()).isTrue();

    assertThat(read.await()).hasSize(512);
    assertThat(shelf.domain.now().minus(start))
        .isBetween(Duration.ofMillis(3100), Duration.ofMillis(3110));
    assertThat(rejects.events()).extracting(TraceEvent::text).containsOnly("OPEN_REJECT (RETRY)");
  }

  @Test
  void aFullReductionHoldsSmpBackToo() {
    Duration start = shelf.domain.now();
    shelf.jbod.reduceFunctionality(Duration.ofSeconds(1));
    shelf.domain.runFor(Duration.ofMillis(2001));

    assertThat(shelf.smp(Smp.reportGeneral()).reducedFunctionality()).isFalse();
    assertThat(shelf.domain.now().minus(start)).isGreaterThan(Duration.ofSeconds(3));
  }

  @Test
  void whatCannotBeDoneIsRefusedAndAnnouncesNothing() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shelf.jbod.reduceFunctionality(Duration.ofSeconds(61)))
        .withMessageContaining("at most 60 s");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shelf.jbod.reduceFunctionality(Duration.ofSeconds(1), 12))
        .withMessageContaining("jbod has no phy 12");
    assertThat(shelf.smp(Smp.reportGeneral()).reducedFunctionality()).isFalse();

    shelf.jbod.reduceFunctionality(Duration.ofSeconds(1));
    assertThatIllegalStateException()
        .isThrownBy(() -> shelf.jbod.reduceFunctionality(Duration.ofSeconds(1)))
        .withMessageContaining("already");
  }

  @Test
  void routesThatItCouldNotLearnMeanwhileAreLearnedAfterwards() {
    Domain cascade = Domain.create();
    Initiator initiator = cascade.addInitiator("initiator", 1);
    Expander near = cascade.addExpander("near", 2);
    Expander far = cascade.addExpander("far", 3);
    SasDisk behind = cascade.addSasDisk("behind");
    cascade.connect(initiator, near);
    cascade.connect(near, far);
    cascade.powerOn();
    cascade.settle();
    near.reduceFunctionality(Duration.ofSeconds(10), 1);
    cascade.runFor(Duration.ofSeconds(3));

    cascade.connect(far, behind);
    behind.powerOn();
    cascade.runFor(Duration.ofSeconds(10));
    cascade.settle();

    assertThat(initiator.read(behind, 0, 1).await()).hasSize(512);
  }
}
