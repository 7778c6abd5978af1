package org.sassim.testkit.load;

import static com.google.common.base.Preconditions.checkArgument;

import org.sassim.domain.Disk;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.transport.scsi.ReadCapacityData;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.SenseKey;

/** The blocks of one target that a job uses, as places of one command each. */
record Region(long firstBlock, long places, int blocksPerCommand, int blockSize) {
  /** Refuses a job that does not fit the target. */
  static Region of(Job job, Initiator host, Target target) {
    if (deviceOf(target) instanceof Disk disk) {
      return of(job, target, disk.blocks(), disk.blockSize());
    }
    ReadCapacityData capacity = ask(host, target, ScsiRequest.readCapacity10());
    if (capacity.needsLongForm()) {
      capacity = ask(host, target, ScsiRequest.readCapacity16());
    }
    return of(job, target, capacity.blocks(), capacity.blockSize());
  }

  /** The disk of a port, or else the target itself. */
  static Target deviceOf(Target target) {
    return target instanceof SasDisk.Port port ? port.disk() : target;
  }

  long blockAt(long place) {
    return firstBlock + place * blocksPerCommand;
  }

  private static Region of(Job job, Target target, long blocks, int blockSize) {
    checkArgument(blockSize >= Long.BYTES, "%s reports blocks of %s bytes", target, blockSize);
    checkWholeBlocks("a command of", job.bytes, target, blockSize);
    checkWholeBlocks("a region from", job.firstByte, target, blockSize);
    long first = job.firstByte / blockSize;
    long wanted = job.reach() / blockSize;
    if (job.regionBytes != null) {
      checkWholeBlocks("a region of", job.regionBytes, target, blockSize);
      checkArgument(
          wanted <= blocks - first,
          "a region of %s bytes from byte %s goes beyond %s, which has %s blocks of %s bytes",
          job.regionBytes,
          job.firstByte,
          target,
          blocks,
          blockSize);
    }
    long used = Math.min(wanted, blocks - first);
    int perCommand = job.bytes / blockSize;
    checkArgument(
        used >= perCommand,
        "a command of %s bytes does not fit into the %s bytes that the load has on %s",
        job.bytes,
        used * blockSize,
        target);
    return new Region(first, used / perCommand, perCommand, blockSize);
  }

  private static void checkWholeBlocks(String what, long bytes, Target target, int blockSize) {
    checkArgument(
        bytes % blockSize == 0,
        "%s %s bytes is not whole blocks of %s, which have %s bytes; take a multiple, such as %s",
        what,
        bytes,
        target,
        blockSize,
        Math.max(1, Math.round((double) bytes / blockSize)) * blockSize);
  }

  private static ReadCapacityData ask(Initiator host, Target target, ScsiRequest readCapacity) {
    String refusal = "%s is no disk that %s can load: ".formatted(target, host);
    try {
      ScsiResult result = host.scsi(target, readCapacity).await();
      for (int tries = 0; tries < 10 && result.sense().key() == SenseKey.UNIT_ATTENTION; tries++) {
        result = host.scsi(target, readCapacity).await();
      }
      checkArgument(result.isGood(), "%sREAD CAPACITY ended with %s", refusal, result);
      return ReadCapacityData.of(result.data());
    } catch (OperationFailedException cause) {
      throw new IllegalArgumentException(refusal + cause.getMessage(), cause);
    }
  }
}
