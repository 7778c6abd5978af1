package org.sassim.testkit.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sassim.testkit.load.Rig.millis;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.domain.scsi.Media;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.testkit.load.LoadReport.Bottleneck;
import org.sassim.transport.scsi.Lun;

/** Loads under faults, other drivers, watchers and wrong arguments. */
class LoadTest {
  private static final Load READS = Load.randomRead(4_096);
  private static final Load MIX = READS.writeShare(0.5).depth(8).within(0, 65_536).verify();

  @Test
  void aLoadIsTheSameWhenWatched() {
    Rig plain = new Rig(2).sas(2).sata(options -> {});
    Rig watched = new Rig(2).sas(2).sata(options -> {});
    Trace trace = watched.domain.trace();

    assertThat(watched.run(MIX, 1)).hasToString(plain.run(MIX, 1).toString());
    assertThat(watched.domain.digest()).isEqualTo(plain.domain.digest());
    assertThat(trace.events()).isNotEmpty();
  }

  @Test
  void aPulledDiskFailsAndComesBack() {
    Rig rig = new Rig(1).sas(2, options -> options.mediaLatency(millis(10)));
    Cable cable = rig.cableOf(0);

    LoadReport report =
        rig.run(
            READS
                .interval(millis(1_000))
                .at(millis(1_000), "pull", cable::unplug)
                .at(millis(4_000), "plug", cable::plug),
            6_000);

    assertThat(report.overTime().get(2).iops()).isCloseTo(100, withinPercentage(2));
    assertThat(report.overTime().get(5).iops()).isCloseTo(200, withinPercentage(2));
    assertThat(report.of(rig.disks.get(1)).errors()).isZero();
    assertThat(report.failures()).containsExactly(entry(Failure.Kind.NEXUS_LOSS, 1L));
    assertThat(report.toString()).contains("Failed as NEXUS_LOSS: 1", "from disk0");
  }

  @Test
  void whatFailsOnlyAfterTheEndIsNotHidden() {
    Rig rig = new Rig(1).sas(1, options -> options.mediaLatency(millis(1)));

    LoadReport report = rig.run(READS.depth(3).at(millis(5), "pull", rig.cableOf(0)::unplug), 10);

    assertThat(report.errors()).isEqualTo(3);
  }

  @Test
  void aHostWithoutPowerPausesItsLoadAndItsArrivalsWait() {
    Rig rig =
        new Rig(1, options -> options.commandOverhead(Duration.ofNanos(1_000)))
            .sas(1, options -> options.mediaLatency(millis(2)));

    LoadReport report =
        rig.run(
            READS
                .rate(1_000)
                .at(millis(10), "off", rig.host::powerOff)
                .at(millis(100), "on", rig.host::powerOn),
            300);

    assertThat(report.failures()).containsOnlyKeys(Failure.Kind.POWER_LOST);
    assertThat(report.commands() + report.errors()).isBetween(297L, 300L);
    assertThat(report.latency(100)).isGreaterThan(millis(90));
  }

  @Test
  void anActionMayAwaitEvenBeyondTheEnd() {
    Rig rig = new Rig(1).sas(1, options -> options.mediaLatency(millis(1)));

    LoadReport report = rig.run(READS.at(millis(5), "settle", rig.domain::settle), 50);

    assertThat(report.commands()).isEqualTo(49);
  }

  @Test
  void anActionThatThrowsEndsTheLoad() {
    Rig rig = new Rig(1).sas(1);
    Load load = READS.at(millis(1), "bad", () -> rig.jbod.phy(99));
    Duration before = rig.domain.now();

    assertThatThrownBy(() -> rig.run(load, 1_000)).hasMessageContaining("no phy 99");
    rig.domain.settle();

    assertThat(rig.domain.now().minus(before)).isLessThan(millis(2));
  }

  @Test
  void aDriverThatEndsCommandsAtOnceOrNeverHangsNothing() {
    Rig instant = withReads((adapter, read) -> adapter.scheduler().completed(new byte[4_096]));
    Rig silent =
        withReads((adapter, read) -> adapter.scheduler().<byte[]>promise(() -> "never").pending());

    LoadReport none = silent.run(READS.depth(2), 1);

    assertThat(instant.run(READS, 1).commands()).isEqualTo(1_000);
    assertThat(none.failures()).containsExactly(entry(Failure.Kind.TIMED_OUT, 2L));
    assertThat(none.bottleneck()).isEqualTo(Bottleneck.UNKNOWN);
    assertThatThrownBy(() -> none.latency(50)).hasMessageContaining("no command ended well");
  }

