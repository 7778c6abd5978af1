package org.sassim.scenarios.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.sassim.scenarios.chip.Bench.assertRejected;

import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.ExpanderRoutes;
import org.sassim.expander.chip.RejectRule;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.expander.chip.ZoneTables;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.Smp;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneValues;
import org.sassim.transport.scsi.ScsiRequest;

/** Routes, zones and refusals that firmware writes, as requests on the wire meet them. */
@Checked
class ChipTablesTest {
  private static final Primitive REJECT = Primitive.OPEN_REJECT_ZONE_VIOLATION;

  private static final ZoneConfiguration HOST_AND_DISK =
      ZoneConfiguration.DEFAULT
          .withEnabled(true)
          .withPhy(0, ZonePhyInformation.group(8))
          .withPhy(4, ZonePhyInformation.group(9))
          .allowing(8, 8)
          .allowing(8, 9);

  @Test
  void aRuleRefusesOnlyWhatMatchesAllItsConditionsUntilItIsCancelled() {
    Bench bench = new Bench();
    List<UnaryOperator<RejectRule>> waysToSayIt =
        List.of(
            rule -> rule.from(bench.host.sasAddress()).to(bench.disk.sasAddress()),
            rule -> rule.fromPhys(0).toPhys(4, 6).protocol(Protocol.SSP));
    for (UnaryOperator<RejectRule> narrowing : waysToSayIt) {
      RejectRule rule = narrowing.apply(bench.chip.reject(REJECT, "a quarantine"));

      assertRejected(bench.host.read(bench.disk, 0, 1), REJECT);
      assertThat(bench.domain.reachability(bench.host, bench.disk).toString())
          .contains("jbod refuses it because of a quarantine");
      assertThat(bench.host.read(bench.otherDisk, 0, 1).await()).hasSize(512);
      assertThat(bench.otherHost.read(bench.disk, 0, 1).await()).hasSize(512);

      rule.cancel();
      assertThat(bench.host.read(bench.disk, 0, 1).await()).hasSize(512);
    }
  }

  @Test
  void aRuleCanCloseTheSmpTargetPortToOneHost() {
    Bench bench = new Bench();
    bench.chip.reject(REJECT, "a test").fromPhys(1).protocol(Protocol.SMP);

    assertRejected(bench.otherHost.smp(bench.jbod, Smp.reportGeneral()), REJECT);
    assertThat(bench.domain.reachability(bench.otherHost, bench.jbod).isReachable()).isFalse();
    assertThat(bench.otherHost.read(bench.disk, 0, 1).await()).hasSize(512);
    assertThat(bench.smp(Smp.reportGeneral()).isAccepted()).isTrue();
  }

