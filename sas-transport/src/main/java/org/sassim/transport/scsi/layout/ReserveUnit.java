package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** The CDBs of RESERVE and RELEASE, in both sizes (SPC-2). */
public final class ReserveUnit {
  private static final Layout OPTIONS = new Layout("the options of RESERVE and RELEASE", 2);

  /** The bits that ask for an extent or for a third party, which no device here reserves. */
  public static final Field VARIANT = OPTIONS.bits("3RDPTY, LONGID AND EXTENT", 1, 4, 0);

  private ReserveUnit() {}
}
