package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.WireFrame;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;
import org.sassim.testkit.EventPattern;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.generate.DataChecker;
import org.sassim.transport.ata.AtaCommand;

/** Two hosts contend for one disk (7.17.4, table 333). */
class AffiliationsTest {
  private final Rack rack = new Rack();

  @AfterEach
  void trafficWasClean() {
    rack.verify();
  }

  private void redTakesTheDisk() {
    rack.start();
    assertThat(rack.bridge(rack.red).affiliatedInitiator()).isEmpty();
    rack.roundTrip(rack.red, 1);
    assertThat(rack.bridge(rack.blue).affiliatedInitiator()).contains(rack.red.sasAddress());
  }

  private void isShutOut(Initiator host) {
    assertThatThrownBy(() -> host.read(rack.disk, 0, 1).await())
        .hasMessageContaining("OPEN_REJECT (STP RESOURCES BUSY)");
  }

  /** Every host has reads and writes outstanding at once, and every one of them must succeed. */
  private void contend(List<Initiator> hosts) {
    DataChecker data = new DataChecker();
    List<Pending<?>> work = new ArrayList<>();
    for (int step = 0; step < 20; step++) {
      for (Initiator host : hosts) {
        work.add(data.write(host, rack.disk, step, 20));
        work.add(data.read(host, rack.disk, step, 20));
        if (step % 8 == 0) {
          work.add(
              host.ata(rack.disk, AtaCommand.flushCache())
                  .onSuccess(result -> assertThat(result.isGood()).isTrue()));
        }
      }
    }
    work.forEach(Pending::await);
    hosts.forEach(host -> data.readBack(host, rack.disk).await());
    rack.domain.settle();
  }

  @Test
  void aSingleAffiliationShutsTheOtherHostOut() {
    redTakesTheDisk();

    isShutOut(rack.blue);

    assertThat(rack.control(rack.blue, PhyOperation.CLEAR_AFFILIATION))
        .isEqualTo(SmpResult.AFFILIATION_VIOLATION);
    assertThat(rack.control(rack.blue, PhyOperation.LINK_RESET))
        .isEqualTo(SmpResult.AFFILIATION_VIOLATION);
    assertThat(rack.bridge(rack.blue).maximumAffiliationContexts()).isEqualTo(1);
    rack.roundTrip(rack.red, 2);
  }

  static Stream<Named<Consumer<Rack>>> waysToKeep() {
    return Stream.of(
        Named.of("LINK RESET", rack -> rack.control(rack.red, PhyOperation.LINK_RESET)),
        Named.of("a soft reset", rack -> rack.red.softReset(rack.disk).await()),
        Named.of("a drop-out", rack -> rack.disk.dropOut(Duration.ofSeconds(1))),
        Named.of("the idle host goes away", rack -> rack.red.powerOff()));
  }

  @ParameterizedTest
  @MethodSource("waysToKeep")
  void anAffiliationOutlasts(Consumer<Rack> event) {
    redTakesTheDisk();

    event.accept(rack);
    rack.domain.settle();

    assertThat(rack.bridge(rack.blue).affiliatedInitiator()).contains(rack.red.sasAddress());
    isShutOut(rack.blue);
  }

  static Stream<Named<Consumer<Rack>>> waysToClear() {
    return Stream.of(
        Named.of(
            "power on",
            rack -> {
              rack.jbod.powerOff();
              rack.jbod.powerOn();
            }),
        Named.of("HARD RESET", rack -> rack.control(rack.blue, PhyOperation.HARD_RESET)),
        Named.of(
            "the port selection signal",
            rack -> rack.control(rack.blue, PhyOperation.TRANSMIT_SATA_PORT_SELECTION_SIGNAL)),
        Named.of(
            "CLEAR AFFILIATION", rack -> rack.control(rack.red, PhyOperation.CLEAR_AFFILIATION)));
  }

