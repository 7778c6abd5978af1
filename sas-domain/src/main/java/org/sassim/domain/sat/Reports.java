package org.sassim.domain.sat;

import java.nio.ByteBuffer;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/** The SCSI commands that the translation answers without asking the disk, but for INQUIRY. */
final class Reports {
  private static final int READ_CAPACITY_ACTION = 0x10;
  private static final long MOST_SHORT_ADDRESS = 0xFFFF_FFFFL;

  private static final Layout CAPACITY_CDB = new Layout("READ CAPACITY (16)", 16);
  private static final Field SERVICE_ACTION = CAPACITY_CDB.bits("SERVICE ACTION", 1, 4, 0);
  private static final Field CAPACITY_ALLOCATION = CAPACITY_CDB.bytes("ALLOCATION LENGTH", 10, 13);
  private static final Field LUNS_ALLOCATION =
      new Layout("REPORT LUNS", 12).bytes("ALLOCATION LENGTH", 6, 9);

  private static final Layout SENSE_CDB = new Layout("REQUEST SENSE", 6);
  private static final Flag DESCRIPTORS = SENSE_CDB.bit("DESC", 1, 0);
  private static final Field SENSE_ALLOCATION = SENSE_CDB.oneByte("ALLOCATION LENGTH", 4);

  private Reports() {}

  static void capacity10(Exchange exchange, IdentifyData disk) {
    int last = (int) Math.min(disk.blocks() - 1, MOST_SHORT_ADDRESS);
    byte[] data = ByteBuffer.allocate(8).putInt(last).putInt(disk.blockSize()).array();
    exchange.reply(data, data.length);
  }

  static void capacity16(Exchange exchange, byte[] cdb, IdentifyData disk) {
    if (SERVICE_ACTION.get(cdb) != READ_CAPACITY_ACTION) {
      exchange.refuse(Senses.inCdb(SERVICE_ACTION));
    } else {
      exchange.reply(
          ByteBuffer.allocate(32).putLong(disk.blocks() - 1).putInt(disk.blockSize()).array(),
          CAPACITY_ALLOCATION.getLong(cdb));
    }
  }

  /** The list holds LUN 0 alone. */
  static void luns(Exchange exchange, byte[] cdb) {
    exchange.reply(
        ByteBuffer.allocate(2 * Long.BYTES).putInt(Long.BYTES).array(),
        LUNS_ALLOCATION.getLong(cdb));
  }

  /** Sense data comes with its command, so none is left to ask for. */
  static void sense(Exchange exchange, byte[] cdb) {
    Sense none = Sense.of(SenseKey.NO_SENSE, AdditionalSense.NO_ADDITIONAL_SENSE_INFORMATION);
    exchange.reply(
        (DESCRIPTORS.get(cdb) ? Senses.asDescriptors(none) : none).bytes(),
        SENSE_ALLOCATION.get(cdb));
  }
}
