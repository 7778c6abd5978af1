package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.ScsiRequest;

/** What an initiator owes a target after an I_T nexus loss (4.5). */
@Checked
class NexusLossTest {
  private static final Duration SLOW = Duration.ofSeconds(10);

  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final Expander jbod = domain.addExpander("jbod", 4);
  private final SasDisk disk = domain.addSasDisk("disk", options -> options.mediaLatency(SLOW));
  private Cable cable;
  private Trace functions;

  @BeforeEach
  void powerOn() {
    domain.connect(host, jbod);
    cable = domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
    functions =
        domain.trace(
            TraceFilter.ALL
                .layers(Layer.TRANSPORT)
                .kinds(TraceEvent.Kind.RECEIVED)
                .and(event -> event.text().contains("I_T NEXUS RESET")));
  }

  @Test
  void aWriteThatFailedWithTheNexusDoesNotLandLater() {
    loseTheNexusUnderAWrite();
    plug();

    host.scsi(disk, ScsiRequest.testUnitReady()).await();
    domain.runFor(SLOW);

    assertThat(host.read(disk, 0, 1).await()).containsOnly(0);
    assertThat(functions.events()).hasSize(1);
  }

  @Test
  void theResetStaysDueWhileTheTargetIsOutOfReach() {
    loseTheNexusUnderAWrite();
    Duration before = domain.now();

    assertThatThrownBy(host.read(disk, 0, 1)::await).hasMessageContaining("I_T nexus loss");
    assertThat(domain.now().minus(before).toSeconds()).isEqualTo(2);
    plug();

    assertThat(host.read(disk, 0, 1).await()).containsOnly(0);
    assertThat(functions.events()).hasSize(1);
  }

  @Test
  void aCommandThatNeverLeftCallsForNoReset() {
    cable.unplug();
    domain.settle();
    assertThatThrownBy(host.read(disk, 0, 1)::await).hasMessageContaining("I_T nexus loss");
    plug();

    host.read(disk, 0, 1).await();

    assertThat(functions.events()).isEmpty();
  }

  private void loseTheNexusUnderAWrite() {
    Pending<?> write = host.write(disk, 0, Shelf.bytes("AA*512"));
    domain.runFor(Duration.ofMillis(1));
    cable.unplug();
    assertThatThrownBy(write::await).hasMessageContaining("I_T nexus loss");
  }

  private void plug() {
    cable.plug();
    domain.runFor(Duration.ofMillis(600));
    assertThat(host.sees(disk)).isTrue();
  }
}
