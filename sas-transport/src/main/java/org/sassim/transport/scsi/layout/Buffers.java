package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** The CDBs of READ BUFFER and WRITE BUFFER, and the descriptors of buffers (SPC-4). */
public final class Buffers {
  private static final Layout SHARED = new Layout("buffer command", 6);
  public static final Field MODE = SHARED.bits("MODE", 1, 4, 0);
  public static final Field BUFFER = SHARED.oneByte("BUFFER ID", 2);
  public static final Field OFFSET = SHARED.bytes("BUFFER OFFSET", 3, 5);

  // Values of MODE. Descriptors can only be read.
  public static final int DATA = 0x02;
  public static final int DESCRIPTOR = 0x03;
  public static final int ECHO = 0x0A;
  public static final int ECHO_DESCRIPTOR = 0x0B;

  static final Layout READ_CDB = new Layout("READ BUFFER", 10).including(SHARED);
  public static final Field ALLOCATION = READ_CDB.bytes(Cdb.ALLOCATION_LENGTH, 6, 8);

  static final Layout WRITE_CDB = new Layout("WRITE BUFFER", 10).including(SHARED);
  public static final Field LIST_LENGTH = WRITE_CDB.bytes(Cdb.PARAMETER_LIST_LENGTH, 6, 8);

  /** Its OFFSET BOUNDARY stays zero, which allows any offset. */
  private static final Layout OF_DATA = new Layout("READ BUFFER descriptor", 4);

  private static final Field CAPACITY = OF_DATA.bytes("BUFFER CAPACITY", 1, 3);

  private static final Layout OF_ECHO = new Layout("echo buffer descriptor", 4);
  private static final Flag TELLS_OF_OVERWRITE = OF_ECHO.bit("EBOS", 0, 0);
  private static final Field ECHO_CAPACITY =
      OF_ECHO.span("BUFFER CAPACITY", 2, 4, 3, 0, Formats.decimal());

  private Buffers() {}

  public static byte[] descriptor(int capacity) {
    byte[] descriptor = OF_DATA.allocate();
    CAPACITY.set(descriptor, capacity);
    return descriptor;
  }

  /** Of an echo buffer that never gives one I_T nexus the data of another. */
  public static byte[] echoDescriptor(int capacity) {
    byte[] descriptor = OF_ECHO.allocate();
    TELLS_OF_OVERWRITE.set(descriptor, true);
    ECHO_CAPACITY.set(descriptor, capacity);
    return descriptor;
  }
}
