package org.sassim.domain.sat;

import com.google.common.base.Strings;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import com.google.common.primitives.Shorts;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;

/** INQUIRY, answered from IDENTIFY DEVICE data. */
final class SatInquiry {
  private static final Layout CDB = new Layout("INQUIRY", 6);
  private static final Flag VITAL = CDB.bit("EVPD", 1, 0);
  private static final Field PAGE = CDB.oneByte("PAGE CODE", 2);
  private static final Field ALLOCATION = CDB.bytes("ALLOCATION LENGTH", 3, 4);

  private static final int SUPPORTED_PAGES = 0x00;
  private static final int SERIAL_NUMBER = 0x80;
  private static final int DEVICE_IDENTIFICATION = 0x83;
  private static final int ATA_INFORMATION = 0x89;

  private static final int STANDARD_BYTES = 96;
  private static final int VERSION_DESCRIPTORS_AT = 58;

  /** SPC-4, the current format, and CMDQUE. */
  private static final byte[] STANDARD_HEADER = {0, 0, 0x06, 0x02, STANDARD_BYTES - 5, 0, 0, 0x02};

  /** SAM-4, SAT-2, SPC-4, SBC-3 and ATA8-ACS. */
  private static final short[] VERSIONS = {0x0080, 0x1EC0, 0x0460, 0x04C0, 0x1623};

  /** The peripheral qualifier 011b with the type 1Fh. */
  private static final byte NO_UNIT = 0x7F;

  // The headers of designation descriptors.
  private static final byte[] UNIT_NAME = {0x01, 0x03, 0, Long.BYTES};
  private static final byte[] VENDOR_IDENTIFIER = {0x02, 0x01, 0, 68};
  private static final byte[] SAS_TARGET_PORT = {0x61, (byte) 0x93, 0, Long.BYTES};

  /** The Register - Device to Host FIS of a disk after a reset. */
  private static final byte[] SIGNATURE = {
    0x34, 0, 0x50, 0x01, 0x01, 0, 0, 0, 0, 0, 0, 0, 0x01, 0, 0, 0, 0, 0, 0, 0
  };

  private SatInquiry() {}

  static void answer(Exchange exchange, byte[] cdb, IdentifyData disk, SasAddress address) {
    int page = PAGE.get(cdb);
    boolean exists = exchange.request().lun().equals(Lun.ZERO);
    if (VITAL.get(cdb) && !exists) {
      exchange.refuse(Senses.illegalRequest(AdditionalSense.LOGICAL_UNIT_NOT_SUPPORTED));
      return;
    }
    Optional<byte[]> data =
        VITAL.get(cdb)
            ? contentOf(page, disk, address).map(content -> withHeader(page, content))
            : page == 0 ? Optional.of(standardData(disk, exists)) : Optional.empty();
    data.ifPresentOrElse(
        bytes -> exchange.reply(bytes, ALLOCATION.get(cdb)),
        () -> exchange.refuse(Senses.inCdb(PAGE)));
  }

  /**
   * The revision is the last four characters of the firmware's, or the first if those are blank.
   */
  private static byte[] standardData(IdentifyData disk, boolean exists) {
    String firmware = disk.firmwareRevision();
    ByteBuffer data =
        ByteBuffer.allocate(STANDARD_BYTES)
            .put(STANDARD_HEADER)
            .put(text("ATA", 8))
            .put(text(disk.model(), 16))
            .put(text(firmware.length() > 4 ? firmware.substring(4) : firmware, 4))
            .put(0, exists ? 0 : NO_UNIT);
    data.position(VERSION_DESCRIPTORS_AT).asShortBuffer().put(VERSIONS);
    return data.array();
  }

  private static Optional<byte[]> contentOf(int page, IdentifyData disk, SasAddress address) {
    return switch (page) {
      case SUPPORTED_PAGES ->
          Optional.of(
              Bytes.toArray(
                  List.of(SUPPORTED_PAGES, SERIAL_NUMBER, DEVICE_IDENTIFICATION, ATA_INFORMATION)));
      case SERIAL_NUMBER -> Optional.of(text(disk.serialNumber(), 20));
      case DEVICE_IDENTIFICATION -> Optional.of(designators(disk, address));
      case ATA_INFORMATION -> Optional.of(ataInformation(disk));
      default -> Optional.empty();
    };
  }

  private static byte[] designators(IdentifyData disk, SasAddress address) {
    long name = disk.worldWideName().toLong();
    return Bytes.concat(
        name == 0 ? new byte[0] : Bytes.concat(UNIT_NAME, Longs.toByteArray(name)),
        VENDOR_IDENTIFIER,
        text("ATA", 8),
        text(disk.model(), 40),
        text(disk.serialNumber(), 20),
        SAS_TARGET_PORT,
        Longs.toByteArray(address.toLong()));
  }

  private static byte[] ataInformation(IdentifyData disk) {
    return Bytes.concat(
        new byte[4],
        text("SASSIM", 8),
        text("SAT", 16),
        text("0001", 4),
        SIGNATURE,
        new byte[] {(byte) AtaCodes.IDENTIFY_DEVICE, 0, 0, 0},
        disk.bytes());
  }

  private static byte[] withHeader(int page, byte[] content) {
    return Bytes.concat(
        new byte[] {0, (byte) page}, Shorts.toByteArray((short) content.length), content);
  }

  private static byte[] text(String text, int length) {
    return Strings.padEnd(text, length, ' ')
        .substring(0, length)
        .getBytes(StandardCharsets.US_ASCII);
  }
}
