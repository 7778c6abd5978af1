package org.sassim.domain;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.phy.BitAddress;
import org.sassim.phy.trace.TraceEvent;

/** The number by which a trace follows a frame or a primitive from its source to its end. */
class TransmissionTest {
  private static final List<String> UP =
      List.of("disk TRANSMITTED", "jbod RECEIVED", "jbod TRANSMITTED", "host RECEIVED");
  private static final List<String> DOWN =
      List.of("host TRANSMITTED", "jbod RECEIVED", "jbod TRANSMITTED", "disk RECEIVED");

  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final Expander jbod = domain.addExpander("jbod", 2);
  private final Cable uplink = domain.connect(host, jbod);

  @Test
  void anOpenItsAnswerAndEachFrameKeepTheirNumbersThroughAnExpander() {
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(jbod, disk);
    uplink.setBitExact(true);
    Trace trace = ready(disk);
    host.read(disk, 0, 8).await();
    domain.settle();

    assertThat(journeys(trace, "OPEN SSP")).contains(DOWN).isSubsetOf(List.of(DOWN, UP));
    assertThat(journeys(trace, "OPEN_ACCEPT")).contains(UP).isSubsetOf(List.of(DOWN, UP));
    assertThat(journeys(trace, "CLOSE")).contains(UP, DOWN).isSubsetOf(List.of(DOWN, UP));
    assertThat(journeys(trace, "DATA")).containsExactly(UP, UP, UP, UP);
  }

  @Test
  void aFisAndItsHandshakeKeepTheirNumbersThroughABridge() {
    SataDisk disk = domain.addSataDisk("disk");
    domain.connect(jbod, disk);
    Trace trace = ready(disk);
    host.read(disk, 0, 1).await();
    domain.settle();

    assertThat(journeys(trace, "FIS")).contains(UP, DOWN).isSubsetOf(List.of(DOWN, UP));
    assertThat(journeys(trace, "SATA_R_OK")).contains(UP, DOWN).isSubsetOf(List.of(DOWN, UP));
  }

  @Test
  void aDamagedCopyKeepsItsNumberAndWhatIsSentAgainGetsAnother() {
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(jbod, disk);
    Trace trace = ready(disk);
    uplink.from(host).flip(BitAddress.inFrame(0).dword(3).bit(5));
    host.read(disk, 0, 1).await();
    domain.settle();

    List<TraceEvent> commands =
        trace.events(
            event -> event.frame().filter(frame -> frame.name().equals("COMMAND")).isPresent());
    assertThat(commands).extracting(event -> event.frame().get().isIntact()).contains(false);
    assertThat(journeys(commands)).containsExactly(DOWN, DOWN);
  }

  private Trace ready(Disk disk) {
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
    domain.settle();
    return domain.trace(TraceFilter.WIRE);
  }

  private static List<List<String>> journeys(Trace trace, String text) {
    return journeys(trace.events(event -> event.text().contains(text)));
  }

  private static List<List<String>> journeys(List<TraceEvent> events) {
    return events.stream().collect(groupingBy(TraceEvent::transmission)).values().stream()
        .map(same -> same.stream().map(event -> event.device() + " " + event.kind()).toList())
        .toList();
  }
}
