package org.sassim.domain.medium;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The blocks of one disk or logical unit. They outlive its power. */
public final class Medium {
  /** What {@link #firstBadBlock} returns for a range that can be read. */
  public static final long NO_BLOCK = -1;

  private final MediumSettings settings;
  private final SparseStore store;
  private final NavigableSet<Long> badBlocks = new TreeSet<>();
  private final MediaWork work = new MediaWork();
  private long extraLatency;

  /** What the media hold of the blocks whose newest content is only in a write cache. */
  private @Nullable NavigableMap<Long, OldBlock> beneathCache;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared or shared.
  private record OldBlock(byte[] data, boolean isBad) {}

  /** A medium of zeros. It refuses settings that contradict each other. */
  public Medium(MediumSettings settings) {
    checkArgument(
        settings.blocks() > 0,
        "a capacity of %s bytes holds no block of %s bytes",
        settings.capacity(),
        settings.blockSize());
    this.settings = settings;
    this.store = new SparseStore(settings.blocks() * settings.blockSize());
    settings.badBlocks().forEach(this::damage);
  }

  public MediumSettings settings() {
    return settings;
  }

  public MediaWork work() {
    return work;
  }

  public long blocks() {
    return settings.blocks();
  }

  public int blockSize() {
    return settings.blockSize();
  }

  /** The ticks that an access takes now. */
  public long latency() {
    return settings.latency() + extraLatency;
  }

  public void setExtraLatency(long ticks) {
    extraLatency = ticks;
  }

  /** Whether a range lies on the medium. An address of 2^63 or more is negative here. */
  public boolean holds(long block, long count) {
    return block >= 0 && block < blocks() && count <= blocks() - block;
  }

  /** Copies bytes out, starting {@code offset} bytes after the start of a block. */
  public void read(long block, long offset, byte[] into, int at, int length) {
    store.read(block * blockSize() + offset, into, at, length);
  }

  /** Writes whole blocks. A bad one among them is mended, as a disk does by reassigning it. */
  public void write(long block, byte[] from, int at, int count) {
    overwrite(block, from, at, count);
    commit(block, count);
  }

  /** Like {@link #write}, but {@link #loseVolatile} undoes it until the blocks are committed. */
  void writeVolatile(long block, byte[] from, int count) {
    if (beneathCache == null) {
      beneathCache = new TreeMap<>();
    }
    for (long each = block; each < block + count; each++) {
      beneathCache.computeIfAbsent(each, this::oldBlock);
    }
    overwrite(block, from, 0, count);
  }

  void commit(long block, long count) {
    if (beneathCache != null) {
      beneathCache.subMap(block, block + count).clear();
    }
  }

  void loseVolatile() {
    if (beneathCache != null) {
      beneathCache.forEach(
          (block, old) -> {
            overwrite(block, old.data, 0, 1);
            if (old.isBad) {
              damage(block);
            }
          });
      beneathCache = null;
    }
  }

  private OldBlock oldBlock(long block) {
    byte[] data = new byte[blockSize()];
    read(block, 0, data, 0, data.length);
    return new OldBlock(data, firstBadBlock(block, 1) != NO_BLOCK);
  }

  private void overwrite(long block, byte[] from, int at, int count) {
    store.write(block * blockSize(), from, at, count * blockSize());
    if (!badBlocks.isEmpty()) {
      badBlocks.subSet(block, block + count).clear();
    }
  }

  /** Makes every block zeros. Bad blocks stay bad. */
  public void erase() {
    load(null);
  }

  void load(@Nullable ImageFile image) {
    store.load(image);
    beneathCache = null;
  }

  /** Whether a read may go to a file, and so may fail. */
  public boolean hasImage() {
    return store.hasImage();
  }

  /** Makes a block unreadable until it is written. */
  public void damage(long block) {
    checkArgument(
        holds(block, 1), "it has no block %s; its blocks are 0 to %s", block, blocks() - 1);
    badBlocks.add(block);
  }

  /** Makes a block readable again, with what it held. */
  public void repair(long block) {
    badBlocks.remove(block);
  }

  /** The first block of a range that cannot be read, or {@link #NO_BLOCK}. */
  public long firstBadBlock(long block, long count) {
    Long bad = badBlocks.isEmpty() ? null : badBlocks.ceiling(block);
    return bad != null && bad - block < count ? bad : NO_BLOCK;
  }

  /** The memory that the written data takes. */
  public long allocatedBytes() {
    return store.allocatedBytes();
  }
}
