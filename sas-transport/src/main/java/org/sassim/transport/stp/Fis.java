package org.sassim.transport.stp;

import java.util.Arrays;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.LittleEndian;

/** The layouts of the FISes, without their CRC. Every writer takes a dirty array. */
public final class Fis {
  static final int REGISTER_HOST_TO_DEVICE = 0x27;
  static final int REGISTER_DEVICE_TO_HOST = 0x34;
  static final int DMA_ACTIVATE = 0x39;
  static final int DMA_SETUP = 0x41;
  static final int DATA = 0x46;
  static final int PIO_SETUP = 0x5F;
  static final int SET_DEVICE_BITS = 0xA1;

  public static final int REGISTER_BYTES = 20;
  static final int HEADER_BYTES = 4;
  static final int MOST_DATA_BYTES = 8_192;
  static final int TAGS = 32;

  private static final Layout LAYOUT = new Layout("FIS", 28);
  static final Field TYPE = LAYOUT.oneByte("FIS TYPE", 0);

  /** In a Register - Host to Device FIS: a command, and not only the CONTROL field. */
  static final Flag IS_COMMAND = LAYOUT.bit("C", 1, 7);

  static final Flag INTERRUPT = LAYOUT.bit("I", 1, 6);
  static final Flag TO_HOST = LAYOUT.bit("D", 1, 5);
  static final Field COMMAND_OR_STATUS = LAYOUT.oneByte("COMMAND or STATUS", 2);
  static final Field FEATURES_OR_ERROR = LAYOUT.oneByte("FEATURES or ERROR", 3);
  static final Field DEVICE = LAYOUT.oneByte("DEVICE", 7);
  static final Field HIGH_FEATURES = LAYOUT.oneByte("FEATURES (15:8)", 11);
  static final Field CONTROL_OR_ENDING_STATUS = LAYOUT.oneByte("CONTROL or E_STATUS", 15);

  /** The bit of CONTROL that is set and then cleared for a soft reset. */
  static final int SOFT_RESET = 0x04;

  /** BSY and DRQ of STATUS, which a Set Device Bits FIS does not have. */
  static final int BUSY_OR_DATA_REQUEST = 0x88;

  static final Quantity LOW_LBA = new Quantity(4, 3);
  static final Quantity HIGH_LBA = new Quantity(8, 3);
  static final Quantity COUNT = new Quantity(12, 2);
  static final Quantity PIO_TRANSFER_COUNT = new Quantity(16, 2);
  static final Quantity DMA_BUFFER_IDENTIFIER = new Quantity(4, 8);
  static final Quantity DMA_TRANSFER_COUNT = new Quantity(20, 4);
  static final Quantity S_ACTIVE = new Quantity(4, 4);

  /** A little-endian field. */
  record Quantity(int first, int length) {
    long get(byte[] fis) {
      return LittleEndian.get(fis, first, length);
    }

    void set(byte[] fis, long value) {
      LittleEndian.set(fis, first, length, value);
    }
  }

  private Fis() {}

  /** The length of a FIS that is not a Data FIS; zero for BIST Activate (9.3.2) and the unknown. */
  static int lengthOf(int type) {
    return switch (type) {
      case REGISTER_HOST_TO_DEVICE, REGISTER_DEVICE_TO_HOST, PIO_SETUP -> REGISTER_BYTES;
      case DMA_ACTIVATE -> HEADER_BYTES;
      case DMA_SETUP -> LAYOUT.length();
      case SET_DEVICE_BITS -> 8;
      default -> 0;
    };
  }

  static boolean isWellFormed(byte[] fis, int length) {
    return TYPE.get(fis) == DATA ? length > HEADER_BYTES : length == lengthOf(TYPE.get(fis));
  }

  /** Writes a FIS whose fields are all zero; for a Data FIS, its header. */
  static void begin(byte[] fis, int type) {
    Arrays.fill(fis, 0, Math.max(HEADER_BYTES, lengthOf(type)), (byte) 0);
    TYPE.set(fis, type);
  }

  static void writeCommand(byte[] fis, AtaCommand command, int tag) {
    begin(fis, REGISTER_HOST_TO_DEVICE);
    IS_COMMAND.set(fis, true);
    COMMAND_OR_STATUS.set(fis, command.code());
    FEATURES_OR_ERROR.set(fis, command.features() & 0xFF);
    HIGH_FEATURES.set(fis, command.features() >>> Byte.SIZE);
    setLba(fis, command.lba());
    DEVICE.set(fis, command.device());
    COUNT.set(fis, command.isQueued() ? (command.count() & ~0xF8) | tag << 3 : command.count());
  }

  static AtaCommand command(byte[] fis) {
    return AtaCommand.of(COMMAND_OR_STATUS.get(fis))
        .withFeatures(HIGH_FEATURES.get(fis) << Byte.SIZE | FEATURES_OR_ERROR.get(fis))
        .withCount((int) COUNT.get(fis))
        .withLba(lba(fis))
        .withDevice(DEVICE.get(fis));
  }

  static int tagOf(AtaCommand queued) {
    return queued.count() >>> 3 & (TAGS - 1);
  }

  /** Sets what a Register - Device to Host FIS, a PIO Setup FIS and the NCQ error log share. */
  static void setRegisters(byte[] fis, AtaResult result) {
    COMMAND_OR_STATUS.set(fis, result.status());
    FEATURES_OR_ERROR.set(fis, result.error());
    setLba(fis, result.lba());
    DEVICE.set(fis, result.device());
    COUNT.set(fis, result.count());
  }

  public static AtaResult registers(byte[] fis) {
    return registers(fis, COMMAND_OR_STATUS.get(fis));
  }

  static AtaResult registers(byte[] fis, int status) {
    return AtaResult.of(status, FEATURES_OR_ERROR.get(fis))
        .withCount((int) COUNT.get(fis))
        .withLba(lba(fis))
        .withDevice(DEVICE.get(fis));
  }

  /** Reports a FIS to whoever watches. */
  static void trace(Site site, TraceEvent.Kind kind, byte[] fis, int length) {
    if (site.isTracing()) {
      site.trace(Layer.TRANSPORT, kind, FisText.summary(fis, length));
    }
  }

  private static long lba(byte[] fis) {
    return HIGH_LBA.get(fis) << 24 | LOW_LBA.get(fis);
  }

  private static void setLba(byte[] fis, long lba) {
    LOW_LBA.set(fis, lba);
    HIGH_LBA.set(fis, lba >>> 24);
  }
}
