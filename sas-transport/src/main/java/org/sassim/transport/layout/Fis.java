package org.sassim.transport.layout;

import java.util.Arrays;
import java.util.function.LongFunction;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.LowFirstField;

/** The layouts of the FISes, without their CRC. */
public final class Fis {
  public static final int REGISTER_HOST_TO_DEVICE = 0x27;
  public static final int REGISTER_DEVICE_TO_HOST = 0x34;
  public static final int DMA_ACTIVATE = 0x39;
  public static final int DMA_SETUP = 0x41;
  public static final int DATA = 0x46;
  public static final int PIO_SETUP = 0x5F;
  public static final int SET_DEVICE_BITS = 0xA1;

  public static final int REGISTER_BYTES = 20;
  public static final int HEADER_BYTES = 4;
  public static final int MOST_DATA_BYTES = 8_192;
  public static final int TAGS = 32;

  /** The bit of CONTROL that is set and then cleared for a soft reset. */
  public static final int SOFT_RESET = 0x04;

  /** BSY and DRQ of STATUS, which a Set Device Bits FIS does not have. */
  public static final int BUSY_OR_DATA_REQUEST = 0x88;

  // The bits of STATUS. READY is DRDY, with the bit that once meant "seek complete".
  public static final int BUSY = 0x80;
  public static final int READY = 0x50;
  public static final int DEVICE_FAULT = 0x20;
  public static final int ERR = 0x01;

  private static final LongFunction<String> HEX = Formats.hex(2);

  private static final Layout HEADER = new Layout("FIS", HEADER_BYTES);
  public static final Field TYPE = HEADER.oneByte("FIS TYPE", 0, HEX);

  private static final Layout ADDRESS = new Layout("the address registers", REGISTER_BYTES);
  private static final LowFirstField LOW_LBA = ADDRESS.lowFirst("LBA (23:0)", 4, 6);
  public static final Field DEVICE = ADDRESS.oneByte("DEVICE", 7, HEX);
  private static final LowFirstField HIGH_LBA = ADDRESS.lowFirst("LBA (47:24)", 8, 10);
  public static final LowFirstField COUNT = ADDRESS.lowFirst("COUNT", 12, 13);

  private static final Layout OUTCOME = new Layout("the status registers", HEADER_BYTES);
  public static final Flag INTERRUPT = OUTCOME.bit("I", 1, 6);
  public static final Field STATUS = OUTCOME.oneByte("STATUS", 2, HEX);
  public static final Field ERROR = OUTCOME.oneByte("ERROR", 3, HEX);

  private static final Layout REQUEST =
      fis("Register - Host to Device FIS", REGISTER_BYTES).including(ADDRESS);

  /** A command, and not only the CONTROL field. */
  public static final Flag IS_COMMAND = REQUEST.bit("C", 1, 7);

  public static final Field COMMAND =
      REQUEST.oneByte("COMMAND", 2, code -> AtaCodes.nameOf((int) code));
  public static final Field LOW_FEATURES = REQUEST.oneByte("FEATURES (7:0)", 3, HEX);
  public static final Field HIGH_FEATURES = REQUEST.oneByte("FEATURES (15:8)", 11, HEX);
  public static final Field CONTROL = REQUEST.oneByte("CONTROL", 15, HEX);

  private static final Layout REGISTERS =
      fis("Register - Device to Host FIS", REGISTER_BYTES).including(OUTCOME).including(ADDRESS);

  private static final Layout PIO =
      new Layout("PIO Setup FIS", REGISTER_BYTES).including(REGISTERS);
  public static final Flag TO_HOST = PIO.bit("D", 1, 5);
  public static final Field ENDING_STATUS = PIO.oneByte("E_STATUS", 15, HEX);
  public static final LowFirstField PIO_TRANSFER_COUNT = PIO.lowFirst("TRANSFER COUNT", 16, 17);

  private static final Layout DMA = fis("DMA Setup FIS", 28);
  public static final LowFirstField DMA_BUFFER_IDENTIFIER =
      DMA.lowFirst("DMA BUFFER IDENTIFIER", 4, 11);
  public static final LowFirstField DMA_TRANSFER_COUNT = DMA.lowFirst("DMA TRANSFER COUNT", 20, 23);

  static {
    DMA.add(TO_HOST);
  }

  private static final Layout DEVICE_BITS = fis("Set Device Bits FIS", 8).including(OUTCOME);
  public static final LowFirstField S_ACTIVE =
      DEVICE_BITS.lowFirst("SACTIVE", 4, 7, Formats.hex(8));

  private static final Layout ACTIVATE = fis("DMA Activate FIS", HEADER_BYTES);
  private static final Layout DATA_HEADER = fis("Data FIS", HEADER_BYTES);

  /** Log 10h, which has its registers where a Register - Device to Host FIS has them. */
  public static final Layout NCQ_ERROR_LOG = new Layout("NCQ Command Error log", 512);

  public static final Flag NOT_QUEUED = NCQ_ERROR_LOG.bit("NQ", 0, 7);
  public static final Field FAILED_TAG = NCQ_ERROR_LOG.bits("TAG", 0, 4, 0);

  private Fis() {}

  /** Of a Data FIS, its header. BIST Activate (9.3.2) and the unknown have only their type. */
  public static Layout layoutOf(int type) {
    return switch (type) {
      case REGISTER_HOST_TO_DEVICE -> REQUEST;
      case REGISTER_DEVICE_TO_HOST -> REGISTERS;
      case DMA_ACTIVATE -> ACTIVATE;
      case DMA_SETUP -> DMA;
      case DATA -> DATA_HEADER;
      case PIO_SETUP -> PIO;
      case SET_DEVICE_BITS -> DEVICE_BITS;
      default -> HEADER;
    };
  }

  public static int lengthOf(int type) {
    return layoutOf(type).length();
  }

  /** Whether it is of a known type, and has the length of that. */
  public static boolean isWellFormed(byte[] fis, int length) {
    Layout layout = layoutOf(TYPE.getOrZero(fis));
    return layout == DATA_HEADER
        ? length > HEADER_BYTES
        : layout != HEADER && length == layout.length();
  }

  /** Writes a FIS whose fields are all zero into a dirty array; for a Data FIS, its header. */
  public static void begin(byte[] fis, int type) {
    Arrays.fill(fis, 0, lengthOf(type), (byte) 0);
    TYPE.set(fis, type);
  }

  /** The Register - Device to Host FIS of a disk after a reset. */
  public static byte[] diskSignature() {
    byte[] fis = REGISTERS.allocate();
    TYPE.set(fis, REGISTER_DEVICE_TO_HOST);
    STATUS.set(fis, READY);
    ERROR.set(fis, 1); // Its diagnostics have passed.
    COUNT.set(fis, 1);
    setLba(fis, 1);
    return fis;
  }

  public static long lba(byte[] fis) {
    return HIGH_LBA.get(fis) << LOW_LBA.width() | LOW_LBA.get(fis);
  }

  public static void setLba(byte[] fis, long lba) {
    LOW_LBA.set(fis, lba);
    HIGH_LBA.set(fis, lba >>> LOW_LBA.width());
  }

  private static Layout fis(String name, int length) {
    return new Layout(name, length).including(HEADER);
  }
}
