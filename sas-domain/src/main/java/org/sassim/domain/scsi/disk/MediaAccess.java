package org.sassim.domain.scsi.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.sassim.domain.medium.BackEnd;
import org.sassim.domain.medium.Extent;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.DiskPages;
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

    boolean forcesUnitAccess() {
      byte[] cdb = task.cdb();
      return BlockCdb.of(cdb).forcesUnitAccess(cdb);
    }
  }

  private final Medium medium;
  private final UnitPages pages;
  private final DiskPages diskPages;
  private final BackEnd backEnd;
  private final List<Access> accesses = new ArrayList<>();

  MediaAccess(Medium medium, BackEnd backEnd, UnitPages pages, DiskPages diskPages) {
    this.backEnd = backEnd;
    this.diskPages = diskPages;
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
    ScsiTask task = access.task;
    switch (access.kind) {
      case READ -> {
        Runnable send = () -> read(task, access.block, access.blocks);
        if (medium.settings().hasWriteCache() && access.forcesUnitAccess()) {
          backEnd.flush(() -> onMedia(access, send));
        } else {
          onMedia(access, send);
        }
      }
      case WRITE -> write(access, 0, diskPages.cachesWrites() && !access.forcesUnitAccess());
      case SYNCHRONIZE -> {
        if (BlockCdb.IMMEDIATE.get(task.cdb())) {
          backEnd.flush(() -> {});
          task.complete();
        } else {
          backEnd.flush(task::complete);
        }
      }
    }
  }

  private void onMedia(Access access, Runnable then) {
    Extent extent = new Extent(access.block, access.blocks, access.kind == Kind.WRITE);
    backEnd.access(extent, access.task::hasEnded, then);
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

  private void write(Access access, long written, boolean isCached) {
    ScsiTask task = access.task;
    int now = (int) Math.min(access.blocks - written, WRITE_BUFFER_BYTES / medium.blockSize());
    boolean isLast = written + now == access.blocks;
    Runnable goOn = isLast ? task::complete : () -> write(access, written + now, isCached);
    TaskServices.receiveData(task, now * medium.blockSize(), isLast)
        .onSuccess(
            data -> {
              if (task.hasEnded()) {
                return;
              }
              if (isCached) {
                backEnd.writeToCache(access.block + written, data, now, goOn);
                return;
              }
              medium.write(access.block + written, data, 0, now);
              if (isLast) {
                onMedia(access, goOn);
              } else {
                goOn.run();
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
