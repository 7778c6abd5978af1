package org.sassim.domain.scsi.target;

import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.Text;
import org.sassim.transport.scsi.AdditionalSense;

/** INQUIRY: the standard data (SPC-4) and the vital product data (10.2.11). */
public final class Inquiry {
  /** The peripheral device types. */
  public static final int DISK = 0x00;

  public static final int ENCLOSURE = 0x0D;

  /** The peripheral qualifier 011b with the type 1Fh. */
  private static final int NO_UNIT = 0x7F;

  private static final Layout CDB = new Layout("INQUIRY", 6);
  private static final Flag COMMAND_DATA = CDB.bit("CMDDT", 1, 1);
  private static final Flag VITAL = CDB.bit("EVPD", 1, 0);
  private static final Field PAGE = CDB.oneByte("PAGE CODE", 2);
  private static final Field ALLOCATION = CDB.bytes("ALLOCATION LENGTH", 3, 4);

  private static final Layout DATA = new Layout("standard INQUIRY data", 96);
  private static final Field PERIPHERAL = DATA.oneByte("PERIPHERAL QUALIFIER AND DEVICE TYPE", 0);
  private static final Field VERSION = DATA.oneByte("VERSION", 2);
  private static final Flag NORMAL_ACA = DATA.bit("NORMACA", 3, 5);
  private static final Flag HIERARCHICAL = DATA.bit("HISUP", 3, 4);
  private static final Field FORMAT = DATA.bits("RESPONSE DATA FORMAT", 3, 3, 0);
  private static final Field LENGTH = DATA.oneByte("ADDITIONAL LENGTH", 4);
  private static final Flag ENCLOSURE_SERVICES = DATA.bit("ENCSERV", 6, 6);
  private static final Flag MULTI_PORT = DATA.bit("MULTIP", 6, 4);
  private static final Flag QUEUEING = DATA.bit("CMDQUE", 7, 1);
  private static final Text VENDOR = DATA.text("T10 VENDOR IDENTIFICATION", 8, 15);
  private static final Text PRODUCT = DATA.text("PRODUCT IDENTIFICATION", 16, 31);
  private static final Text REVISION = DATA.text("PRODUCT REVISION LEVEL", 32, 35);
  private static final Field ARCHITECTURE = DATA.bytes("VERSION DESCRIPTOR 1", 58, 59);
  private static final Field TRANSPORT = DATA.bytes("VERSION DESCRIPTOR 2", 60, 61);
  private static final Field PRIMARY_COMMANDS = DATA.bytes("VERSION DESCRIPTOR 3", 62, 63);
  private static final Field COMMAND_SET = DATA.bytes("VERSION DESCRIPTOR 4", 64, 65);
  private static final int VERSION_SPC_4 = 0x06;
  private static final int CURRENT_FORMAT = 2;
  private static final int SAM_4 = 0x0080;
  private static final int SAS_2 = 0x0C20;
  private static final int SPC_4 = 0x0460;
  private static final int SBC_3 = 0x04C0;
  private static final int SES_2 = 0x03E0;

  /** Refuses texts that do not fit their fields. */
  public static void checkIdentity(String vendor, String product, String revision) {
    setIdentity(DATA.allocate(), vendor, product, revision);
  }

  public static void answer(ScsiTask task, ScsiTarget target, int peripheral) {
    byte[] cdb = task.cdb();
    if (COMMAND_DATA.get(cdb)) {
      task.fail(Senses.inCdb(COMMAND_DATA));
      return;
    }
    int page = PAGE.get(cdb);
    Optional<byte[]> data =
        VITAL.get(cdb)
            ? VitalProductData.page(page, peripheral, task, target)
            : page == 0 ? Optional.of(standardData(target, peripheral)) : Optional.empty();
    data.ifPresentOrElse(
        bytes -> Replies.send(task, bytes, ALLOCATION), () -> task.fail(Senses.inCdb(PAGE)));
  }

  static void answerAsAbsent(ScsiTask task, ScsiTarget target) {
    if (VITAL.get(task.cdb())) {
      task.fail(Senses.illegalRequest(AdditionalSense.LOGICAL_UNIT_NOT_SUPPORTED));
    } else {
      answer(task, target, NO_UNIT);
    }
  }

  private static byte[] standardData(ScsiTarget target, int peripheral) {
    byte[] data = DATA.allocate();
    PERIPHERAL.set(data, peripheral);
    VERSION.set(data, VERSION_SPC_4);
    NORMAL_ACA.set(data, true);
    HIERARCHICAL.set(data, true);
    FORMAT.set(data, CURRENT_FORMAT);
    LENGTH.set(data, data.length - LENGTH.end());
    ENCLOSURE_SERVICES.set(data, peripheral == ENCLOSURE);
    MULTI_PORT.set(data, target.ports().size() > 1);
    QUEUEING.set(data, true);
    TargetOptions options = target.options();
    setIdentity(data, options.vendor(), options.product(), options.revision());
    ARCHITECTURE.set(data, SAM_4);
    TRANSPORT.set(data, SAS_2);
    PRIMARY_COMMANDS.set(data, SPC_4);
    COMMAND_SET.set(data, peripheral == DISK ? SBC_3 : peripheral == ENCLOSURE ? SES_2 : 0);
    return data;
  }

  private static void setIdentity(byte[] data, String vendor, String product, String revision) {
    VENDOR.set(data, vendor);
    PRODUCT.set(data, product);
    REVISION.set(data, revision);
  }

  private Inquiry() {}
}
