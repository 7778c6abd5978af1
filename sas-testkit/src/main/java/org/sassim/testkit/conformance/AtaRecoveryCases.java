package org.sassim.testkit.conformance;

import static com.google.common.base.Verify.verify;

import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SataDisk;
import org.sassim.domain.SataDiskOptions;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.Watch;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.wire.JamRule;
import org.sassim.transport.ata.AtaCommand;

/**
 * How a driver queues for a SATA disk, and what it does about the troubles that only those have.
 */
final class AtaRecoveryCases {
  private static final String QUEUE = "SATA (NCQ)";
  private static final String ERRORS = "SATA (NCQ errors)";
  private static final String LINK = "SATA (link errors)";
  private static final String STANDBY = "ATA (power-up in standby)";
  private static final int DATA_FIS = 0x46;
  private static final int SET_DEVICE_BITS_FIS = 0xA1;

  /** Field faults 3, 5 and 10. Fault 6 needs a bench of its own. */
  private static final ImmutableList<Row<Consumer<AtaBench>>> FIELD_FAULTS =
      ImmutableList.of(
          new Row<>(
              "that drops out and returns", bench -> bench.disk.dropOut(Duration.ofSeconds(3))),
          new Row<>(
              "whose first FIS is late",
              bench -> {
                bench.disk.setFirstFisDelay(Duration.ofSeconds(1));
                RecoveryCases.cyclePower(bench);
              }),
          new Row<>(
              "whose first FIS needs another link reset",
              bench -> {
                bench.disk.withholdFirstFis(1);
                RecoveryCases.cyclePower(bench);
              }),
          new Row<>(
              "whose FIS the expander reports with swapped bytes",
              bench -> {
                bench.expander.setByteSwappedFis(true);
                RecoveryCases.cyclePower(bench);
              }));

  private AtaRecoveryCases() {}

  static List<Case> all(Consumer<InitiatorOptions> firmware) {
    Function<Consumer<SataDiskOptions>, BiFunction<Domain, ProtocolChecker, AtaBench>> with =
        kind -> AtaBench.of(firmware, HostBench.Cabling.EXPANDER, kind);
    return RecoveryCases.addTo(
            new Cases<>(with.apply(disk -> {})),
            AtaBench.of(firmware, HostBench.Cabling.DIRECT, disk -> {}),
            "SRST",
            "a link reset")
        .add(
            QUEUE,
            "uses each tag for one command, as they end out of order",
            AtaRecoveryCases::outOfOrder)
        .add(QUEUE, "sends no other command among queued ones", AtaRecoveryCases::mixed)
        .add(
            ERRORS,
            "gets the queue going after an error that does not last",
            AtaRecoveryCases::passingError)
        .add(ERRORS, "fails a read that always meets an error", AtaRecoveryCases::lastingError)
        .add(ERRORS, "recovers though the log cannot be read", AtaRecoveryCases::noLog)
        .add(
            LINK,
            "yields no data of a damaged Data FIS",
            bench ->
                survives(bench, bench.fromDisk.onFrame(DATA_FIS).corrupt(), () -> bench.read(1)))
        .add(
            LINK,
            "reports no write as done whose Data FIS was damaged",
            bench -> survives(bench, bench.toDisk.onFrame(DATA_FIS).corrupt(), bench::write))
        .add(
            "4.5",
            "survives the loss of the disk's cable with a write outstanding",
            RecoveryCases::lostWithAWrite)
        .add(
            "7.17.4",
            "ends a read while another host has the affiliation, and reads once it is free",
            AtaRecoveryCases::affiliation)
        .add(
            "good practice (replaced disks)",
            "sends no write to the next disk in the slot",
            AtaRecoveryCases::replaced)
        .addEach(
            "good practice (field faults)",
            "uses a disk %s",
            FIELD_FAULTS,
            (bench, fault) -> {
              RecoveryCases.amidRequests(bench, () -> fault.accept(bench));
              bench.domain.settle();
              bench.expectRecovery();
            })
        .on(with.apply(disk -> disk.queueDepth(2)))
        .add(QUEUE, "keeps to the queue depth in IDENTIFY DEVICE", AtaRecoveryCases::outOfOrder)
        .on(with.apply(disk -> disk.queueDepth(0)))
        .add(
            QUEUE,
            "sends one command at a time to a disk without NCQ",
            AtaRecoveryCases::outOfOrder)
        .add(
            RecoveryCases.MEDIUM,
            "fails only the read of a bad block without NCQ too",
            bench -> RecoveryCases.badBlocks(bench, 5))
        .on(with.apply(SataDiskOptions::powersUpInStandby))
        .add(
            STANDBY,
            "spins the disk up after each power on",
            bench -> {
              RecoveryCases.cyclePower(bench);
              bench.expectRecovery();
            })
        .add(
            STANDBY,
            "gives up on a disk that does not spin up",
            bench -> {
              bench.disk.setSpindleStuck(true);
              RecoveryCases.cyclePower(bench);
              bench.read(1).fails();
            })
        .list();
  }

