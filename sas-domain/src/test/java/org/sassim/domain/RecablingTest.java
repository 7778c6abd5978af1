package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.sassim.phy.trace.TraceEvent;

/** A different cable always means a new link. */
class RecablingTest {
  @Property(tries = 40)
  void swappedCablesAreNoticedAfterAnyGap(
      @ForAll boolean sata, @ForAll boolean direct, @ForAll @IntRange(max = 3_000) int gapMicros) {
    Domain domain = Domain.create();
    Initiator host = domain.addInitiator("host", 3);
    Device hub = direct ? host : domain.addExpander("jbod", 3);
    if (!direct) {
      domain.connect(host, hub);
    }
    Disk a = sata ? domain.addSataDisk("a") : domain.addSasDisk("a");
    Disk b = sata ? domain.addSataDisk("b") : domain.addSasDisk("b");
    List<Cable> cables =
        List.of(domain.connect(hub.phy(1), a.phy(0)), domain.connect(hub.phy(2), b.phy(0)));
    domain.powerOn();
    domain.settle();
    byte[] block = new byte[512];
    Arrays.fill(block, (byte) 0xA);
    host.write(a, 0, block).await();
    Trace linksUp = domain.trace(TraceFilter.ALL.at(a, b).kinds(TraceEvent.Kind.LINK_UP));

    cables.forEach(Cable::remove);
    domain.runFor(Duration.ofNanos(gapMicros * 1_000L));
    domain.connect(hub.phy(1), b.phy(0));
    domain.connect(hub.phy(2), a.phy(0));
    assertThat(domain.topology().links()).hasSize(direct ? 0 : 1);
    domain.settle();

    assertThat(linksUp.events()).extracting(TraceEvent::device).contains("a", "b");
    assertThat(host.topology()).isEqualTo(domain.topology().seenFrom(host.sasAddress()));
    assertThat(host.read(a, 0, 1).await()).isEqualTo(block);
    assertThat(host.read(b, 0, 1).await()).isEqualTo(new byte[512]);
  }
}
