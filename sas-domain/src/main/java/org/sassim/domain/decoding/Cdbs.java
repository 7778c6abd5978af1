package org.sassim.domain.decoding;

import com.google.common.collect.ImmutableMap;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.sassim.link.layout.Formats;

/** The SCSI commands that disks and enclosures meet, by name (SPC-4, SBC-3, SAT-2). */
final class Cdbs {
  private static final ImmutableMap<Integer, String> NAMES =
      ImmutableMap.<Integer, String>builder()
          .put(0x00, "TEST UNIT READY")
          .put(0x03, "REQUEST SENSE")
          .put(0x04, "FORMAT UNIT")
          .put(0x08, "READ (6)")
          .put(0x0A, "WRITE (6)")
          .put(0x12, "INQUIRY")
          .put(0x15, "MODE SELECT (6)")
          .put(0x1A, "MODE SENSE (6)")
          .put(0x1B, "START STOP UNIT")
          .put(0x1C, "RECEIVE DIAGNOSTIC RESULTS")
          .put(0x1D, "SEND DIAGNOSTIC")
          .put(0x25, "READ CAPACITY (10)")
          .put(0x28, "READ (10)")
          .put(0x2A, "WRITE (10)")
          .put(0x2F, "VERIFY (10)")
          .put(0x35, "SYNCHRONIZE CACHE (10)")
          .put(0x3B, "WRITE BUFFER")
          .put(0x3C, "READ BUFFER")
          .put(0x4C, "LOG SELECT")
          .put(0x4D, "LOG SENSE")
          .put(0x55, "MODE SELECT (10)")
          .put(0x5A, "MODE SENSE (10)")
          .put(0x5E, "PERSISTENT RESERVE IN")
          .put(0x5F, "PERSISTENT RESERVE OUT")
          .put(0x85, "ATA PASS-THROUGH (16)")
          .put(0x88, "READ (16)")
          .put(0x8A, "WRITE (16)")
          .put(0x8F, "VERIFY (16)")
          .put(0x91, "SYNCHRONIZE CACHE (16)")
          .put(0x9E, "SERVICE ACTION IN (16)")
          .put(0xA0, "REPORT LUNS")
          .put(0xA1, "ATA PASS-THROUGH (12)")
          .put(0xA3, "MAINTENANCE IN")
          .put(0xA8, "READ (12)")
          .put(0xAA, "WRITE (12)")
          .buildOrThrow();

  private Cdbs() {}

  /** The name of an operation code, or else the code. */
  static String nameOf(int code) {
    return Formats.names(NAMES).apply(code);
  }

  /** Such as {@code READ (10) of 8 blocks at 64}, for the first 16 bytes of a known CDB. */
  static Optional<String> describe(byte[] cdb) {
    ByteBuffer bytes = ByteBuffer.wrap(cdb);
    int code = cdb[0] & 0xFF;
    String extent =
        switch (code) {
          case 0x28, 0x2A -> extent(bytes.getChar(7), Integer.toUnsignedLong(bytes.getInt(2)));
          case 0x88, 0x8A -> extent(bytes.getInt(10), bytes.getLong(2));
          default -> "";
        };
    return Optional.ofNullable(NAMES.get(code)).map(name -> name + extent);
  }

  static String extent(int blocks, long address) {
    return " of "
        + Integer.toUnsignedString(blocks)
        + (blocks == 1 ? " block at " : " blocks at ")
        + Long.toUnsignedString(address);
  }
}
