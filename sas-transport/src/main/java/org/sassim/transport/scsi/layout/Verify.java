package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** The CDBs of VERIFY and of WRITE AND VERIFY (SBC-3). Their ranges are in {@link BlockCdb}. */
public final class Verify {
  private static final Layout OPTIONS = new Layout("the options of VERIFY", 2);
  public static final Field BYTE_CHECK = OPTIONS.bits("BYTCHK", 1, 2, 1);

  /** The BYTCHK that compares the medium with the write data. With zero it is only read. */
  public static final int COMPARE = 1;

  private Verify() {}

  static Layout cdb(BlockCdb form, String name) {
    Layout layout = form.range(name).including(OPTIONS);
    layout.add(BlockCdb.PROTECT);
    layout.add(BlockCdb.DISABLE_PAGE_OUT);
    return layout;
  }
}
