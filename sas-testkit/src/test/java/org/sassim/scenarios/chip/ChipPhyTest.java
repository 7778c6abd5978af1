package org.sassim.scenarios.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.domain.scsi.ReadyLed;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.StpSataBridge;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.scenarios.Checked;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.ReportBroadcastResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;
import org.sassim.transport.ata.AtaCommand;

/** What firmware can do with one phy, as the devices on the cables see it. */
@Checked
class ChipPhyTest {
  private final List<String> calls = new ArrayList<>();

  @Test
  void aPhyCanBeLimitedDisabledAndReset() {
    Bench bench = new Bench();
    ChipPhy phy = bench.chip.phy(4);

    phy.disable();
    bench.domain.settle();
    assertThat(bench.host.sees(bench.disk)).isFalse();
    assertThat(bench.smp(Smp.discover(4)).negotiatedLogicalLinkRate())
        .isEqualTo(NegotiatedRate.DISABLED);

    phy.programRates(LinkRate.G1, LinkRate.G2);
    phy.linkReset();
    bench.domain.settle();
    assertThat(bench.disk.phy(0).physicalRate().linkRate()).contains(LinkRate.G2);

    Trace hardResets = bench.arrivals(bench.disk, Primitive.HARD_RESET);
    phy.hardReset();
    assertThat(phy.isResetting()).isTrue();
    bench.domain.settle();
    assertThat(hardResets.events()).isNotEmpty();
    assertThat(phy.isResetting()).isFalse();
  }

  @Test
  void aVacantPhyStaysDead() {
    Bench bench = new Bench(options -> options.vacant(7).portSelectors());
    Trace wire = bench.domain.trace(TraceFilter.ALL.at(bench.jbod.phy(7)));
    ChipPhy phy = bench.chip.phy(7);

    phy.linkReset();
    phy.hardReset();
    phy.notifyEnableSpinUp();
    phy.bridge().orElseThrow().transmitPortSelectionSignal();
    bench.domain.settle();

    assertThat(wire.events()).isEmpty();
    assertThat(bench.chip.describe(7).result()).isEqualTo(SmpResult.PHY_VACANT);
  }

  @Test
  void aThresholdCountsFromWhenItIsSetAndCallsBackOnce() {
    Bench bench = new Bench();
    ChipPhy phy = bench.chip.phy(4);
    loseSync(bench);
    phy.onThreshold(PhyEventSource.LOSS_OF_DWORD_SYNC, 2, () -> calls.add("two"));
    phy.onThreshold(PhyEventSource.LOSS_OF_DWORD_SYNC, 3, phy::disable);
    phy.onThreshold(PhyEventSource.LOSS_OF_DWORD_SYNC, 1, () -> calls.add("cancelled")).cancel();

    loseSync(bench);
    assertThat(calls).isEmpty();
    loseSync(bench);
    assertThat(calls).containsExactly("two");
    assertThat(bench.host.sees(bench.disk)).isTrue();
    loseSync(bench);

    assertThat(calls).containsExactly("two");
    assertThat(bench.host.sees(bench.disk)).isFalse();
    assertThat(bench.smp(Smp.reportPhyErrorLog(4)).lossOfDwordSynchronizationCount()).isEqualTo(4);
  }

  @Test
  void aPeakThresholdOfFirmwareAndOneOfAHostDoNotDisturbEachOther() {
    Bench bench = new Bench();
    Trace broadcasts = bench.arrivals(bench.host, Primitive.BROADCAST_EXPANDER);
    bench
        .chip
        .phy(4)
        .onThreshold(PhyEventSource.PEAK_CONNECTION_TIME, 100, () -> calls.add("long"));
    bench.smp(
        Smp.configurePhyEvent(4)
            .monitor(PhyEventSource.PEAK_CONNECTION_TIME, 10)
            .monitor(PhyEventSource.PEAK_CONNECTION_TIME, 11));

    // At 6 Gbps, 16 KiB take some 30 microseconds, and 128 KiB some 230.
    for (int read = 0; read < 5; read++) {
      bench.host.read(bench.disk, 0, 32).await();
      bench.domain.settle();
    }
    assertThat(calls).isEmpty();
    bench.host.read(bench.disk, 0, 256).await();
    bench.domain.settle();

    assertThat(calls).containsExactly("long");
    assertThat(broadcasts.events()).hasSize(1);
    assertThat(bench.smp(Smp.reportBroadcast(BroadcastType.EXPANDER)).descriptors())
        .extracting(ReportBroadcastResponse.Descriptor::count)
        .containsExactly(1);
  }

