package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** What the hard reset of one port does to the device's other ports (4.4.2). */
@Checked
class PortResetTest {
  private static final ScsiRequest READ = ScsiRequest.of(8, 0, 0, 0, 1, 0).withDataIn(512);

  private final Domain domain = CheckedDomains.create();
  private final Expander left = domain.addExpander("left", 8);
  private final Expander right = domain.addExpander("right", 8);

  private Trace broadcastsOf(SasDisk disk) {
    return domain.trace(
        TraceFilter.WIRE
            .at(disk)
            .kinds(TraceEvent.Kind.TRANSMITTED)
            .and(
                event -> event.primitive().orElse(null) == Primitive.BROADCAST_ASYNCHRONOUS_EVENT));
  }

  private void bringUp() {
    domain.powerOn();
    domain.settle();
  }

  @Test
  void aHostLosesOnlyTheCommandsOfThatPort() {
    Initiator host = domain.addInitiator("host", 2);
    List<SasDisk> disks = new ArrayList<>();
    for (Expander expander : List.of(left, right)) {
      SasDisk disk =
          domain.addSasDisk(
              "disk" + disks.size(), options -> options.mediaLatency(Duration.ofMillis(50)));
      domain.connect(host, expander);
      domain.connect(expander, disk);
      disks.add(disk);
    }
    bringUp();
    disks.forEach(disk -> host.read(disk, 0, 1).await());
    Pending<ScsiResult> lost = host.scsi(disks.get(0), READ);
    Pending<ScsiResult> spared = host.scsi(disks.get(1), READ);
    domain.runFor(Duration.ofMillis(1));
    left.phy(0).hardReset();
    assertThatThrownBy(lost::await).hasMessageContaining("hard reset");
    assertThat(spared.await().isGood()).isTrue();
  }

  @Test
  void physThatFormTwoPortsAnnounceTheResetToBoth() {
    SasDisk disk =
        domain.addSasDisk("disk", options -> options.portWidth(2).broadcastAsynchronousEvent());
    domain.connect(left.phy(0), disk.phy(0));
    domain.connect(right.phy(0), disk.phy(1));
    bringUp();
    Trace broadcasts = broadcastsOf(disk);
    left.phy(0).hardReset();
    domain.settle();
    assertThat(broadcasts.events())
        .extracting(event -> event.phy().orElseThrow())
        .containsExactly(1, 0);
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 4"})
  void aWidePortAnnouncesItOnOneLinkOrOnAll(boolean everyLink, int links) {
    SasDisk disk =
        domain.addSasDisk(
            "disk",
            options -> {
              options.portWidth(4).broadcastAsynchronousEvent();
              if (everyLink) {
                options.broadcastAsynchronousEventOnEveryLink();
              }
            });
    domain.connect(left, disk, 4);
    bringUp();
    Trace broadcasts = broadcastsOf(disk);
    left.phy(0).hardReset();
    domain.settle();
    assertThat(broadcasts.events())
        .extracting(TraceEvent::phy)
        .hasSize(links)
        .doesNotHaveDuplicates();
  }
}
