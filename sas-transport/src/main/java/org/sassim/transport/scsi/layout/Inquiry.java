package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.Text;

/** The CDB and the standard data of INQUIRY (SPC-4). Its other data are {@link VpdPages}. */
public final class Inquiry {
  static final Layout CDB = new Layout("INQUIRY", 6);
  public static final Flag COMMAND_DATA = CDB.bit("CMDDT", 1, 1);
  public static final Flag VITAL = CDB.bit("EVPD", 1, 0);
  public static final Field PAGE = CDB.oneByte(Cdb.PAGE_CODE, 2);
  public static final Field ALLOCATION = CDB.bytes(Cdb.ALLOCATION_LENGTH, 3, 4);

  /** The first byte of all INQUIRY data, as its two fields. */
  private static final Layout FIRST_BYTE = new Layout("peripheral", 1);

  public static final Field QUALIFIER = FIRST_BYTE.bits("PERIPHERAL QUALIFIER", 0, 7, 5);
  public static final Field DEVICE_TYPE = FIRST_BYTE.bits("PERIPHERAL DEVICE TYPE", 0, 4, 0);

  // Values of that whole byte. The last has the qualifier 011b and the type 1Fh.
  public static final int DISK = 0x00;
  public static final int ENCLOSURE = 0x0D;
  public static final int NO_UNIT = 0x7F;

  public static final Layout DATA = new Layout("standard INQUIRY data", 96);
  public static final Field PERIPHERAL = DATA.oneByte("PERIPHERAL QUALIFIER AND DEVICE TYPE", 0);
  private static final Field VERSION = DATA.oneByte("VERSION", 2);
  public static final Flag NORMAL_ACA = DATA.bit("NORMACA", 3, 5);
  public static final Flag HIERARCHICAL = DATA.bit("HISUP", 3, 4);
  private static final Field FORMAT = DATA.bits("RESPONSE DATA FORMAT", 3, 3, 0);
  private static final Field LENGTH = DATA.oneByte("ADDITIONAL LENGTH", 4);
  public static final Flag ENCLOSURE_SERVICES = DATA.bit("ENCSERV", 6, 6);
  public static final Flag MULTI_PORT = DATA.bit("MULTIP", 6, 4);
  private static final Flag QUEUEING = DATA.bit("CMDQUE", 7, 1);
  public static final Text VENDOR = DATA.text("T10 VENDOR IDENTIFICATION", 8, 15);
  public static final Text PRODUCT = DATA.text("PRODUCT IDENTIFICATION", 16, 31);
  public static final Text REVISION = DATA.text("PRODUCT REVISION LEVEL", 32, 35);

  /** The first of eight. */
  private static final Field VERSION_DESCRIPTOR = DATA.bytes("VERSION DESCRIPTOR", 58, 59);

  // The version descriptors of standards, with no revision claimed.
  public static final int SAM_4 = 0x0080;
  public static final int SAS_2 = 0x0C20;
  public static final int SPC_4 = 0x0460;
  public static final int SBC_3 = 0x04C0;
  public static final int SES_2 = 0x03E0;
  public static final int SAT_2 = 0x1EC0;
  public static final int ATA8_ACS = 0x1623;

  private static final int VERSION_SPC_4 = 0x06;
  private static final int CURRENT_FORMAT = 2;

  private Inquiry() {}

  /** The data of an SPC-4 device that queues commands. It refuses texts that do not fit. */
  public static byte[] standardData(
      int peripheral, String vendor, String product, String revision, int... standards) {
    byte[] data = DATA.allocate();
    PERIPHERAL.set(data, peripheral);
    VERSION.set(data, VERSION_SPC_4);
    FORMAT.set(data, CURRENT_FORMAT);
    LENGTH.set(data, data.length - LENGTH.end());
    QUEUEING.set(data, true);
    setIdentity(data, vendor, product, revision);
    for (int index = 0; index < standards.length; index++) {
      VERSION_DESCRIPTOR.set(data, index * Short.BYTES, standards[index]);
    }
    return data;
  }

  /** Refuses texts that do not fit their fields. */
  public static void checkIdentity(String vendor, String product, String revision) {
    setIdentity(DATA.allocate(), vendor, product, revision);
  }

  private static void setIdentity(byte[] data, String vendor, String product, String revision) {
    VENDOR.set(data, vendor);
    PRODUCT.set(data, product);
    REVISION.set(data, revision);
  }
}