  @Test
  void aRuleThatCannotBeMadeRefusesNothing() {
    Bench bench = new Bench();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> bench.chip.reject(Primitive.BREAK, "a test"))
        .withMessageContaining("OPEN_REJECT");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> bench.chip.reject(REJECT, "a test").toPhys(12))
        .withMessageContaining("jbod has no phy 12");

    assertThat(bench.host.read(bench.disk, 0, 1).await()).hasSize(512);
  }

  @Test
  void aRouteOfEitherKindOfTableLeadsWhereFirmwareSays() {
    Bench selfConfiguring = new Bench();
    SasDisk disk = selfConfiguring.cascade(options -> {});
    ExpanderRoutes routes = selfConfiguring.chip.routes();
    routes.removeRoute(disk.sasAddress());
    assertRejected(
        selfConfiguring.host.scsi(disk, ScsiRequest.inquiry()),
        Primitive.OPEN_REJECT_NO_DESTINATION);
    routes.setRoute(disk.sasAddress(), Set.of(8), OptionalInt.empty());
    assertThat(selfConfiguring.host.read(disk, 0, 1).await()).hasSize(512);
    assertThatIllegalStateException()
        .isThrownBy(() -> routes.setEntry(8, 0, disk.sasAddress(), false))
        .withMessageContaining("setRoute");

    Bench configurable = new Bench(options -> options.externallyConfigurable(8));
    SasDisk other =
        configurable.cascade(options -> options.subtractive(0).withoutConfiguringOthers());
    ExpanderRoutes entries = configurable.chip.routes();
    IntStream.range(0, entries.indexes())
        .forEach(index -> entries.setEntry(8, index, other.sasAddress(), true));
    assertRejected(
        configurable.host.scsi(other, ScsiRequest.inquiry()), Primitive.OPEN_REJECT_NO_DESTINATION);
    entries.setEntry(8, 7, other.sasAddress(), false);
    assertThat(configurable.host.read(other, 0, 1).await()).hasSize(512);
    assertThat(configurable.smp(Smp.reportRouteInformation(8, 7)).disabled()).isFalse();
    assertThatIllegalStateException()
        .isThrownBy(() -> configurable.chip.smp(other.sasAddress(), Smp.reportGeneral()))
        .withMessageContaining("no SMP initiator port");
  }

  @Test
  void currentZonesHoldAtOnceAndHostsLearnOfThemWhenTold() {
    Bench bench = new Bench();
    bench.chip.zones().set(ZoneValues.CURRENT, HOST_AND_DISK);

    assertRejected(bench.host.read(bench.otherDisk, 0, 1), REJECT);
    assertThat(bench.host.read(bench.disk, 0, 1).await()).hasSize(512);
    assertThat(bench.smp(Smp.discover(4)).zoneGroup()).isEqualTo(9);
    assertThat(bench.host.sees(bench.otherDisk)).isTrue();

    bench.chip.phys().forEach(ChipPhy::countChange);
    bench.chip.broadcast(BroadcastType.CHANGE);
    bench.domain.settle();
    assertThat(bench.host.sees(bench.otherDisk)).isFalse();

    bench.chip.zones().set(ZoneValues.CURRENT, HOST_AND_DISK.denying(9, 8));
    assertRejected(bench.host.read(bench.disk, 0, 1), REJECT);
  }

  @Test
  void savedZonesComeWithTheNextPowerOn() {
    Bench bench = new Bench();
    bench.chip.zones().set(ZoneValues.SAVED, HOST_AND_DISK);
    assertThat(bench.host.read(bench.otherDisk, 0, 1).await()).hasSize(512);

    bench.jbod.powerOff();
    bench.jbod.powerOn();
    bench.domain.settle();

    assertRejected(bench.host.read(bench.otherDisk, 0, 1), REJECT);
    assertThat(bench.host.read(bench.disk, 0, 1).await()).hasSize(512);
  }

  /** The request that is in the expander at that moment was judged by the old values. */
  @Test
  void theCheckerAcceptsZonesThatFirmwareWritesUnderTraffic() {
    Bench bench = new Bench();
    ZoneTables zones = bench.chip.zones();
    int passed = 0;
    for (int nanos = 0; nanos < 600; nanos += 20) {
      zones.set(ZoneValues.CURRENT, HOST_AND_DISK);
      bench.domain.runFor(Duration.ofMillis(1));
      Trace opens =
          bench.domain.trace(TraceFilter.WIRE.at(bench.disk).kinds(TraceEvent.Kind.RECEIVED));
      bench.host.scsi(bench.disk, ScsiRequest.inquiry().withTimeout(Duration.ofMillis(5)));
      bench.domain.runFor(Duration.ofNanos(nanos));
      zones.set(ZoneValues.CURRENT, HOST_AND_DISK.denying(8, 9));
      bench.domain.settle();
      passed += opens.events().isEmpty() ? 0 : 1;
      opens.close();
    }
    assertThat(passed).isBetween(1, 29);
  }

  @Test
  void valuesThatTheChipCannotHoldAreRefused() {
    ZoneTables zones = new Bench().chip.zones();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> zones.set(ZoneValues.CURRENT, HOST_AND_DISK.allowing(8, 200)))
        .withMessageContaining("no group 200");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> zones.set(ZoneValues.DEFAULT, HOST_AND_DISK));
    assertThat(zones.values(ZoneValues.CURRENT)).isEqualTo(ZoneConfiguration.DEFAULT);

    ZoneTables none = new Bench(ExpanderOptions::withoutZoning).chip.zones();
    assertThatIllegalStateException()
        .isThrownBy(() -> none.set(ZoneValues.CURRENT, HOST_AND_DISK))
        .withMessageContaining("jbod does not support zoning");
  }
}
