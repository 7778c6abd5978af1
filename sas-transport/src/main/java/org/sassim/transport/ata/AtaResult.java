package org.sassim.transport.ata;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.Locale;
import org.sassim.transport.layout.Fis;

/** How an ATA command ended: the device's registers, and the data that it sent. */
public final class AtaResult {
  /** The ABRT bit of ERROR: the command is unknown, or its fields are invalid. */
  public static final int ABORTED = 0x04;

  /** The IDNF bit of ERROR: the blocks are not on the medium. */
  public static final int ID_NOT_FOUND = 0x10;

  /** The UNC bit of ERROR: the block at {@link #lba} cannot be read. */
  public static final int UNCORRECTABLE = 0x40;

  /** The ICRC bit of ERROR: a Data FIS was damaged. */
  public static final int INTERFACE_CRC = 0x80;

  private static final byte[] NO_DATA = new byte[0];

  private final int status;
  private final int error;
  private final int count;
  private final long lba;
  private final int device;
  private final byte[] data;

  private AtaResult(int status, int error, int count, long lba, int device, byte[] data) {
    checkArgument(
        (status | error | device) >>> Byte.SIZE == 0
            && count >>> Short.SIZE == 0
            && lba >>> 48 == 0,
        "STATUS, ERROR and DEVICE have 8 bits, COUNT has 16 and LBA has 48");
    this.status = status;
    this.error = error;
    this.count = count;
    this.lba = lba;
    this.device = device;
    this.data = data;
  }

  /** A result with any STATUS and ERROR. */
  public static AtaResult of(int status, int error) {
    return new AtaResult(status, error, 0, 0, 0, NO_DATA);
  }

  /** The registers in a Register - Device to Host FIS, such as a disk's signature. */
  public static AtaResult ofFis(byte[] fis) {
    checkArgument(
        fis.length >= Fis.REGISTER_BYTES, "a Register FIS has 20 bytes, not %s", fis.length);
    return new AtaResult(
        Fis.STATUS.get(fis),
        Fis.ERROR.get(fis),
        (int) Fis.COUNT.get(fis),
        Fis.lba(fis),
        Fis.DEVICE.get(fis),
        NO_DATA);
  }

  /** Success, without data. */
  public static AtaResult good() {
    return of(Fis.READY, 0);
  }

  /** Failure, with these bits in ERROR. */
  public static AtaResult failed(int error) {
    return of(Fis.READY | Fis.ERR, error);
  }

  /** With {@code newData} itself, since read data can be large. */
  public AtaResult withData(byte[] newData) {
    return new AtaResult(status, error, count, lba, device, requireNonNull(newData));
  }

  /** With a COUNT field. */
  public AtaResult withCount(int newCount) {
    return new AtaResult(status, error, newCount, lba, device, data);
  }

  /** With an LBA field. */
  public AtaResult withLba(long newLba) {
    return new AtaResult(status, error, count, newLba, device, data);
  }

  /** With a DEVICE field. */
  public AtaResult withDevice(int newDevice) {
    return new AtaResult(status, error, count, lba, newDevice, data);
  }

  /** Whether STATUS shows neither an error nor a device fault. */
  public boolean isGood() {
    return (status & (Fis.ERR | Fis.DEVICE_FAULT)) == 0;
  }

  /** Whether the command failed with one of these bits in ERROR. */
  public boolean hasError(int bits) {
    return !isGood() && (error & bits) != 0;
  }

  /** The STATUS field. */
  public int status() {
    return status;
  }

  /** The ERROR field. */
  public int error() {
    return error;
  }

  /** The COUNT field. */
  public int count() {
    return count;
  }

  /** The LBA field. */
  public long lba() {
    return lba;
  }

  /** The DEVICE field. */
  public int device() {
    return device;
  }

  /** The data that the device sent. It is not a copy. */
  public byte[] data() {
    return data;
  }

  @Override
  public String toString() {
    String registers = String.format(Locale.ROOT, "STATUS %02Xh, ERROR %02Xh", status, error);
    if (isGood()) {
      return "good (" + registers + ")" + (data.length == 0 ? "" : ", " + data.length + " bytes");
    }
    return meaning() + " (" + registers + ")";
  }

  private String meaning() {
    if (hasError(INTERFACE_CRC)) {
      return "interface CRC error";
    }
    if (hasError(UNCORRECTABLE)) {
      return "uncorrectable error at block " + lba;
    }
    if (hasError(ID_NOT_FOUND)) {
      return "block address not found";
    }
    return hasError(ABORTED) ? "command aborted" : "device error";
  }
}
