package org.sassim.domain.scsi.mode;

import com.google.common.collect.ImmutableList;
import java.util.OptionalLong;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.scsi.layout.CachingPage;
import org.sassim.transport.scsi.layout.PageFormat;
import org.sassim.transport.scsi.server.ModePage;

/** The mode pages that only a disk has. */
public final class DiskPages {
  private static final long TIMER_UNIT = 100 * Ticks.MILLISECOND;

  /** A disk without a cache has WCE clear, and RCD set. */
  private static final StoredPage.Template CACHING_PAGE =
      new StoredPage.Template(CachingPage.FORMAT, CachingPage.LAYOUT)
          .with(CachingPage.READ_CACHE_DISABLE, true);

  private static final StoredPage.Template WITH_CACHE =
      new StoredPage.Template(
              CachingPage.FORMAT, CachingPage.LAYOUT, CachingPage.WRITE_CACHE_ENABLE)
          .with(CachingPage.WRITE_CACHE_ENABLE, true);

  private static final Layout POWER = new Layout("Power Condition (SPC-4)", 12);
  private static final Flag IDLE = POWER.bit("IDLE", 3, 1);
  private static final Flag STANDBY = POWER.bit("STANDBY", 3, 0);
  private static final Field IDLE_TIMER = POWER.bytes("IDLE CONDITION TIMER", 4, 7);
  private static final Field STANDBY_TIMER = POWER.bytes("STANDBY CONDITION TIMER", 8, 11);
  private static final StoredPage.Template POWER_PAGE =
      new StoredPage.Template(
          new PageFormat(0x1A, 0), POWER, IDLE, STANDBY, IDLE_TIMER, STANDBY_TIMER);

  private final StoredPage caching;
  private final StoredPage power = new StoredPage(POWER_PAGE);

  public DiskPages(boolean hasWriteCache) {
    caching = new StoredPage(hasWriteCache ? WITH_CACHE : CACHING_PAGE);
  }

  /** The WCE bit. */
  public boolean cachesWrites() {
    return caching.get(CachingPage.WRITE_CACHE_ENABLE);
  }

  public ImmutableList<ModePage> all() {
    return ImmutableList.of(caching, power);
  }

  /** Whether either timer of the Power Condition page is enabled. */
  public boolean hasTimers() {
    return power.get(IDLE) || power.get(STANDBY);
  }

  /** The time without media access after which the unit becomes idle, if it does. */
  public OptionalLong idleTicks() {
    return timer(IDLE, IDLE_TIMER);
  }

  /** The same for standby. */
  public OptionalLong standbyTicks() {
    return timer(STANDBY, STANDBY_TIMER);
  }

  private OptionalLong timer(Flag enabled, Field time) {
    return power.get(enabled)
        ? OptionalLong.of(power.getLong(time) * TIMER_UNIT)
        : OptionalLong.empty();
  }
}
