package org.sassim.domain.sata;

import java.util.stream.Stream;
import org.sassim.link.layout.LowFirstField;
import org.sassim.transport.layout.IdentifyWords;

/**
 * The form that the error logs and the self-test logs share (ATA8-ACS): one page with a ring of
 * entries, and an index that counts from 1 and names the newest.
 */
record RingPage(int firstEntry, int entries, LowFirstField index) {
  private static final int VERSION = 1;

  /**
   * A page without its checksum.
   *
   * @param total how many entries there have ever been
   * @param newestFirst the last of them
   */
  byte[] of(long total, Stream<byte[]> newestFirst) {
    byte[] page = new byte[IdentifyWords.BYTES];
    page[0] = VERSION;
    index.set(page, total == 0 ? 0 : (total - 1) % entries + 1);
    long number = total;
    for (byte[] entry : newestFirst.limit(entries).toList()) {
      number--;
      System.arraycopy(
          entry, 0, page, firstEntry + (int) (number % entries) * entry.length, entry.length);
    }
    return page;
  }
}