  @Test
  void loadsOfSeveralSizesAndHostsMayShareBlocksOverSeveralRuns() {
    Rig rig = new Rig(2).sas(1, options -> options.media(Media.SSD));
    Initiator other = rig.domain.addInitiator("other", 1);
    rig.domain.connect(other, rig.disk());
    rig.domain.settle();
    rig.disk().medium().write(3, "x".repeat(512).getBytes(UTF_8));
    Load all =
        MIX.on(rig.host, rig.disk())
            .and(
                Load.sequentialWrite(1_536)
                    .writeShare(0.6)
                    .depth(4)
                    .within(512, 30_720)
                    .verify()
                    .on(other, rig.disk()))
            .and(Load.randomWrite(8_192).within(0, 131_072).on(other, rig.disk()));

    for (int run = 0; run < 2; run++) {
      LoadReport report = all.runFor(millis(10));

      assertThat(report.reads().commands()).isGreaterThan(100);
      assertThat(report.errors()).isZero();
    }
  }

  @Test
  void aFlippedBitIsFound() {
    Rig rig =
        withReads(
            (adapter, read) ->
                read.get()
                    .map(
                        data -> {
                          data[4_095] ^= 1;
                          return data;
                        }));

    LoadReport report = rig.run(MIX, 1);

    assertThat(report.wrongReads()).isPositive().isEqualTo(report.errors());
    assertThat(report.reads().commands()).isZero();
    assertThat(report.toString()).contains("WRONG DATA", "of disk0");
  }

  @Test
  void dataThatACacheLostBetweenRunsIsFound() {
    Rig rig = new Rig(1).sas(1, options -> options.media(Media.HDD_7200).writeCache(1 << 20));
    rig.run(MIX.writeShare(1), 1);
    rig.disk().powerOff();
    rig.disk().powerOn();
    rig.domain.settle();

    assertThat(rig.run(MIX.writeShare(0), 20).wrongReads()).isPositive();
  }

  @Test
  void theLedgerTellsStaleDataFromARace() {
    Rig rig = new Rig(1).sas(1);
    BlockLedger ledger = BlockLedger.of(rig.domain, rig.disk(), 512);
    ledger.cover(0, 2);
    BlockLedger.Write old = ledger.write(0, 1);
    BlockLedger.Write failed = ledger.write(0, 1);
    old.succeeded();
    failed.failed();
    BlockLedger.Write newer = ledger.write(0, 1);
    BlockLedger.Read during = ledger.read(0, 1);
    newer.succeeded();
    BlockLedger.Read after = ledger.read(0, 1);
    BlockLedger.Write later = ledger.write(0, 1);

    assertThat(during.faultIn(old.data())).isEmpty();
    assertThat(List.of(newer, failed, later))
        .allMatch(write -> after.faultIn(write.data()).isEmpty());
    assertThat(after.faultIn(old.data()).orElseThrow()).contains("older data");
    assertThat(after.faultIn(new byte[512])).isPresent();
    assertThat(after.faultIn(ledger.write(1, 1).data())).isPresent();
  }

  @Test
  void aHostSpreadsOverBothPathsAndGoesOnByOne() {
    Domain domain = CheckedDomains.create();
    Initiator host = domain.addInitiator("host", 2, InitiatorOptions::spreadsOverPaths);
    SasDisk disk = domain.addSasDisk("disk", options -> options.mediaLatency(millis(1)));
    List<Cable> paths = new ArrayList<>();
    for (String name : List.of("left", "right")) {
      Expander side = domain.addExpander(name, 2);
      domain.connect(host, side);
      paths.add(domain.connect(side, disk));
    }
    domain.powerOn();
    Load load = MIX.depth(1).on(host, disk);

    LoadReport both = load.runFor(millis(40));
    LoadReport one = load.depth(4).at(millis(2), "pull", paths.get(0)::unplug).runFor(millis(20));

    assertThat(both.use(paths.get(0)))
        .isPositive()
        .isCloseTo(both.use(paths.get(1)), withinPercentage(15));
    assertThat(one.errors()).isZero();
    assertThat(one.latency(100)).as("a command that changed its path").isGreaterThan(millis(10));
  }

