package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;

/** A phy that hears COMINIT but gets no answer to COMSAS takes that for a SATA disk (6.8.3.9). */
@Checked
class OneWayLaneTest {
  @Test
  void aHostStopsHurryingToReleaseAHoldThatBringsNoDiskButStillFindsALaterOne() {
    Domain domain = CheckedDomains.create();
    Initiator host = domain.addInitiator("host", 1);
    Expander near = domain.addExpander("near", 4, ExpanderOptions::spinUpHold);
    Expander far = domain.addExpander("far", 4);
    SataDisk disk = domain.addSataDisk("disk");
    domain.connect(host.phy(0), near.phy(0));
    Cable cable = domain.connect(near.phy(1), far.phy(0));
    cable.from(near).cut();
    domain.powerOn();
    domain.runFor(Duration.ofSeconds(10));
    Trace resets =
        domain.trace(
            TraceFilter.WIRE
                .at(host)
                .kinds(TraceEvent.Kind.TRANSMITTED)
                .and(event -> event.text().contains("PHY CONTROL")));

    domain.runFor(Duration.ofSeconds(10));
    assertThat(resets.events()).hasSizeBetween(1, 5);

    cable.remove();
    domain.connect(near.phy(1), disk.phy(0));
    domain.runFor(Duration.ofSeconds(3));
    assertThat(host.sees(disk)).isTrue();
  }
}
