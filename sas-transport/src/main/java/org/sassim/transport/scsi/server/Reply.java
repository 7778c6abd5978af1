package org.sassim.transport.scsi.server;

import com.google.common.primitives.Bytes;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.sassim.link.layout.Field;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.layout.ReadCapacity;
import org.sassim.transport.scsi.layout.ReportLuns;
import org.sassim.transport.scsi.layout.RequestSense;
import org.sassim.transport.scsi.layout.SupportedCommands;
import org.sassim.transport.scsi.layout.SupportedFunctions;
import org.sassim.transport.scsi.layout.VpdPages;

/** How a command that only asks for something ends: with data and GOOD, or with sense data. */
public final class Reply {
  private final byte[] data;
  private final Sense refusal;

  private Reply(byte[] data, Sense refusal) {
    this.data = data;
    this.refusal = refusal;
  }

  /** As much of the data as the CDB's ALLOCATION LENGTH field admits. */
  public static Reply of(byte[] data, byte[] cdb, Field allocationLength) {
    return new Reply(Cdb.allocated(data, cdb, allocationLength), Sense.NONE);
  }

  /** To REQUEST SENSE, in the format that it asks for. */
  public static Reply toRequestSense(byte[] cdb, Sense sense) {
    Sense formatted = RequestSense.DESCRIPTOR_FORMAT.get(cdb) ? Senses.asDescriptors(sense) : sense;
    return of(formatted.bytes(), cdb, RequestSense.ALLOCATION);
  }

  /** To REPORT LUNS, of a target without well known logical units. */
  public static Reply toReportLuns(byte[] cdb, List<Lun> luns) {
    int select = ReportLuns.SELECT_REPORT.get(cdb);
    if (select > ReportLuns.ALL_UNITS) {
      return refusing(Senses.inCdb(ReportLuns.SELECT_REPORT));
    }
    List<Lun> reported = select == ReportLuns.WELL_KNOWN_UNITS ? List.of() : luns;
    byte[] data = ReportLuns.data(reported.stream().mapToLong(Lun::field).toArray());
    return of(data, cdb, ReportLuns.ALLOCATION);
  }

  /** To either READ CAPACITY. An address is refused unless it comes with the PMI bit. */
  public static Reply toReadCapacity(byte[] cdb, long blocks, int blockSize) {
    ReadCapacity form = ReadCapacity.of(cdb);
    return form.partial().get(cdb) || form.address().getLong(cdb) == 0
        ? new Reply(form.dataFor(cdb, blocks, blockSize), Sense.NONE)
        : refusing(Senses.inCdb(form.address()));
  }

  /**
   * To INQUIRY.
   *
   * @param pages the VPD pages but 00h, by ascending code, each with room for its header
   */
  public static Reply toInquiry(
      byte[] cdb, byte[] standardData, Map<Integer, Supplier<byte[]>> pages) {
    int peripheral = Inquiry.PERIPHERAL.get(standardData);
    int code = Inquiry.PAGE.get(cdb);
    if (Inquiry.VITAL.get(cdb) && peripheral == Inquiry.NO_UNIT) {
      return refusing(Senses.illegalRequest(AdditionalSense.LOGICAL_UNIT_NOT_SUPPORTED));
    }
    if (Inquiry.COMMAND_DATA.get(cdb)) {
      return refusing(Senses.inCdb(Inquiry.COMMAND_DATA));
    }
    if (!Inquiry.VITAL.get(cdb) && code == 0) {
      return of(standardData, cdb, Inquiry.ALLOCATION);
    }
    Supplier<byte[]> content =
        code == VpdPages.SUPPORTED_PAGES
            ? () ->
                VpdPages.of(new byte[] {VpdPages.SUPPORTED_PAGES}, Bytes.toArray(pages.keySet()))
            : pages.get(code);
    if (content == null || !Inquiry.VITAL.get(cdb)) {
      return refusing(Senses.inCdb(Inquiry.PAGE));
    }
    byte[] page = content.get();
    VpdPages.setHeader(page, peripheral, code);
    return of(page, cdb, Inquiry.ALLOCATION);
  }

  /** To REPORT SUPPORTED OPERATION CODES. */
  public static Reply toReportSupportedCommands(byte[] cdb, Collection<Opcode> commands) {
    boolean withTimeouts = SupportedCommands.WITH_TIMEOUTS.get(cdb);
    int options = SupportedCommands.OPTIONS.get(cdb);
    if (options == SupportedCommands.ALL) {
      return of(SupportedCommands.all(commands, withTimeouts), cdb, SupportedCommands.ALLOCATION);
    }
    int code = SupportedCommands.REQUESTED_CODE.get(cdb);
    int action = SupportedCommands.REQUESTED_ACTION.get(cdb);
    List<Opcode> ofCode = commands.stream().filter(command -> command.code() == code).toList();
    boolean hasActions = ofCode.stream().anyMatch(command -> command.serviceAction().isPresent());
    if (options > SupportedCommands.BY_EITHER
        || (options == SupportedCommands.BY_CODE && hasActions)
        || (options == SupportedCommands.BY_ACTION && !hasActions && !ofCode.isEmpty())) {
      return refusing(Senses.inCdb(SupportedCommands.OPTIONS));
    }
    byte[] data =
        ofCode.stream()
            .filter(
                command ->
                    options == SupportedCommands.BY_CODE
                        || command.serviceAction().orElse(0) == action)
            .findFirst()
            .map(command -> SupportedCommands.one(command, withTimeouts))
            .orElseGet(SupportedCommands::unsupported);
    return of(data, cdb, SupportedCommands.ALLOCATION);
  }

  /** To REPORT SUPPORTED TASK MANAGEMENT FUNCTIONS, of a logical unit that has all of them. */
  public static Reply toReportSupportedFunctions(byte[] cdb) {
    byte[] data = SupportedFunctions.all(SupportedFunctions.EXTENDED.get(cdb));
    return SupportedFunctions.ALLOCATION.getLong(cdb) < SupportedFunctions.BASIC.length()
        ? refusing(Senses.inCdb(SupportedFunctions.ALLOCATION))
        : of(data, cdb, SupportedFunctions.ALLOCATION);
  }

  /** No bytes, if the command is refused. */
  public byte[] data() {
    return data;
  }

  /** {@link Sense#NONE}, if the command succeeds. */
  public Sense refusal() {
    return refusal;
  }

  static Reply refusing(Sense sense) {
    return new Reply(new byte[0], sense);
  }
}
