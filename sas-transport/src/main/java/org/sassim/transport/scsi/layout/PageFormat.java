package org.sassim.transport.scsi.layout;

import java.util.Set;
import org.sassim.link.Protocol;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The codes and the header of a mode page (SPC-4). A subpage code of zero means a plain page. */
public record PageFormat(int code, int subpage) {

  /** The PROTOCOL IDENTIFIER of SAS, here and in log, diagnostic and VPD pages. */
  public static final int SAS = 6;

  private static final Layout PAGE = new Layout("mode page", 2);
  private static final Flag SAVEABLE = PAGE.bit("PS", 0, 7);
  private static final Flag SUBPAGE_FORMAT = PAGE.bit("SPF", 0, 6);
  public static final Field PAGE_CODE = PAGE.bits("PAGE CODE", 0, 5, 0);
  private static final Field PAGE_LENGTH = PAGE.oneByte("PAGE LENGTH", 1);

  private static final Layout SUBPAGE = new Layout("mode subpage", 4);
  private static final Field SUBPAGE_CODE = SUBPAGE.oneByte("SUBPAGE CODE", 1);
  private static final Field SUBPAGE_LENGTH = SUBPAGE.bytes("PAGE LENGTH", 2, 3);

  /** The size of the page that starts at {@code base}; more than is left if it is cut short. */
  public static int sizeAt(byte[] list, int base) {
    Field length = SUBPAGE_FORMAT.get(list, base) ? SUBPAGE_LENGTH : PAGE_LENGTH;
    return length.end() + (base + length.end() > list.length ? 0 : length.get(list, base));
  }

  /** Whether a whole page has these codes. */
  public boolean matches(byte[] page) {
    return PAGE_CODE.get(page) == code
        && (subpage == 0
            ? !SUBPAGE_FORMAT.get(page)
            : SUBPAGE_FORMAT.get(page) && SUBPAGE_CODE.get(page) == subpage);
  }

  /** The PAGE LENGTH field, with which the header ends. */
  public Field length() {
    return subpage == 0 ? PAGE_LENGTH : SUBPAGE_LENGTH;
  }

  /** A page of zeros with its header. */
  public byte[] allocate(int size, boolean saveable) {
    byte[] page = new byte[size];
    SAVEABLE.set(page, saveable);
    SUBPAGE_FORMAT.set(page, subpage != 0);
    PAGE_CODE.set(page, code);
    if (subpage != 0) {
      SUBPAGE_CODE.set(page, subpage);
    }
    length().set(page, size - length().end());
    return page;
  }

  /** The three bits of a port's protocols, with SSP on top and SMP at the bottom. */
  public static int bitsOf(Set<Protocol> protocols) {
    return (protocols.contains(Protocol.SSP) ? 4 : 0)
        | (protocols.contains(Protocol.STP) ? 2 : 0)
        | (protocols.contains(Protocol.SMP) ? 1 : 0);
  }
}