  /** The first command outlasts more others than there are tags. */
  private static void outOfOrder(AtaBench bench) {
    Held held = bench.holdNext();
    List<HostRequest> reads = new ArrayList<>(bench.reads(1));
    held.awaitArrival();
    Stream.generate(() -> bench.reads(HostBench.EXTENTS_TO_READ)).limit(3).forEach(reads::addAll);
    bench.domain.runFor(Duration.ofMillis(5));
    held.release();
    reads.forEach(HostRequest::succeeds);
    bench.expectNoAbort();
  }

  private static void mixed(AtaBench bench) {
    bench.disk.setExtraLatency(Duration.ofMillis(1));
    List<HostRequest> requests = new ArrayList<>(bench.reads(3));
    bench.domain.runFor(Duration.ofNanos(100_000));
    requests.add(
        new HostRequest(
            bench,
            "the flush",
            bench.host.ata(bench.disk, AtaCommand.flushCache()),
            result -> HostBench.check(result.isGood(), "good status, but got " + result)));
    requests.addAll(bench.reads(3));
    requests.forEach(HostRequest::succeeds);
    bench.expectNoAbort();
  }

  private static void passingError(AtaBench bench) {
    bench.disk.setExtraLatency(Duration.ofMillis(1));
    List<HostRequest> reads = new ArrayList<>(bench.reads(2));
    bench.domain.runFor(Duration.ofNanos(100_000));
    bench.disk.failQueuedCommands(1);
    reads.addAll(bench.reads(4));
    long failed = reads.stream().filter(read -> !read.ends()).count();
    HostBench.check(failed <= 1, "one read to fail at most, but " + failed + " did");
    bench.write().succeeds();
  }

  /** A driver may also get the data by a command that is not queued. */
  private static void lastingError(AtaBench bench) {
    bench.disk.failQueuedCommands(Integer.MAX_VALUE);
    bench.read(1).endsWithin(HostBench.PATIENCE_WITH_ANSWERS);
    bench.disk.failQueuedCommands(0);
    bench.expectRecovery();
  }

  /** The disk hangs as it reports the error. */
  private static void noLog(AtaBench bench) {
    bench.disk.failQueuedCommands(1);
    Watch hang =
        bench.domain.watch(
            TraceFilter.WIRE.kinds(TraceEvent.Kind.TRANSMITTED).at(bench.disk),
            event ->
                event
                    .frame()
                    .filter(
                        fis ->
                            fis.length() > 2
                                && fis.byteAt(0) == SET_DEVICE_BITS_FIS
                                && (fis.byteAt(2) & 1) != 0)
                    .ifPresent(error -> bench.disk.stopAnswering(Cure.LOGICAL_UNIT_RESET)));
    bench.reads(2).forEach(HostRequest::ends);
    hang.close();
    bench.expectRecovery();
  }

  private static void survives(AtaBench bench, JamRule damage, Supplier<HostRequest> request) {
    request.get().ends();
    verify(damage.hits() == 1);
    bench.eventually(request);
  }

  private static void affiliation(AtaBench bench) {
    bench.host.powerOff();
    Initiator other = bench.addOtherHost();
    other.smp(bench.expander, Smp.phyControl(HostBench.DISK_PHY, PhyOperation.HARD_RESET)).await();
    bench.domain.settle();
    other.read(bench.disk, 0, 1).await();
    bench.host.powerOn();
    bench.domain.settle();
    bench.read(1).ends();
    other
        .smp(bench.expander, Smp.phyControl(HostBench.DISK_PHY, PhyOperation.CLEAR_AFFILIATION))
        .await();
    bench.domain.settle();
    bench.expectRecovery();
  }

  /** The slot keeps its SAS address, so only IDENTIFY DEVICE tells the disks apart. */
  private static void replaced(AtaBench bench) {
    Held held = bench.holdNext();
    HostRequest write = bench.write();
    held.awaitArrival();
    SataDisk next = bench.domain.addSataDisk("next-disk");
    bench.cable.remove();
    bench.domain.connect(bench.expander.phy(HostBench.DISK_PHY), next.phy(0));
    next.powerOn();
    write.fails();
    Blocks.expect(
        new byte[HostBench.EXTENT_BYTES], "zeros on the new disk", HostBench.written(next));
  }
}