  @ParameterizedTest
  @MethodSource("waysToClear")
  void anAffiliationEndsWith(Consumer<Rack> event) {
    rack.expanderOptions = ExpanderOptions::portSelectors;
    redTakesTheDisk();

    event.accept(rack);
    rack.domain.settle();

    assertThat(rack.bridge(rack.blue).affiliatedInitiator()).isEmpty();
    rack.roundTrip(rack.blue, 2);
    isShutOut(rack.red);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void nexusLossClearsTheAffiliationAndResetsTheDisk(int contexts) {
    rack.expanderOptions = options -> options.affiliations(contexts);
    rack.diskOptions = options -> options.mediaLatency(Duration.ofMillis(10));
    redTakesTheDisk();
    rack.red
        .smp(rack.jbod, Smp.configureGeneral().stpSmpNexusLossTime(Duration.ofMillis(300)))
        .await();
    rack.red.read(rack.disk, 0, 1);
    rack.domain.runFor(Duration.ofMillis(1));

    rack.red.powerOff();

    rack.domain.runFor(Duration.ofMillis(290));
    assertThat(rack.bridge(rack.blue).lostInitiator()).isEmpty();
    rack.domain.runFor(Duration.ofMillis(40));
    assertThat(rack.bridge(rack.blue).lostInitiator()).contains(rack.red.sasAddress());
    assertThat(rack.bridge(rack.blue).affiliatedInitiator()).isEmpty();
    assertThat(rack.jbod.phy(Rack.PHY).resetReason()).isEqualTo(ResetReason.I_T_NEXUS_LOSS);
    rack.roundTrip(rack.blue, 2);
    assertThat(rack.bridge(rack.blue).lostInitiator()).contains(rack.red.sasAddress());
    rack.control(rack.blue, PhyOperation.CLEAR_STP_I_T_NEXUS_LOSS);
    assertThat(rack.bridge(rack.blue).lostInitiator()).isEmpty();
  }

  @Test
  void aHostThatReleasesItsAffiliationGivesUpOnAPulledDisk() {
    rack.hostOptions = options -> options.clearsAffiliations();
    rack.start();
    rack.roundTrip(rack.red, 1);
    rack.diskCable.unplug();
    rack.domain.settle();

    Pending<byte[]> read = rack.red.read(rack.disk, 0, 1);
    rack.domain.runFor(Duration.ofSeconds(10));

    assertThat(read.isDone()).isTrue();
  }

  @Test
  void hostsThatReleaseTheirAffiliationTakeTurns() {
    rack.hostOptions = options -> options.clearsAffiliations();
    rack.diskOptions = options -> options.mediaLatency(Duration.ofNanos(50_000));
    rack.start();
    Trace trace = rack.domain.trace(TraceFilter.WIRE.at(rack.red, rack.blue));

    contend(List.of(rack.red, rack.blue));

    SasAssertions.assertThat(trace)
        .hasSequence(
            EventPattern.primitive(Primitive.OPEN_REJECT_STP_RESOURCES_BUSY),
            EventPattern.primitive(Primitive.CLOSE_CLEAR_AFFILIATION));
    assertThat(rack.bridge(rack.red).affiliatedInitiator()).isEmpty();
  }

  @Test
  void aHostThatIsNeverIdleStillGivesWay() {
    rack.hostOptions = options -> options.clearsAffiliations();
    rack.diskOptions = options -> options.mediaLatency(Duration.ofMillis(5));
    rack.start();
    Pending<byte[]> last = null;
    for (int read = 0; read < 1_000; read++) {
      last = rack.red.read(rack.disk, read, 1);
    }
    rack.domain.runFor(Duration.ofMillis(1));

    rack.blue.read(rack.disk, 0, 1).await();

    assertThat(last.isDone()).isFalse();
    assertThat(last.await()).hasSize(512);
  }

  @Test
  void multipleAffiliationsAdmitSoManyHostsAndKeepTheirTagsApart() {
    rack.expanderOptions = options -> options.affiliations(2);
    rack.diskOptions = options -> options.queueDepth(4).mediaLatency(Duration.ofNanos(50_000));
    rack.cable();
    Initiator green = rack.domain.addInitiator("green", 1);
    rack.domain.connect(green, rack.jbod);
    rack.start();
    Trace trace = rack.wireAt(rack.disk.phy(0));

    contend(List.of(rack.red, rack.blue));

    // The disk reports an error for a tag in use, and for a FLUSH CACHE among queued commands.
    SasAssertions.assertThat(trace)
        .never(EventPattern.frame(WireFrame.Kind.FIS).with("STATUS", 0x51));
    isShutOut(green);
    assertThat(rack.bridge(green).currentAffiliationContexts()).isEqualTo(2);
    assertThat(rack.bridge(rack.blue).affiliatedInitiator()).contains(rack.blue.sasAddress());
    assertThat(
            rack.blue.smp(rack.jbod, Smp.reportPhySata(Rack.PHY, 1)).await().affiliatedInitiator())
        .contains(rack.red.sasAddress());
    assertThat(green.smp(rack.jbod, Smp.reportPhySata(Rack.PHY, 2)).await().affiliationsSupported())
        .isFalse();
    rack.control(rack.blue, PhyOperation.CLEAR_AFFILIATION);
    rack.roundTrip(green, 2);
    rack.roundTrip(rack.red, 3);
  }

  @Test
  void withoutAffiliationsEveryHostIsServed() {
    rack.expanderOptions = ExpanderOptions::withoutAffiliations;
    rack.diskOptions = options -> options.badBlocks(999).mediaLatency(Duration.ofNanos(50_000));
    rack.cable();
    Initiator green = rack.domain.addInitiator("green", 1);
    rack.domain.connect(green, rack.jbod);
    rack.start();
    Pending<byte[]> bad = green.read(rack.disk, 999, 1);

    contend(List.of(rack.red, rack.blue, green));

    assertThatThrownBy(bad::await).hasMessageContaining("MEDIUM ERROR");
    assertThat(rack.bridge(green).affiliationsSupported()).isFalse();
    assertThat(rack.bridge(green).currentAffiliationContexts()).isZero();
    assertThat(rack.control(green, PhyOperation.LINK_RESET))
        .isEqualTo(SmpResult.SMP_FUNCTION_ACCEPTED);
  }

  @Test
  void aHostThatTakesOverABusyDiskGetsItsOwnData() {
    rack.diskOptions = options -> options.mediaLatency(Duration.ofMillis(10));
    redTakesTheDisk();
    rack.red.read(rack.disk, 100, 1);
    rack.domain.runFor(Duration.ofMillis(1));
    rack.red.smp(rack.jbod, Smp.phyControl(Rack.PHY, PhyOperation.CLEAR_AFFILIATION)).await();

    assertThat(rack.blue.read(rack.disk, 7, 1).await()).isEqualTo(Rack.pattern(1));
  }
}
