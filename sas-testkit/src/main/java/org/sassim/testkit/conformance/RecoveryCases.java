package org.sassim.testkit.conformance;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.check.ProtocolChecker;

/** The troubles that SAS and SATA disks have in common. */
final class RecoveryCases {
  static final String TIMEOUTS = "good practice (timeouts)";
  static final String RESETS = "good practice (resets)";
  static final String MEDIUM = "good practice (medium errors)";

  private static final String ESCALATION = "good practice (escalation)";
  private static final String DEAD = "good practice (dead disks)";

  /** Longer than three steps of recovery that each wait for a minute. */
  private static final Duration CALM = Duration.ofMinutes(4);

  private RecoveryCases() {}

  /**
   * Adds the cases to a table.
   *
   * @param direct a bench whose disk is on the host's own phy
   * @param mild the name of {@link Cure#LOGICAL_UNIT_RESET} for this kind of disk
   * @param strong that of {@link Cure#HARD_RESET}
   */
  static <B extends HostBench<?>> Cases<B> addTo(
      Cases<B> cases, BiFunction<Domain, ProtocolChecker, B> direct, String mild, String strong) {
    cases
        .add(TIMEOUTS, "waits for a disk that is only slow", RecoveryCases::slow)
        .add(
            TIMEOUTS,
            "ends a read that the disk sits on, and has the disk drop it",
            bench -> stuck(bench, 1))
        .add(TIMEOUTS, "ends several such reads at once", bench -> stuck(bench, 3))
        .add(
            TIMEOUTS,
            "lets no write that timed out land after a later one",
            bench -> bench.expectNoLateWrite(write -> {}))
        .add(TIMEOUTS, "copes with a command that ends as its recovery begins", RecoveryCases::race)
        .add(
            ESCALATION,
            "revives a disk that needs " + mild,
            bench -> revives(bench, Cure.LOGICAL_UNIT_RESET))
        .add(
            ESCALATION,
            "revives one that needs " + strong,
            bench -> revives(bench, Cure.HARD_RESET))
        .on(direct)
        .add(
            ESCALATION,
            "revives one on its own phy that needs " + strong,
            bench -> revives(bench, Cure.HARD_RESET));
    return cases
        .add(
            DEAD,
            "fails the requests for a disk that never answers, and stops resetting it",
            RecoveryCases::dead)
        .add(DEAD, "serves its neighbour meanwhile", RecoveryCases::neighbour)
        .add(DEAD, "uses the disk again after its power cycle", RecoveryCases::reborn)
        .add(
            DEAD,
            "fails the requests for a disk that is pulled, and uses it when it is back",
            RecoveryCases::pulled)
        .add(MEDIUM, "fails the read of a bad block, and no other", bench -> badBlocks(bench, 5))
        .add(
            MEDIUM,
            "fails the reads of two bad blocks, and no other",
            bench -> badBlocks(bench, 0, 6))
        .add(
            RESETS,
            "survives a link reset with commands outstanding",
            bench -> reset(bench, Phy::linkReset))
        .add(
            RESETS,
            "survives a hard reset by another device",
            bench -> reset(bench, Phy::hardReset))
        .add(RESETS, "keeps a disk whose phy shows RESET_IN_PROGRESS", RecoveryCases::duringReset);
  }

  static void cyclePower(HostBench<?> bench) {
    bench.disk.powerOff();
    bench.pause();
    bench.disk.powerOn();
    bench.domain.settle();
  }

  static void replug(HostBench<?> bench) {
    bench.cable.unplug();
    bench.pause();
    bench.cable.plug();
    bench.domain.settle();
  }

  /** The disk has nothing to send while its cable is out, so it notices no loss. */
  static void lostWithAWrite(HostBench<?> bench) {
    bench.expectNoLateWrite(
        write -> {
          bench.cable.unplug();
          write.fails();
          bench.cable.plug();
          bench.domain.settle();
        });
  }

  /** Reads eight extents at once, of which these have a bad block. */
  static void badBlocks(HostBench<?> bench, Integer... bad) {
    bench.disk.setExtraLatency(Duration.ofMillis(1));
    for (int extent : bad) {
      bench.disk.damageBlock(HostBench.blockOf(extent) + 3);
    }
    List<HostRequest> reads = bench.reads(8);
    for (int extent = 0; extent < reads.size(); extent++) {
      if (List.of(bad).contains(extent)) {
        reads.get(extent).fails();
      } else {
        reads.get(extent).succeeds();
      }
    }
    bench.write().succeeds();
  }

