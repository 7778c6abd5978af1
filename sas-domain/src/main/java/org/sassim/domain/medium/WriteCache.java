package org.sassim.domain.medium;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;

/**
 * A volatile write cache. It holds writes until it is half full, the oldest is a second old, or a
 * host asks for a flush, and then writes all of them back.
 *
 * <p>The data goes into the {@link Medium} at once, which keeps what lay there before until the
 * write-back. So reads need not look here.
 */
final class WriteCache {
  private static final long LONGEST_HOLD = Ticks.SECOND;

  /**
   * The most writes that it holds. A flush of more scattered ones would outlast a host's timeout.
   */
  private static final int MOST_WRITES = 256;

  /** The write-backs that compete with hosts' reads for the media. */
  private static final int MOST_UNDER_WAY = 16;

  /** An action that waits for the writes that came before it. */
  private record Flush(long writes, Runnable then) {}

  private static final class Write {
    final long number;
    final Extent extent;
    final Runnable acknowledge;
    boolean isWritten;

    Write(long number, Extent extent, Runnable acknowledge) {
      this.number = number;
      this.extent = extent;
      this.acknowledge = acknowledge;
    }
  }

  private final BackEnd backEnd;
  private final Medium medium;
  private final long capacityInBlocks;
  private final Timer heldLongEnough;
  private final Deque<Write> held = new ArrayDeque<>();
  private final List<Write> underWay = new ArrayList<>();
  private final Deque<Write> withoutRoom = new ArrayDeque<>();
  private final Deque<Flush> flushes = new ArrayDeque<>();
  private long blocksTaken;
  private long writes;
  private boolean writesBack;
  private boolean isAdvancing;

  WriteCache(Site site, BackEnd backEnd, Medium medium, long bytes) {
    this.backEnd = backEnd;
    this.medium = medium;
    this.capacityInBlocks = bytes / medium.blockSize();
    this.heldLongEnough = site.timer("its turn to write its cache back", this::writeBack);
  }

  /** Takes whole blocks, and calls back when it has room for them or they are on the media. */
  void write(Extent extent, byte[] data, Runnable then) {
    medium.writeVolatile(extent.block(), data, (int) extent.blocks());
    Write write = new Write(writes++, extent, then);
    held.add(write);
    withoutRoom.add(write);
    blocksTaken += extent.blocks();
    writesBack |= blocksTaken > capacityInBlocks / 2 || held.size() > MOST_WRITES / 2;
    if (!writesBack && !heldLongEnough.isRunning()) {
      // settle() does not wait for this timer, so a host that forgets to flush can lose data.
      heldLongEnough.startHousekeeping(LONGEST_HOLD);
    }
    advance();
  }

  void flush(Runnable then) {
    flushes.add(new Flush(writes, then));
    writeBack();
  }

  void lose() {
    medium.loseVolatile();
    heldLongEnough.stop();
    held.clear();
    underWay.clear();
    withoutRoom.clear();
    flushes.clear();
    blocksTaken = 0;
    writesBack = false;
  }

  private void writeBack() {
    writesBack = true;
    advance();
  }

  /** Media that take no time call back at once, and the outermost call does all the work. */
  private void advance() {
    if (!isAdvancing) {
      isAdvancing = true;
      while (startWriteBack() || acknowledgeWrite() || endFlush()) {}
      isAdvancing = false;
    }
  }

  private boolean startWriteBack() {
    if (!writesBack || underWay.size() >= MOST_UNDER_WAY) {
      return false;
    }
    Write write = held.poll();
    if (write == null) {
      writesBack = false;
      heldLongEnough.stop();
      return false;
    }
    underWay.add(write);
    backEnd.access(write.extent, () -> false, () -> written(write));
    return true;
  }

  private void written(Write write) {
    underWay.remove(write);
    write.isWritten = true;
    blocksTaken -= write.extent.blocks();
    medium.commit(write.extent.block(), write.extent.blocks());
    advance();
  }

  private boolean acknowledgeWrite() {
    Write write = withoutRoom.peek();
    if (write == null || !(write.isWritten || hasRoomFor(write))) {
      return false;
    }
    withoutRoom.remove().acknowledge.run();
    return true;
  }

  /** Whether the cache has room for a write, not counting the writes that came after it. */
  private boolean hasRoomFor(Write write) {
    long blocks = blocksTaken;
    int count = held.size() + underWay.size();
    for (Write later : withoutRoom) {
      if (later.number > write.number && !later.isWritten) {
        blocks -= later.extent.blocks();
        count--;
      }
    }
    return blocks <= capacityInBlocks && count <= MOST_WRITES;
  }

  private boolean endFlush() {
    Write oldest = underWay.isEmpty() ? held.peek() : underWay.get(0);
    Flush flush = flushes.peek();
    if (flush == null || (oldest != null && oldest.number < flush.writes)) {
      return false;
    }
    flushes.remove().then.run();
    return true;
  }
}
