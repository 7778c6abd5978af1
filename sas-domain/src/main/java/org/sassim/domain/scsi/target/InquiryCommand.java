package org.sassim.domain.scsi.target;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.layout.VpdPages;
import org.sassim.transport.scsi.server.Reply;

/** INQUIRY: the standard data (SPC-4) and the vital product data (10.2.11). */
public final class InquiryCommand {
  /** NAA IEEE Registered Extended, whose second half has room for the LUN. */
  private static final long NAA_EXTENDED = 0x6L << 60;

  private static final long BELOW_NAA = (1L << 60) - 1;

  private InquiryCommand() {}

  /**
   * Answers for a logical unit with this first byte of INQUIRY data, and these further VPD pages.
   */
  public static void execute(
      ScsiTask task, ScsiTarget target, int peripheral, Map<Integer, Supplier<byte[]>> ownPages) {
    Map<Integer, Supplier<byte[]>> pages = new TreeMap<>(ownPages);
    pages.put(VpdPages.SERIAL_NUMBER, () -> serialNumber(target, task.unit().lun()));
    pages.put(VpdPages.IDENTIFICATION, () -> identification(task, target));
    pages.put(VpdPages.UNIT_INFORMATION, () -> unitInformation(target));
    TaskServices.send(task, Reply.toInquiry(task.cdb(), standardData(target, peripheral), pages));
  }

  private static byte[] standardData(ScsiTarget target, int peripheral) {
    TargetOptions options = target.options();
    int commandSet =
        switch (peripheral) {
          case Inquiry.DISK -> Inquiry.SBC_3;
          case Inquiry.ENCLOSURE -> Inquiry.SES_2;
          default -> 0;
        };
    byte[] data =
        Inquiry.standardData(
            peripheral,
            options.vendor(),
            options.product(),
            options.revision(),
            Inquiry.SAM_4,
            Inquiry.SAS_2,
            Inquiry.SPC_4,
            commandSet);
    Inquiry.NORMAL_ACA.set(data, true);
    Inquiry.HIERARCHICAL.set(data, true);
    Inquiry.ENCLOSURE_SERVICES.set(data, peripheral == Inquiry.ENCLOSURE);
    Inquiry.MULTI_PORT.set(data, target.ports().size() > 1);
    return data;
  }

  private static byte[] serialNumber(ScsiTarget target, Lun lun) {
    int unit = lun.number().orElseThrow();
    Optional<String> chosen = target.options().unitNames().serialNumber();
    String number =
        chosen.isPresent() && unit == 0
            ? chosen.get()
            : String.format(
                Locale.ROOT,
                "%s%04X",
                chosen.orElse(target.options().deviceName().toString()),
                unit);
    return VpdPages.of(number.getBytes(StandardCharsets.US_ASCII));
  }

  /** Tables 237 and 238, after the name by which multipath drivers match the unit's paths. */
  private static byte[] identification(ScsiTask task, ScsiTarget target) {
    TargetPort port = target.ports().get(task.port());
    long name = target.options().deviceName().toLong();
    byte[] unitName = unitName(target.options(), task.unit().lun());
    byte[] portName = Longs.toByteArray(port.sasAddress().toLong());
    byte[] portNumber = Ints.toByteArray(port.relativeIdentifier());
    return VpdPages.of(
        VpdPages.designation(VpdPages.OF_UNIT, VpdPages.NAA, unitName),
        VpdPages.designation(VpdPages.OF_PORT, VpdPages.NAA, portName),
        VpdPages.designation(VpdPages.OF_PORT, VpdPages.RELATIVE_PORT, portNumber),
        VpdPages.designation(VpdPages.OF_DEVICE, VpdPages.NAA, Longs.toByteArray(name)));
  }

  private static byte[] unitName(TargetOptions options, Lun lun) {
    OptionalLong chosen = options.unitNames().name();
    long name = chosen.orElse(options.deviceName().toLong());
    return chosen.isPresent() && lun.equals(Lun.ZERO)
        ? Longs.toByteArray(name)
        : Bytes.concat(
            Longs.toByteArray(NAA_EXTENDED | (name & BELOW_NAA)), Longs.toByteArray(lun.field()));
  }

  private static byte[] unitInformation(ScsiTarget target) {
    return VpdPages.of(
        target.ports().stream()
            .map(port -> VpdPages.unitInformation(port.relativeIdentifier()))
            .toArray(byte[][]::new));
  }
}
