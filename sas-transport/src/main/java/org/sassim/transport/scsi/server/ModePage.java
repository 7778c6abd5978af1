package org.sassim.transport.scsi.server;

import org.sassim.transport.scsi.layout.PageFormat;

/** One mode page or subpage. Its bytes include its header. */
public interface ModePage {
  /** What {@link #firstRefusedBit} returns for a page that may be written. */
  int ACCEPTED = -1;

  /** The PC field of MODE SENSE, in the order of its codes. */
  enum Values {
    CURRENT,
    CHANGEABLE,
    DEFAULT,
    SAVED
  }

  PageFormat format();

  /** The page, which the caller must not change. */
  byte[] read(Values values);

  /** Where a page of the right length asks for what cannot be done, as a bit in wire order. */
  default int firstRefusedBit(byte[] page) {
    byte[] current = read(Values.CURRENT);
    byte[] changeable = read(Values.CHANGEABLE);
    for (int at = format().length().end(); at < page.length; at++) {
      int changed = (page[at] ^ current[at]) & ~changeable[at] & 0xFF;
      if (changed != 0) {
        return at * Byte.SIZE + Integer.numberOfLeadingZeros(changed << (Integer.SIZE - Byte.SIZE));
      }
    }
    return ACCEPTED;
  }

  /** Takes over an accepted page, and returns whether a value changed. */
  boolean write(byte[] page);

  /** Keeps the current values through resets and loss of power, if the page can. */
  default void save() {}

  /** Returns to the saved values. */
  default void restore() {}
}
