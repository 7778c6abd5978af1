package org.sassim.domain.scsi.disk;

import java.util.OptionalLong;
import java.util.function.Consumer;
import org.sassim.domain.medium.Extent;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.health.ErrorCounters;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.server.Senses;

/**
 * One command's use of a range of blocks.
 *
 * @param work what the command does when its turn has come
 */
record RangeAccess(
    DiskServer disk,
    ScsiTask task,
    Kind kind,
    long block,
    long blocks,
    Consumer<RangeAccess> work) {
  /** The most that one Receive Data-Out asks for. The medium takes only what arrived whole. */
  private static final int PIECE_BYTES = 256 * 1024;

  enum Kind {
    READ,
    WRITE,
    /** SYNCHRONIZE CACHE and PRE-FETCH, in which a length of zero means the rest of the medium. */
    CACHE
  }

  boolean conflictsWith(RangeAccess other) {
    return (kind == Kind.WRITE || other.kind == Kind.WRITE)
        && block < other.block + other.blocks
        && other.block < block + blocks;
  }

  Medium medium() {
    return disk.blocks();
  }

  /** How many blocks to take at once, when so many are done. */
  int nextPiece(long done) {
    return (int) Math.min(blocks - done, PIECE_BYTES / medium().blockSize());
  }

  boolean forcesUnitAccess() {
    byte[] cdb = task.cdb();
    return BlockCdb.of(cdb).forcesUnitAccess(cdb);
  }

  /** Calls back when the media have read the range, unless the command ends first. */
  void afterReading(Runnable then) {
    disk.backEnd().access(new Extent(block, blocks, false), task::hasEnded, then);
  }

  /** The same for writing. */
  void afterWriting(Runnable then) {
    disk.backEnd().access(new Extent(block, blocks, true), task::hasEnded, then);
  }

  /** Ends the command with sense data whose INFORMATION field has a block or an offset. */
  void fail(SenseKey key, AdditionalSense additional, long information) {
    Sense sense = Sense.of(key, additional);
    task.fail(
        disk.unit().pages().descriptorSense()
            ? Senses.asDescriptors(sense, OptionalLong.of(information))
            : sense.withInformation(information));
  }

  /** Ends a command that has read up to a bad block, or to its end if there is none. */
  void endRead(ErrorCounters counters, long bad) {
    counters.processed((bad == Medium.NO_BLOCK ? blocks : bad - block) * medium().blockSize());
    if (bad == Medium.NO_BLOCK) {
      task.complete();
    } else {
      counters.failed();
      fail(SenseKey.MEDIUM_ERROR, AdditionalSense.UNRECOVERED_READ_ERROR, bad);
    }
  }
}
