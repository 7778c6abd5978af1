package org.sassim.transport.scsi.layout;

import com.google.common.collect.ImmutableList;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDBs of WRITE SAME (SBC-3). Their ranges are in {@link BlockCdb}. */
public final class WriteSame {
  private static final Layout OPTIONS = new Layout("the options of WRITE SAME", 2);

  /** What asks for anything but copies of the write data, which no device here offers. */
  public static final ImmutableList<Flag> VARIANTS =
      ImmutableList.of(
          OPTIONS.bit("ANCHOR", 1, 4),
          OPTIONS.bit("UNMAP", 1, 3),
          OPTIONS.bit("PBDATA", 1, 2),
          OPTIONS.bit("LBDATA", 1, 1),
          OPTIONS.bit("NDOB", 1, 0));

  private WriteSame() {}

  static Layout cdb(BlockCdb form, String name) {
    Layout layout = form.range(name);
    layout.add(BlockCdb.PROTECT);
    return layout;
  }
}
