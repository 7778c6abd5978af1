package org.sassim.domain.medium;

import static java.util.Objects.requireNonNull;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.Media;
import org.sassim.phy.kernel.Site;

/**
 * What lies between a disk's commands and its {@link Medium}: the time that the media take, and the
 * write cache. A disk without either calls back at once.
 */
public final class BackEnd {
  private final @Nullable MediaQueue queue;
  private final @Nullable WriteCache cache;

  public BackEnd(Site site, Medium medium) {
    MediumSettings settings = medium.settings();
    Timing timing = timingOf(settings);
    this.queue = timing == null ? null : new MediaQueue(site, timing, medium.work());
    this.cache =
        settings.hasWriteCache() ? new WriteCache(site, this, medium, settings.writeCache()) : null;
  }

  /**
   * Calls back when the media have passed over the blocks. It moves no data.
   *
   * @param isAborted once this holds, the extent leaves the queue and nothing is called
   */
  public void access(Extent extent, BooleanSupplier isAborted, Runnable then) {
    if (queue == null) {
      then.run();
    } else {
      queue.add(extent, isAborted, then);
    }
  }

  /** Writes whole blocks into the cache, which the disk must have, and calls back when they fit. */
  public void writeToCache(long block, byte[] data, int blocks, Runnable then) {
    requireNonNull(cache).write(new Extent(block, blocks, true), data, then);
  }

  /** Calls back when all that the cache holds now is on the media. */
  public void flush(Runnable then) {
    if (cache == null) {
      then.run();
    } else {
      cache.flush(then);
    }
  }

  public void powerOff() {
    if (queue != null) {
      queue.clear();
    }
    if (cache != null) {
      cache.lose();
    }
  }

  private static @Nullable Timing timingOf(MediumSettings settings) {
    if (settings.media() instanceof Media.Platters platters) {
      return new PlatterTiming(platters, settings.blocks(), settings.blockSize());
    }
    if (settings.media() instanceof Media.Flash flash) {
      return new FlashTiming(flash, settings.blockSize());
    }
    return settings.sweepTime() == 0
        ? null
        : new SweepTiming(settings.sweepTime(), settings.blocks());
  }
}