  @Test
  void spreadingDoublesWhatOnePortCarries() {
    List<Double> rates = new ArrayList<>();
    for (Rig rig : List.of(new Rig(2), new Rig(2, InitiatorOptions::spreadsOverPaths))) {
      rig.sas(1).domain.connect(rig.jbod, rig.disk());
      rig.domain.settle();
      rates.add(rig.run(Load.randomRead(16_384).depth(8), 4).megabytesPerSecond());
    }

    assertThat(rates.get(1)).isCloseTo(2 * rates.get(0), withinPercentage(3));
  }

  @Test
  void aTargetThatIsNoDiskIsAskedForItsCapacity() {
    Rig rig = new Rig(1).sas(1, options -> options.capacity(8_192));

    LoadReport report = READS.on(rig.host, Target.at(rig.disk().sasAddress())).runFor(millis(1));

    assertThat(report.commands()).isPositive();
    assertThat(report.errors()).isZero();
    assertThatThrownBy(() -> READS.on(rig.host, rig.jbod).runFor(millis(1)))
        .hasMessageContaining("jbod is no disk that host can load");
  }

  @Test
  void wrongArgumentsAreNamed() {
    Rig rig = new Rig(1).sas(1, options -> options.blockSize(520).capacity(52_000));
    Load fits = Load.randomRead(520);
    Map<String, Runnable> cases = new LinkedHashMap<>();
    cases.put("not 0 bytes", () -> Load.randomRead(0));
    cases.put("not -1", () -> fits.depth(-1));
    cases.put("not NaN", () -> fits.rate(Double.NaN));
    cases.put("such as 0.3, not 30.0", () -> fits.writeShare(30));
    cases.put("cannot be negative", () -> fits.warmUp(millis(-1)));
    cases.put("at least one disk", () -> fits.on(rig.host, List.of()));
    cases.put("disk0 twice", () -> fits.on(rig.host, rig.disk(), rig.disk()));
    cases.put("call on(host, disks)", () -> fits.runFor(millis(1)));
    cases.put("longer than zero", () -> rig.run(fits, 0));
    cases.put("ten years", () -> rig.run(fits, Long.MAX_VALUE));
    cases.put("take a multiple, such as 4160", () -> rig.run(READS, 1));
    cases.put("does not fit into the 52000 bytes", () -> rig.run(Load.randomRead(104_000), 1));
    cases.put("goes beyond disk0", () -> rig.run(fits.within(520, 52_000), 1));
    cases.put(
        "after the end of a run of 1 ms", () -> rig.run(fits.at(millis(2), "x", () -> {}), 1));
    cases.put("choose a longer interval", () -> rig.run(fits.interval(Duration.ofNanos(1)), 1));
    cases.put("another domain", () -> fits.on(new Rig(1).host, rig.disk()).runFor(millis(1)));
    cases.put("zero to a second", () -> new Rig(1, options -> options.commandOverhead(millis(-1))));
    String digest = rig.domain.digest();

    cases.forEach((message, call) -> assertThatThrownBy(call::run).hasMessageContaining(message));

    assertThat(rig.domain.digest()).isEqualTo(digest);
    rig.host.powerOff();
    assertThatThrownBy(() -> rig.run(fits, 1)).hasMessageContaining("host has no power");
  }

  /** One disk, under a driver whose reads are what a function makes of the built-in one's. */
  private static Rig withReads(
      BiFunction<HostAdapter, Supplier<Pending<byte[]>>, Pending<byte[]>> reads) {
    return new Rig(
            1,
            options ->
                options.driver(
                    (adapter, builtIn) ->
                        new HostDriver(builtIn) {
                          @Override
                          public Pending<byte[]> read(
                              List<SasAddress> ports, Lun lun, long block, int blocks) {
                            return reads.apply(
                                adapter, () -> builtIn.read(ports, lun, block, blocks));
                          }
                        }))
        .sas(1);
  }
}
