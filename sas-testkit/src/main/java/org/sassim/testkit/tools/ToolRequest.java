package org.sassim.testkit.tools;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;

/** What the preload library sends: its {@code struct request}, the CDB and the data out. */
final class ToolRequest {
  /** In the order of their codes, which begin at 1. */
  enum Kind {
    SCSI,
    SMP,
    RESET
  }

  static final int HEADER_LENGTH = 32;

  private static final int MAX_CDB = 268;
  private static final int MAX_DATA = 16 << 20;

  final long inode;
  final Kind kind;
  final byte[] cdb;
  final byte[] dataOut;
  final int dataInLength;

  /** Zero leaves the choice to the initiator. */
  final Duration timeout;

  /** The argument of SG_SCSI_RESET. */
  final int reset;

  /** Reads a header, and leaves the CDB and the data out to be filled. */
  ToolRequest(ByteBuffer header) throws ProtocolException {
    header.order(ByteOrder.nativeOrder());
    inode = header.getLong();
    kind = Kind.values()[within(header.getInt(), 1, Kind.values().length, "kind") - 1];
    cdb = new byte[within(header.getInt(), kind == Kind.SCSI ? 1 : 0, MAX_CDB, "CDB length")];
    dataOut = new byte[within(header.getInt(), 0, MAX_DATA, "length of data out")];
    dataInLength = within(header.getInt(), 0, MAX_DATA, "length of data in");
    timeout = Duration.ofMillis(Integer.toUnsignedLong(header.getInt()));
    reset = header.getInt();
  }

  private static int within(int value, int min, int max, String name) throws ProtocolException {
    if (value < min || value > max) {
      throw new ProtocolException(
          "a request's "
              + name
              + " must be from "
              + min
              + " to "
              + max
              + ", but is "
              + Integer.toUnsignedString(value));
    }
    return value;
  }
}
