package org.sassim.domain.driver.block;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** Reads and writes the blocks of disks for one initiator, as a disk driver does. */
public final class BlockDriver {
  /** The way to a logical unit: an initiator's address, a target port and a LUN. */
  public record Path(SasAddress initiator, SasAddress target, Lun lun) {}

  /** What the options of an initiator choose. */
  public record Settings(
      int queueDepth, ErrorRecovery recovery, Duration overhead, boolean spreadsOverPaths) {}

  /** The layers below. */
  public interface Disks {
    /** The way that is best now, to a disk with these ports. */
    Path pathTo(List<SasAddress> ports, Lun lun);

    Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request);

    /** Whether discovery has found a SAS port there. A SATA disk works on one port at a time. */
    boolean isSspPort(SasAddress port);

    /** Takes note of time that the processor has spent. */
    void spent(Duration time);

    /** A number for the present, which grows with every sign that a disk may have been swapped. */
    long mark();

    /** Why an operation from that time must not take a path: another disk is at its end now. */
    Optional<Failure> replacementSince(long mark, Path path);
  }

  final Scheduler scheduler;
  final Disks disks;
  final ErrorRecovery recovery;
  private final Settings settings;
  private final Map<Path, BlockQueue> queues = new LinkedHashMap<>();
  private Duration processorFreeAt = Duration.ZERO;

  /** Which port of a disk wins among equals. */
  private int turn;

  public BlockDriver(Scheduler scheduler, Disks disks, Settings settings) {
    this.scheduler = scheduler;
    this.disks = disks;
    this.recovery = settings.recovery;
    this.settings = settings;
  }

  public Pending<byte[]> read(List<SasAddress> ports, Lun lun, long address, int blocks) {
    Promise<byte[]> data = scheduler.promise(() -> "a read from " + ports.get(0));
    new BlockOperation(this, ports, lun, address, blocks, null, data::succeed, data).start();
    return data.pending();
  }

  public Pending<Void> write(List<SasAddress> ports, Lun lun, long address, byte[] data) {
    Promise<Void> done = scheduler.promise(() -> "a write to " + ports.get(0));
    new BlockOperation(this, ports, lun, address, 0, data, unused -> done.succeed(null), done)
        .start();
    return done.pending();
  }

  /** Runs the start of an operation once the processor has done with those before it, and it. */
  void afterOverhead(Runnable start) {
    if (settings.overhead.isZero()) {
      start.run();
      return;
    }
    Duration now = scheduler.now();
    processorFreeAt = Comparators.max(processorFreeAt, now).plus(settings.overhead);
    scheduler
        .delay(processorFreeAt.minus(now))
        .onSuccess(
            unused -> {
              disks.spent(settings.overhead);
              start.run();
            });
  }

  /** The path for an attempt. A spreading driver avoids that of the attempt before, if it can. */
  Path choosePath(List<SasAddress> ports, Lun lun, @Nullable Path failed) {
    Path best = null;
    if (settings.spreadsOverPaths) {
      int first = Math.floorMod(turn++, ports.size());
      for (int index = 0; index < ports.size(); index++) {
        SasAddress port = ports.get((first + index) % ports.size());
        if (disks.isSspPort(port)) {
          Path path = disks.pathTo(List.of(port), lun);
          best = best == null || cost(path, failed) < cost(best, failed) ? path : best;
        }
      }
    }
    return best == null ? disks.pathTo(ports, lun) : best;
  }

  private int cost(Path path, @Nullable Path failed) {
    return path.equals(failed) ? Integer.MAX_VALUE : queueOf(path).length();
  }

  BlockQueue queueOf(Path path) {
    return queues.computeIfAbsent(path, key -> new BlockQueue(disks, key, settings.queueDepth));
  }
}
