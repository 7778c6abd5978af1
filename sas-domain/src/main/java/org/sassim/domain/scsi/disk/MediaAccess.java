package org.sassim.domain.scsi.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.UnitPages;
import org.sassim.domain.scsi.target.FrameSource;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.server.Senses;

/**
 * READ, WRITE and SYNCHRONIZE CACHE. They run side by side, except that one waits for earlier ones
 * with which it shares a block that either writes: the restricted reordering of SPC-4.
 */
final class MediaAccess {
  /** The most that one Receive Data-Out asks for. The medium takes only what arrived whole. */
  private static final int WRITE_BUFFER_BYTES = 256 * 1024;

  enum Kind {
    READ,
    WRITE,
    SYNCHRONIZE
  }

  private record Access(ScsiTask task, Kind kind, long block, long blocks) {
    boolean conflictsWith(Access other) {
      return (kind == Kind.WRITE || other.kind == Kind.WRITE)
          && block < other.block + other.blocks
          && other.block < block + blocks;
    }
  }

  private final Medium medium;
  private final UnitPages pages;
  private final List<Access> accesses = new ArrayList<>();

  MediaAccess(Medium medium, UnitPages pages) {
    this.medium = medium;
    this.pages = pages;
  }

  boolean isInUse() {
    accesses.removeIf(access -> access.task.hasEnded());
    return !accesses.isEmpty();
  }

  void execute(ScsiTask task, Kind kind) {
    byte[] cdb = task.cdb();
    BlockCdb format = BlockCdb.of(cdb);
    long block = format.address().getLong(cdb);
    long blocks = format.blocks(cdb);
    if (BlockCdb.PROTECT.get(cdb) != 0) {
      task.fail(Senses.inCdb(BlockCdb.PROTECT));
    } else if (!medium.holds(block, blocks)) {
      task.fail(Senses.illegalRequest(AdditionalSense.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE));
    } else if (kind == Kind.SYNCHRONIZE) {
      admit(new Access(task, kind, block, blocks == 0 ? medium.blocks() - block : blocks));
    } else if (blocks * medium.blockSize() > Integer.MAX_VALUE) {
      task.fail(Senses.inCdb(format.length()));
    } else if (kind == Kind.WRITE && pages.writeProtected()) {
      task.fail(
          Sense.of(SenseKey.DATA_PROTECT, AdditionalSense.LOGICAL_UNIT_SOFTWARE_WRITE_PROTECTED));
    } else if (blocks == 0) {
      task.complete();
    } else {
      admit(new Access(task, kind, block, blocks));
    }
  }

  private void admit(Access access) {
    accesses.removeIf(earlier -> earlier.task.hasEnded());
    accesses.add(access);
    awaitTurn(access);
  }

  private void awaitTurn(Access access) {
    if (access.task.hasEnded()) {
      return;
    }
    // Waiting for the latest one first wakes a long queue for one block only one at a time.
    for (int i = accesses.lastIndexOf(access) - 1; i >= 0; i--) {
      Access earlier = accesses.get(i);
      if (earlier.conflictsWith(access) && !earlier.task.hasEnded()) {
        earlier.task.ended().onSuccess(ended -> awaitTurn(access));
        return;
      }
    }
    long latency = medium.latency();
    if (latency == 0 || access.kind == Kind.SYNCHRONIZE) {
      transfer(access);
    } else {
      access.task.delay(Ticks.toDuration(latency)).onSuccess(passed -> transfer(access));
    }
  }

  private void transfer(Access access) {
    switch (access.kind) {
      case READ -> read(access.task, access.block, access.blocks);
      case WRITE -> write(access.task, access.block, access.blocks);
      case SYNCHRONIZE -> access.task.complete();
    }
  }

  /** Sends the blocks up to the first bad one, each frame straight from the medium if it can. */
  private void read(ScsiTask task, long block, long blocks) {
    long bad = medium.firstBadBlock(block, blocks);
    long readable = bad == Medium.NO_BLOCK ? blocks : bad - block;
    ScsiTask.DataSource ahead =
        (offset, into, at, length) -> medium.read(block, offset, into, at, length);
    // Reading an image file can fail, which must not happen inside the transport layer.
    ScsiTask.DataSource source = medium.hasImage() ? ahead : (FrameSource) ahead::copy;
    task.sendData((int) readable * medium.blockSize(), source)
        .onSuccess(
            sent -> {
              if (bad == Medium.NO_BLOCK) {
                task.complete();
              } else {
                task.fail(unreadable(bad));
              }
            });
  }

  private void write(ScsiTask task, long block, long blocks) {
    int now = (int) Math.min(blocks, WRITE_BUFFER_BYTES / medium.blockSize());
    int bytes = now * medium.blockSize();
    TaskServices.receiveData(task, bytes, /* isLast= */ now == blocks)
        .onSuccess(
            data -> {
              if (task.hasEnded()) {
                return;
              }
              medium.write(block, data, 0, now);
              if (now == blocks) {
                task.complete();
              } else {
                write(task, block + now, blocks - now);
              }
            });
  }

  private Sense unreadable(long block) {
    Sense sense = Sense.of(SenseKey.MEDIUM_ERROR, AdditionalSense.UNRECOVERED_READ_ERROR);
    return pages.descriptorSense()
        ? Senses.asDescriptors(sense, OptionalLong.of(block))
        : sense.withInformation(block);
  }
}