  @Test
  void aNotifyGoesToOneDiskAlone() {
    Bench bench = Bench.with(Silent::new);
    Trace first = bench.arrivals(bench.disk, Primitive.NOTIFY_ENABLE_SPINUP);
    Trace second = bench.arrivals(bench.otherDisk, Primitive.NOTIFY_ENABLE_SPINUP);
    Trace host = bench.arrivals(bench.host, Primitive.NOTIFY_ENABLE_SPINUP);

    bench.chip.phy(5).notifyEnableSpinUp();
    bench.chip.phy(0).notifyEnableSpinUp();
    bench.domain.runFor(Duration.ofSeconds(1));

    assertThat(List.of(first, second, host))
        .extracting(trace -> trace.events().size())
        .containsExactly(0, 1, 0);
    assertThat(List.of(bench.disk.readyLed(), bench.otherDisk.readyLed()))
        .containsExactly(ReadyLed.OFF, ReadyLed.ON);
  }

  @Test
  void aDiskThatWaitsGetsTheNextNotifyOfItsPhysSchedule() {
    Bench bench = Bench.with(Silent::new);
    Trace notifies = bench.arrivals(bench.disk, Primitive.NOTIFY_ENABLE_SPINUP);
    bench.domain.runFor(Duration.ofSeconds(4));

    bench.chip.phy(4).repeatEnableSpinUp(Duration.ofSeconds(1), Duration.ofSeconds(2));
    bench.domain.settle();
    bench.disk.powerOff();
    bench.disk.powerOn();
    bench.domain.settle();

    assertThat(notifies.events())
        .extracting(event -> event.end().toMillis())
        .containsExactly(5000L, 7000L);
  }

  @Test
  void aBridgeShowsAndClearsAnAffiliation() {
    Bench bench = new Bench();
    SataDisk sata = bench.domain.addSataDisk("sata");
    bench.domain.connect(bench.jbod.phy(6), sata.phy(0));
    bench.domain.settle();
    StpSataBridge bridge = bench.chip.phy(6).bridge().orElseThrow();
    bench.host.read(sata, 0, 1).await();
    assertThat(bridge.affiliations()).containsExactly(bench.host.sasAddress());
    Bench.assertRejected(
        bench.otherHost.ata(sata, AtaCommand.identifyDevice()),
        Primitive.OPEN_REJECT_STP_RESOURCES_BUSY);

    bridge.clearAffiliation(bench.host.sasAddress());

    assertThat(bench.otherHost.read(sata, 0, 1).await()).hasSize(512);
    assertThat(bridge.describe(bench.host.sasAddress(), 0))
        .isEqualTo(bench.smp(Smp.reportPhySata(6)));
  }

  @Test
  void badArgumentsNameThePhy() {
    ChipPhy phy = new Bench().chip.phy(4);
    for (Runnable call :
        List.<Runnable>of(
            () -> phy.onThreshold(PhyEventSource.INVALID_DWORD, 0, () -> {}),
            () -> phy.repeatEnableSpinUp(Duration.ZERO, Duration.ZERO),
            () -> phy.setPartialPathwayTimeout(Duration.ofMillis(1)),
            () -> phy.programRates(LinkRate.G3, LinkRate.G1),
            () -> phy.propagate(BroadcastType.CHANGE, Set.of(256)))) {
      assertThatIllegalArgumentException()
          .isThrownBy(call::run)
          .withMessageContaining("jbod phy 4");
    }
  }

  private static void loseSync(Bench bench) {
    bench.diskCable.from(bench.disk).burst(Duration.ofMillis(2));
    bench.domain.runFor(Duration.ofMillis(200));
  }

  /** Lets no disk spin up by itself. */
  private static final class Silent extends ExpanderFirmware {
    Silent(ExpanderChip chip, ExpanderFirmware builtIn) {
      super(builtIn);
      chip.phys().forEach(phy -> phy.setEnablesSpinUp(false));
    }
  }
}