  /** Does something while the disk has reads and a write, which may end as they will. */
  static void amidRequests(HostBench<?> bench, Runnable trouble) {
    bench.disk.setExtraLatency(Duration.ofMillis(5));
    List<HostRequest> requests = List.of(bench.read(1), bench.write(), bench.read(2));
    bench.domain.runFor(Duration.ofMillis(1));
    trouble.run();
    requests.forEach(HostRequest::ends);
  }

  private static void slow(HostBench<?> bench) {
    bench.disk.setExtraLatency(HostBench.BRIEFLY);
    bench.write().succeeds();
    HostBench.check(
        bench.resets == 0, "no abort and no reset within 40 ms, but got " + bench.resets);
  }

  private static void stuck(HostBench<?> bench, int count) {
    List<Held> held = Stream.generate(bench::holdNext).limit(count).toList();
    bench.reads(count).forEach(HostRequest::ends);
    held.get(0).awaitAbort();
    HostBench.check(bench.resets > 0, "an abort or a reset, but the disk got none");
    bench.expectRecovery();
  }

  private static void race(HostBench<?> bench) {
    Held held = bench.holdNext();
    HostRequest read = bench.read(1);
    held.awaitArrival();
    bench.domain.watch(
        TraceFilter.WIRE.at(bench.host),
        event ->
            event
                .frame()
                .filter(frame -> frame.kind() == WireFrame.Kind.OPEN)
                .ifPresent(open -> held.release()));
    read.ends();
    bench.expectRecovery();
    bench.reads(4).forEach(HostRequest::succeeds);
  }

  private static void revives(HostBench<?> bench, Cure cure) {
    bench.disk.stopAnswering(cure);
    bench.expectRecovery();
  }

  private static void dead(HostBench<?> bench) {
    bench.disk.stopAnswering(Cure.NONE);
    bench.reads(4).forEach(HostRequest::fails);
    Duration deadline = bench.domain.now().plus(HostBench.PATIENCE);
    for (int seen = -1; seen != bench.resets; ) {
      int before = bench.resets;
      HostBench.check(
          bench.domain.now().compareTo(deadline) < 0 && before < HostBench.MOST_RESETS,
          "the resets to stop once no request is left, but the disk has had " + before);
      bench.news.await(() -> bench.resets > before, CALM);
      seen = before;
    }
  }

  private static void neighbour(HostBench<?> bench) {
    bench.eventually(() -> bench.read(bench.neighbour, 0));
    bench.disk.stopAnswering(Cure.NONE);
    HostRequest doomed = bench.read(1);
    bench.read(bench.neighbour, 1).succeeds();
    bench.await("a reset", () -> bench.resets > 0 || doomed.hasEnded());
    bench.read(bench.neighbour, 2).succeeds();
    doomed.fails();
    bench.read(bench.neighbour, 3).succeeds();
  }

  private static void reborn(HostBench<?> bench) {
    bench.disk.stopAnswering(Cure.POWER_CYCLE);
    bench.read(1).fails();
    cyclePower(bench);
    bench.expectRecovery();
  }

  private static void pulled(HostBench<?> bench) {
    amidRequests(bench, bench.disk::powerOff);
    cyclePower(bench);
    bench.expectRecovery();
  }

  /** Field fault 1. Reads come before, during and after the scan that the reset sets off. */
  private static void duringReset(HostBench<?> bench) {
    bench.expander.phy(HostBench.DISK_PHY).linkReset();
    List<HostRequest> reads = new ArrayList<>();
    for (int extent = 0; extent < HostBench.EXTENTS_TO_READ; extent++) {
      bench.domain.runFor(Duration.ofNanos(100_000));
      reads.add(bench.read(extent));
    }
    reads.forEach(HostRequest::succeeds);
  }

  private static void reset(HostBench<?> bench, Consumer<Phy> reset) {
    amidRequests(bench, () -> reset.accept(bench.expander.phy(HostBench.DISK_PHY)));
    bench.eventually(bench::write);
  }
}
