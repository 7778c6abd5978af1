package org.sassim.testkit.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sassim.testkit.load.Rig.millis;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.scsi.Media;
import org.sassim.testkit.load.LoadReport.Bottleneck;

/** Reports against what can be worked out on paper. */
class LoadArithmeticTest {
  /** 600 MB/s, less an ALIGN in 128 dwords, and 9 dwords around the 256 of each DATA frame. */
  private static final double LANE = 600.0 * 127 / 128 * 256 / (256 + 9);

  @Test
  void fullLanesCarryTheLineRate() {
    Rig rig = new Rig(2).sas(4);

    LoadReport report = rig.run(Load.sequentialRead(32_768).depth(2).warmUp(millis(1)), 10);

    assertThat(report.megabytesPerSecond()).isCloseTo(2 * LANE, withinPercentage(3));
    assertThat(report.use(rig.uplink)).isBetween(0.97, 1.0);
    assertThat(report.use(rig.cableOf(0))).isCloseTo(0.5, within(0.03));
    assertThat(report.bottleneck()).isEqualTo(Bottleneck.LINK);
    assertThat(report.toString()).contains("Bottleneck: the link jbod phy 0 to host phy 0, x2");
    assertThat(report.fairness()).isGreaterThan(0.99);
  }

  @Test
  void theNarrowLinkIsNamedAndNotThoseThatWaitForIt() {
    Rig rig = new Rig(2);
    Expander far = rig.domain.addExpander("far", 8);
    Cable narrow = rig.domain.connect(rig.jbod, far);
    List<SasDisk> disks = Stream.of("a", "b", "c").map(rig.domain::addSasDisk).toList();
    disks.forEach(disk -> rig.domain.connect(far, disk));

    LoadReport report = Load.randomWrite(16_384).depth(4).on(rig.host, disks).runFor(millis(5));

    assertThat(report.use(narrow)).isGreaterThan(0.9);
    assertThat(report.toString()).contains("Bottleneck: the link jbod phy 2 to far phy 0, x1");
  }

  @Test
  void aLinkIsUsedForTheTimeThatItsDataTakes() {
    Rig rig = new Rig(1).sas(1);

    LoadReport report = rig.run(Load.randomRead(65_536).rate(2_000), 20);

    assertThat(report.use(rig.uplink)).isCloseTo(2_000 * 65_536 / 1e6 / LANE, withinPercentage(6));
    assertThat(report.bottleneck()).isEqualTo(Bottleneck.RATE);
  }

  @Test
  void aSataLinkIsFullBehindABridgeAndAtAHost() {
    Rig rig = new Rig(2).sata(options -> {});
    SataDisk direct = rig.domain.addSataDisk("direct");
    Cable cable = rig.domain.connect(rig.host, direct);
    rig.domain.settle();

    LoadReport report =
        Load.randomRead(8_192).depth(4).on(rig.host, rig.disk(), direct).runFor(millis(5));

    assertThat(report.use(rig.cableOf(0))).isGreaterThan(0.9);
    assertThat(report.use(cable)).isGreaterThan(0.8);
    assertThat(report.bottleneck()).isEqualTo(Bottleneck.LINK);
  }

  @Property(tries = 8)
  void littlesLawHolds(
      @ForAll @IntRange(min = 1, max = 48) int depth,
      @ForAll @IntRange(min = 0, max = 4) int quartersOfWrites,
      @ForAll boolean isSata) {
    Rig rig =
        isSata
            ? new Rig(2).sata(options -> options.media(Media.SSD))
            : new Rig(2).sas(1, options -> options.media(Media.SSD));

    LoadReport report =
        rig.run(
            Load.randomRead(2_048)
                .writeShare(quartersOfWrites / 4.0)
                .depth(depth)
                .warmUp(millis(3)),
            30);

    assertThat(report.iops() * report.meanLatency().toNanos() / 1e9)
        .isCloseTo(depth, withinPercentage(4));
    assertThat(report.errors()).isZero();
  }

  @Test
  void plattersTakeAMeanSeekAndHalfATurn() {
    Rig rig = new Rig(1).sas(1, options -> options.media(Media.HDD_7200));
    // The mean root of the distance between two random places is 8/15.
    double millis = 0.8 + (16 - 0.8) * 8 / 15 + 60_000.0 / 7_200 / 2;

    LoadReport report = rig.run(Load.randomRead(4_096), 10_000);

    assertThat(report.iops()).isCloseTo(1_000 / millis, withinPercentage(4));
    assertThat(report.bottleneck()).isEqualTo(Bottleneck.MEDIA);
  }

  @Test
  void plattersStreamAtTheRateOfTheirEdge() {
    Rig rig = new Rig(1).sas(1, options -> options.media(Media.HDD_15000));
    Load stream = Load.sequentialRead(65_536).warmUp(millis(12));
    long end = rig.disk().blocks() * 512;

    LoadReport outer = rig.run(stream, 40);
    LoadReport inner = rig.run(stream.within(end - (64 << 20), 64 << 20), 40);

    assertThat(outer.megabytesPerSecond()).isCloseTo(190, withinPercentage(2));
    assertThat(inner.megabytesPerSecond()).isCloseTo(120, withinPercentage(2));
    assertThat(outer.bottleneck()).isEqualTo(Bottleneck.MEDIA);
  }

