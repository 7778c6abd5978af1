package org.sassim.domain.driver.block;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  /** The layers below. */
  public interface Disks {
    /** The way that is best now, to a disk with these ports. */
    Path pathTo(List<SasAddress> ports, Lun lun);

    Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request);

    /** A number for the present, which grows with every sign that a disk may have been swapped. */
    long mark();

    /** Why an operation from that time must not take a path: another disk is at its end now. */
    Optional<Failure> replacementSince(long mark, Path path);
  }

  final Scheduler scheduler;
  final Disks disks;
  final ErrorRecovery recovery;
  private final int queueDepth;
  private final Map<Path, BlockQueue> queues = new LinkedHashMap<>();

  public BlockDriver(Scheduler scheduler, Disks disks, ErrorRecovery recovery, int queueDepth) {
    this.scheduler = scheduler;
    this.disks = disks;
    this.recovery = recovery;
    this.queueDepth = queueDepth;
  }

  public Pending<byte[]> read(List<SasAddress> ports, Lun lun, long address, int blocks) {
    Promise<byte[]> data = scheduler.promise(() -> "a read from " + ports.get(0));
    new BlockOperation(this, ports, lun, address, blocks, null, data::succeed, data).enqueue();
    return data.pending();
  }

  public Pending<Void> write(List<SasAddress> ports, Lun lun, long address, byte[] data) {
    Promise<Void> done = scheduler.promise(() -> "a write to " + ports.get(0));
    new BlockOperation(this, ports, lun, address, 0, data, unused -> done.succeed(null), done)
        .enqueue();
    return done.pending();
  }

  BlockQueue queueOf(Path path) {
    return queues.computeIfAbsent(path, key -> new BlockQueue(disks, key, queueDepth));
  }
}
