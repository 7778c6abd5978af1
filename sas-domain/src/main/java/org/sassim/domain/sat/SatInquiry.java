package org.sassim.domain.sat;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Longs;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Supplier;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Text;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.Fis;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.layout.AtaInformation;
import org.sassim.transport.scsi.layout.BlockVpdPages;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.layout.VpdPages;
import org.sassim.transport.scsi.server.Reply;

/** INQUIRY, answered from IDENTIFY DEVICE data. */
final class SatInquiry {
  private static final String VENDOR = "ATA";
  private static final CharMatcher UNPRINTABLE = CharMatcher.inRange(' ', '~').negate();

  private SatInquiry() {}

  static void execute(Translation command) {
    byte[] cdb = command.cdb();
    if (Inquiry.VITAL.get(cdb) && Inquiry.PAGE.get(cdb) == VpdPages.ATA_INFORMATION) {
      command.withPresentSettings(disk -> answer(command, disk));
    } else {
      answer(command, command.disk());
    }
  }

  private static void answer(Translation command, IdentifyData disk) {
    boolean exists = command.exchange().request().lun().equals(Lun.ZERO);
    Map<Integer, Supplier<byte[]>> pages =
        ImmutableMap.of(
            VpdPages.SERIAL_NUMBER,
            () -> serialNumber(disk),
            VpdPages.IDENTIFICATION,
            () -> identification(disk, command.translator().address()),
            VpdPages.ATA_INFORMATION,
            () -> ataInformation(disk),
            BlockVpdPages.BLOCK_LIMITS,
            () -> BlockVpdPages.limits(/* maximumTransfer= */ 0, /* maximumWriteSame= */ 0),
            BlockVpdPages.CHARACTERISTICS,
            () -> BlockVpdPages.characteristics(disk.word(IdentifyWords.ROTATION_RATE)));
    command.exchange().answer(Reply.toInquiry(command.cdb(), standardData(disk, exists), pages));
  }

  /**
   * The revision is the last four characters of the firmware's, or the first if those are blank.
   */
  private static byte[] standardData(IdentifyData disk, boolean exists) {
    String firmware = disk.firmwareRevision();
    return Inquiry.standardData(
        exists ? Inquiry.DISK : Inquiry.NO_UNIT,
        VENDOR,
        fitted(disk.model(), Inquiry.PRODUCT),
        fitted(firmware.length() > 4 ? firmware.substring(4) : firmware, Inquiry.REVISION),
        Inquiry.SAM_4,
        Inquiry.SAT_2,
        Inquiry.SPC_4,
        Inquiry.SBC_3,
        Inquiry.ATA8_ACS);
  }

  private static byte[] serialNumber(IdentifyData disk) {
    String number = fitted(disk.serialNumber(), AtaInformation.SERIAL_NUMBER);
    return VpdPages.of(number.getBytes(StandardCharsets.US_ASCII));
  }

  private static byte[] identification(IdentifyData disk, SasAddress address) {
    long name = disk.worldWideName().toLong();
    byte[] texts = AtaInformation.DESIGNATOR.allocate();
    AtaInformation.DISK_VENDOR.set(texts, VENDOR);
    AtaInformation.MODEL.set(texts, fitted(disk.model(), AtaInformation.MODEL));
    AtaInformation.SERIAL_NUMBER.set(
        texts, fitted(disk.serialNumber(), AtaInformation.SERIAL_NUMBER));
    return VpdPages.of(
        name == 0
            ? new byte[0]
            : VpdPages.designation(VpdPages.OF_UNIT, VpdPages.NAA, Longs.toByteArray(name)),
        VpdPages.designation(VpdPages.OF_UNIT, VpdPages.T10_VENDOR, texts),
        VpdPages.designation(VpdPages.OF_PORT, VpdPages.NAA, Longs.toByteArray(address.toLong())));
  }

  private static byte[] ataInformation(IdentifyData disk) {
    byte[] page = AtaInformation.PAGE.allocate();
    AtaInformation.VENDOR.set(page, "SASSIM");
    AtaInformation.PRODUCT.set(page, "SAT");
    AtaInformation.REVISION.set(page, "0001");
    AtaInformation.SIGNATURE.set(page, Fis.diskSignature());
    AtaInformation.COMMAND.set(page, AtaCodes.IDENTIFY_DEVICE);
    AtaInformation.IDENTIFY_DATA.set(page, disk.bytes());
    return page;
  }

  /** A disk's text, which may hold any characters, cut or padded to the length of a field. */
  private static String fitted(String text, Text field) {
    return Strings.padEnd(UNPRINTABLE.replaceFrom(text, '?'), field.length(), ' ')
        .substring(0, field.length());
  }
}
