package org.sassim.testkit.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.access.DomainAccess;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.expander.zoning.Zoning;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneValues;
import org.sassim.testkit.SasAssertions;

/** Expanders whose zoning changes, or is not what their firmware told a zone manager. */
class ZoneJudgeTest {
  private final Domain domain = Domain.create();
  private final ProtocolChecker checker = ProtocolChecker.watch(domain);
  private final Initiator red = domain.addInitiator("red", 1);
  private final Initiator blue = domain.addInitiator("blue", 1);
  private final SasDisk sas = domain.addSasDisk("sas");
  private final SataDisk sata = domain.addSataDisk("sata");

  @ParameterizedTest
  @ValueSource(strings = {"sas", "sata"})
  void firmwareThatGrantsEveryRowLeaks(String disk) {
    zone(
        request -> {
          if (request[1] == (byte) 0x8B) {
            Arrays.fill(request, 16, request.length, (byte) 0xFF);
          }
        });
    blue.read(domain.device(disk), 0, 1).await();

    assertLeaks();
  }

  @Test
  void firmwareThatGivesAPhyTheGroupOfItsNeighbourLeaks() {
    zone(
        request -> {
          if (request[1] == (byte) 0x8A && request[7] > 1) {
            request[15] = request[11];
          }
        });
    blue.read(sas, 0, 1).await();

    assertLeaks();
  }

  @Test
  void firmwareThatDoesNotEnableZoningLeaks() {
    zone(
        request -> {
          if (request[1] == (byte) 0x81) {
            request[8] = 0;
          }
        });
    blue.read(sas, 0, 1).await();

    assertLeaks();
  }

  @Test
  void soundFirmwareKeepsItsWordUntilTheNextZoning() {
    zone(request -> {});
    red.read(sata, 0, 1).await();
    blue.read(sas, 0, 1);
    domain.settle();
    SasAssertions.assertThat(blue).doesNotSee(sas).hasTrueTopology();
    red.zone(zones -> zones.allow(blue, sas)).await();
    domain.settle();
    blue.read(sas, 0, 1).await();

    checker.verify();
  }

  /** The zoning changes at each moment between an OPEN's arrival and its departure. */
  @Test
  void aRequestIsJudgedByTheZoningThatAdmittedIt() {
    zone(request -> {});
    Expander jbod = (Expander) domain.device("jbod");
    Zoning hardware = DomainAccess.get().zoning(jbod);
    ZoneConfiguration open = hardware.values(ZoneValues.CURRENT);
    ZoneConfiguration closed = open.withPhy(0, ZonePhyInformation.DEFAULT);
    List<Duration> departures = new ArrayList<>();
    domain.watch(
        event ->
            event.device().equals("jbod")
                && event.kind() == TraceEvent.Kind.TRANSMITTED
                && event.phy().orElse(-1) == 2
                && event.frame().filter(frame -> frame.kind() == WireFrame.Kind.OPEN).isPresent(),
        event -> departures.add(event.end()));
    int leftAfterTheChange = 0;
    for (int nanos = 0; nanos < 1_000; nanos += 10) {
      hardware.set(ZoneValues.CURRENT, open);
      domain.runFor(Duration.ofMillis(1));
      departures.clear();
      red.read(sas, 0, 1);
      domain.runFor(Duration.ofNanos(nanos));
      hardware.set(ZoneValues.CURRENT, closed);
      Duration changedAt = domain.now();
      domain.settle();
      leftAfterTheChange +=
          departures.stream().anyMatch(end -> end.compareTo(changedAt) > 0) ? 1 : 0;
    }
    assertThat(leftAfterTheChange).isPositive();
    checker.verify();
  }

  private void zone(Consumer<byte[]> mistake) {
    Expander jbod =
        domain.addExpander(
            "jbod",
            4,
            options ->
                options.smpFunctions(
                    (expander, builtIn) ->
                        exchange -> {
                          byte[] request = exchange.request().clone();
                          mistake.accept(request);
                          return builtIn.serve(exchange.withRequest(request));
                        }));
    List.of(red, blue, sas, sata).forEach(device -> domain.connect(jbod, device));
    domain.powerOn();
    domain.settle();
    red.zone(zones -> zones.allow(red, sas, sata, blue)).await();
    domain.settle();
  }

  private void assertLeaks() {
    assertThat(checker.findings())
        .isNotEmpty()
        .allSatisfy(
            finding ->
                assertThat(finding.toString())
                    .contains("jbod", "ZONE_LEAK", "accepted from a zone manager"));
  }
}
