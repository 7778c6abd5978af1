package org.sassim.domain.sata;

import java.util.Arrays;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.LowFirstField;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.stp.FisError;

/** Log 11h, the phy event counters of Serial ATA. They count from power on. */
final class PhyEventLog {
  /** The counters, each with its identifier. */
  enum Counter {
    FAILED_COMMANDS(0x01),
    DATA_ERRORS(0x02),
    DATA_ERRORS_TO_HOST(0x03),
    DATA_ERRORS_TO_DEVICE(0x04),
    OTHER_ERRORS(0x05),
    OTHER_ERRORS_TO_HOST(0x06),
    OTHER_ERRORS_TO_DEVICE(0x07),
    LINK_LOSSES(0x09),
    SIGNATURES(0x0A),
    CRC_ERRORS_TO_DEVICE(0x0B),
    MALFORMED_TO_DEVICE(0x0D);

    private final int identifier;

    Counter(int identifier) {
      this.identifier = identifier;
    }
  }

  private static final int HEADER_BYTES = 4;
  private static final Layout ENTRY = new Layout("phy event counter", 6);
  private static final LowFirstField IDENTIFIER = ENTRY.lowFirst("IDENTIFIER", 0, 1);
  private static final LowFirstField VALUE = ENTRY.lowFirst("VALUE", 2, 5);

  /** Bits 14 to 12 of an identifier give the size of its value in words. */
  private static final int TWO_WORDS = 0x2000;

  private final int[] counts = new int[Counter.values().length];

  @SuppressWarnings("EnumOrdinal")
  void count(Counter counter) {
    counts[counter.ordinal()]++;
  }

  void count(FisError error) {
    count(error.isData() ? Counter.DATA_ERRORS : Counter.OTHER_ERRORS);
    if (error.isToHost()) {
      count(error.isData() ? Counter.DATA_ERRORS_TO_HOST : Counter.OTHER_ERRORS_TO_HOST);
    } else {
      count(error.isData() ? Counter.DATA_ERRORS_TO_DEVICE : Counter.OTHER_ERRORS_TO_DEVICE);
      count(error.isDamaged() ? Counter.CRC_ERRORS_TO_DEVICE : Counter.MALFORMED_TO_DEVICE);
    }
  }

  void clear() {
    Arrays.fill(counts, 0);
  }

  byte[] page() {
    byte[] page = new byte[IdentifyWords.BYTES];
    for (int index = 0; index < counts.length; index++) {
      byte[] entry = ENTRY.allocate();
      IDENTIFIER.set(entry, TWO_WORDS | Counter.values()[index].identifier);
      VALUE.set(entry, counts[index]);
      System.arraycopy(entry, 0, page, HEADER_BYTES + index * entry.length, entry.length);
    }
    IdentifyWords.setChecksum(page);
    return page;
  }
}