  @Test
  void flashIsLimitedByDepthThenByItsWaysThenByItsRate() {
    Rig rig = new Rig(1).sas(1, options -> options.media(Media.SSD));
    double seconds = 100e-6 + 4_096 / 400e6;

    LoadReport alone = rig.run(Load.randomRead(4_096), 10);
    LoadReport queued = rig.run(Load.randomRead(4_096).depth(32).warmUp(millis(1)), 10);
    LoadReport large = rig.run(Load.randomRead(65_536).depth(4).warmUp(millis(1)), 20);

    assertThat(alone.iops()).isCloseTo(1 / (seconds + 4_096 / LANE / 1e6), withinPercentage(3));
    assertThat(queued.iops()).isCloseTo(8 / seconds, withinPercentage(2));
    assertThat(large.megabytesPerSecond()).isCloseTo(400, withinPercentage(2));
    assertThat(List.of(alone, queued, large))
        .extracting(LoadReport::bottleneck)
        .containsExactly(Bottleneck.DEPTH, Bottleneck.MEDIA, Bottleneck.MEDIA);
  }

  @Test
  void ncqTagsBoundWhatASataDiskDoesAtOnce() {
    Rig rig = new Rig(1).sata(options -> options.mediaLatency(millis(1)).queueDepth(4));

    LoadReport report = rig.run(Load.randomRead(512).depth(32).warmUp(millis(10)), 100);

    assertThat(report.iops()).isCloseTo(4_000, withinPercentage(3));
    assertThat(report.latency(50)).isCloseTo(millis(8), Duration.ofNanos(300_000));
    assertThat(report.bottleneck()).isEqualTo(Bottleneck.DEPTH);
  }

  @Test
  void theOverheadOfAHostBoundsItsCommands() {
    Rig rig = new Rig(4, options -> options.commandOverhead(Duration.ofNanos(50_000))).sas(3);

    LoadReport report = rig.run(Load.randomRead(512).writeShare(0.5).depth(4), 20);

    assertThat(report.iops()).isCloseTo(20_000, withinPercentage(1));
    assertThat(report.bottleneck()).isEqualTo(Bottleneck.HOST);
  }

  @Test
  void underOverloadTheWaitCountsAndNoMoreThanTheDepthIsOutstanding() {
    Rig rig = new Rig(1).sas(1, options -> options.mediaLatency(millis(1)));

    LoadReport report = rig.run(Load.randomRead(512).rate(4_000).depth(2), 200);

    // Half of the arrivals are served, so one that ends at a time arrived at half that time.
    assertThat(report.iops()).isCloseTo(2_000, withinPercentage(2));
    assertThat(report.backlog()).isCloseTo(400, withinPercentage(2));
    assertThat(report.latency(100)).isCloseTo(millis(100), millis(3));
    assertThat(report.latency(50)).isCloseTo(millis(50), millis(2));
  }

  @Test
  void randomArrivalsQueueAsPollaczekAndKhinchineSay() {
    Rig rig = new Rig(1).sas(1, options -> options.mediaLatency(millis(1)));

    LoadReport even = rig.run(Load.randomRead(512).rate(500).depth(1), 100);
    LoadReport random = rig.run(Load.randomRead(512).poissonRate(500).depth(1), 8_000);

    // A server that is busy half of the time, with a fixed time of service, adds half of that.
    assertThat(even.latency(100)).isCloseTo(millis(1), Duration.ofNanos(30_000));
    assertThat(random.iops()).isCloseTo(500, withinPercentage(5));
    assertThat(random.meanLatency().toNanos() / 1e6).isCloseTo(1.5, withinPercentage(6));
  }

  @Test
  void partsAddUpAndUnequalSharesShowInTheFairness() {
    Rig rig = new Rig(2).sas(2, options -> options.mediaLatency(millis(1)));
    Initiator other = rig.domain.addInitiator("other", 1);
    rig.domain.connect(other, rig.jbod);
    rig.domain.settle();

    LoadReport report =
        Load.randomRead(512)
            .named("light")
            .on(rig.host, rig.disk())
            .and(Load.randomWrite(512).depth(3).on(other, rig.disks.get(1)))
            .interval(millis(30))
            .runFor(millis(100));

    assertThat(report.fairness()).isCloseTo(4.0 * 4 / (2 * (1 + 9)), within(0.01));
    assertThat(report.of(other).iops()).isCloseTo(3_000, withinPercentage(3));
    assertThat(report.of(rig.disk()).commands()).isEqualTo(report.reads().commands());
    assertThat(report.byLoad()).containsOnlyKeys("light", "random writes of 512 bytes, depth 3");
    assertThat(report.overTime())
        .extracting(LoadFigures::duration)
        .endsWith(millis(30), millis(10));
    assertThat(
            List.of(
                report.byHost().values(),
                report.byDisk().values(),
                report.byLoad().values(),
                report.overTime()))
        .allMatch(
            parts -> parts.stream().mapToLong(LoadFigures::commands).sum() == report.commands());
  }

  @Property(tries = 100)
  void percentilesAreWithinOnePercentOfTheSortedTimes(
      @ForAll @Size(min = 1, max = 200) List<@IntRange(min = 0, max = 50_000) Integer> roots,
      @ForAll @IntRange(min = 0, max = 100) int percent) {
    List<Long> times = roots.stream().map(root -> (long) root * root * root).sorted().toList();
    Tally first = new Tally();
    Tally second = new Tally();
    times.forEach(time -> (time % 2 == 0 ? first : second).addLatency(time));

    long exact = times.get(Math.max(1, (percent * times.size() + 99) / 100) - 1);

    assertThat(Tally.sum(Stream.of(first, second)).percentile(percent))
        .isCloseTo(exact, within(exact / 100));
  }
}
