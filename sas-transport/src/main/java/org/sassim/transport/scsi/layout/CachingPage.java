package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The Caching mode page (SBC-3), in which drivers read whether writes need a flush. */
public final class CachingPage {
  public static final PageFormat FORMAT = new PageFormat(0x08, 0);
  public static final Layout LAYOUT = new Layout("Caching (SBC-3)", 20);
  public static final Flag WRITE_CACHE_ENABLE = LAYOUT.bit("WCE", 2, 2);
  public static final Flag READ_CACHE_DISABLE = LAYOUT.bit("RCD", 2, 0);
  public static final Flag DISABLE_READ_AHEAD = LAYOUT.bit("DRA", 12, 5);

  private CachingPage() {}
}
