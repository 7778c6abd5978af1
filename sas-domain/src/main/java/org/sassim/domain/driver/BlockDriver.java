package org.sassim.domain.driver;

import com.google.common.collect.ImmutableList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Promise;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;

/** Reads and writes the blocks of disks for one initiator, as a disk driver does. */
public final class BlockDriver {
  /** The way to a logical unit: an initiator port, a target port and a LUN. */
  public record Path(CommandSender driver, SasAddress target, Lun lun) {}

  final Site site;
  final ErrorRecovery recovery;
  private final int queueDepth;
  private final Map<Path, BlockQueue> queues = new LinkedHashMap<>();
  private final Set<BlockOperation> operations = new LinkedHashSet<>();

  public BlockDriver(Site site, DriverSettings settings, ErrorRecovery recovery) {
    this.site = site;
    this.queueDepth = settings.queueDepth;
    this.recovery = recovery;
  }

  /** The path is asked for at each attempt, so that another can take over. */
  public void read(Supplier<Path> path, long address, int blocks, Promise<byte[]> data) {
    start(new BlockOperation(this, path, address, blocks, null, data::succeed, data::fail));
  }

  /** Writes a copy of the data. */
  public void write(Supplier<Path> path, long address, byte[] data, Promise<Void> done) {
    if (data.length > ScsiRequest.MAX_DATA_LENGTH) {
      done.fail(BlockOperation.tooLong("write", data.length));
      return;
    }
    ScsiRequest withData = ScsiRequest.of(0).withDataOut(data);
    start(
        new BlockOperation(
            this, path, address, 0, withData, unused -> done.succeed(null), done::fail));
  }

  /** Fails everything that is under way, and forgets every disk. */
  public void powerOff() {
    queues.values().forEach(BlockQueue::clear);
    queues.clear();
    ImmutableList.copyOf(operations).forEach(operation -> operation.fail(RemotePort.POWER_LOST));
  }

  BlockQueue queueOf(Path path) {
    return queues.computeIfAbsent(path, key -> new BlockQueue(site, key, queueDepth));
  }

  /** Returns whether the operation was still under way. */
  boolean end(BlockOperation operation) {
    return operations.remove(operation);
  }

  boolean isUnderWay(BlockOperation operation) {
    return operations.contains(operation);
  }

  private void start(BlockOperation operation) {
    operations.add(operation);
    operation.enqueue();
  }
}
