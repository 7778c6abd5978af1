package org.sassim.domain.scsi.target;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.PageFormat;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.Lun;

/** The VPD pages 00h, 80h, 83h and 90h (10.2.11). */
final class VitalProductData {
  private static final int SUPPORTED_PAGES = 0x00;
  private static final int SERIAL_NUMBER = 0x80;
  private static final int IDENTIFICATION = 0x83;
  private static final int UNIT_INFORMATION = 0x90;

  private static final Layout HEADER = new Layout("VPD page", 4);
  private static final Field PERIPHERAL = HEADER.oneByte("PERIPHERAL QUALIFIER AND DEVICE TYPE", 0);
  private static final Field PAGE_CODE = HEADER.oneByte("PAGE CODE", 1);
  private static final Field PAGE_LENGTH = HEADER.bytes("PAGE LENGTH", 2, 3);

  private static final Layout DESIGNATION = new Layout("designation descriptor", 4);
  private static final Field PROTOCOL = DESIGNATION.bits("PROTOCOL IDENTIFIER", 0, 7, 4);
  private static final Field CODE_SET = DESIGNATION.bits("CODE SET", 0, 3, 0);
  private static final Flag PROTOCOL_VALID = DESIGNATION.bit("PIV", 1, 7);
  private static final Field ASSOCIATION = DESIGNATION.bits("ASSOCIATION", 1, 5, 4);
  private static final Field TYPE = DESIGNATION.bits("DESIGNATOR TYPE", 1, 3, 0);
  private static final Field LENGTH = DESIGNATION.oneByte("DESIGNATOR LENGTH", 3);
  private static final int BINARY = 1;
  private static final int OF_UNIT = 0;
  private static final int OF_PORT = 1;
  private static final int OF_DEVICE = 2;
  private static final int NAA = 3;
  private static final int RELATIVE_PORT = 4;

  /** NAA IEEE Registered Extended, whose second half has room for the LUN. */
  private static final long NAA_EXTENDED = 0x6L << 60;

  private static final long BELOW_NAA = (1L << 60) - 1;

  private static final Layout PORT =
      new Layout("logical unit information descriptor (table 240)", 12);
  private static final Field PORT_IDENTIFIER = PORT.bytes("RELATIVE PORT IDENTIFIER", 0, 1);
  private static final Field PORT_PROTOCOL = PORT.bits("PROTOCOL IDENTIFIER", 2, 3, 0);
  private static final Field PORT_LENGTH = PORT.bytes("DESCRIPTOR LENGTH", 6, 7);
  private static final Flag TLR_CONTROL = PORT.bit("TLR CONTROL SUPPORTED", 8, 0);

  static Optional<byte[]> page(int code, int peripheral, ScsiTask task, ScsiTarget target) {
    byte[] body =
        switch (code) {
          case SUPPORTED_PAGES ->
              Bytes.toArray(
                  List.of(SUPPORTED_PAGES, SERIAL_NUMBER, IDENTIFICATION, UNIT_INFORMATION));
          case SERIAL_NUMBER -> serialNumber(target, task.unit().lun()).getBytes(US_ASCII);
          case IDENTIFICATION -> identification(task, target);
          case UNIT_INFORMATION ->
              Bytes.concat(
                  target.ports().stream()
                      .map(VitalProductData::unitInformation)
                      .toArray(byte[][]::new));
          default -> null;
        };
    if (body == null) {
      return Optional.empty();
    }
    byte[] page = Bytes.concat(HEADER.allocate(), body);
    PERIPHERAL.set(page, peripheral);
    PAGE_CODE.set(page, code);
    PAGE_LENGTH.set(page, body.length);
    return Optional.of(page);
  }

  private static String serialNumber(ScsiTarget target, Lun lun) {
    return String.format(
        Locale.ROOT, "%s%04X", target.options().deviceName(), lun.number().orElseThrow());
  }

  /** Tables 237 and 238, after the name by which multipath drivers match the unit's paths. */
  private static byte[] identification(ScsiTask task, ScsiTarget target) {
    TargetPort port = target.ports().get(task.port());
    long name = target.options().deviceName().toLong();
    byte[] unitName =
        Bytes.concat(
            Longs.toByteArray(NAA_EXTENDED | (name & BELOW_NAA)),
            Longs.toByteArray(task.unit().lun().field()));
    return Bytes.concat(
        designation(OF_UNIT, NAA, unitName),
        designation(OF_PORT, NAA, Longs.toByteArray(port.sasAddress().toLong())),
        designation(OF_PORT, RELATIVE_PORT, Ints.toByteArray(port.relativeIdentifier())),
        designation(OF_DEVICE, NAA, Longs.toByteArray(name)));
  }

  private static byte[] designation(int association, int type, byte[] designator) {
    byte[] descriptor = Bytes.concat(DESIGNATION.allocate(), designator);
    PROTOCOL.set(descriptor, association == OF_UNIT ? 0 : PageFormat.SAS);
    CODE_SET.set(descriptor, BINARY);
    PROTOCOL_VALID.set(descriptor, association != OF_UNIT);
    ASSOCIATION.set(descriptor, association);
    TYPE.set(descriptor, type);
    LENGTH.set(descriptor, designator.length);
    return descriptor;
  }

  private static byte[] unitInformation(TargetPort port) {
    byte[] descriptor = PORT.allocate();
    PORT_IDENTIFIER.set(descriptor, port.relativeIdentifier());
    PORT_PROTOCOL.set(descriptor, PageFormat.SAS);
    PORT_LENGTH.set(descriptor, descriptor.length - PORT_LENGTH.end());
    TLR_CONTROL.set(descriptor, true);
    return descriptor;
  }

  private VitalProductData() {}
}
