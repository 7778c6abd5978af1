package org.sassim.transport.ssp;

import com.google.common.collect.ImmutableList;
import java.util.Arrays;
import java.util.HexFormat;
import org.sassim.link.layout.Flag;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Opcode;

/** An SSP frame as one short line. It takes any bytes, since a peer may send any. */
public final class FrameText {
  private static final int UNIT = SspHeader.LENGTH;
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private static final ImmutableList<Flag> FLAGS =
      ImmutableList.of(
          SspHeader.RETRY_DATA_FRAMES, SspHeader.RETRANSMIT, SspHeader.CHANGING_DATA_POINTER);

  private FrameText() {}

  /** Such as {@code DATA tag 7: 1024 bytes at offset 2048}. The length excludes the CRC. */
  public static String of(byte[] frame, int length) {
    if (length < SspHeader.LENGTH) {
      return "SSP frame of only " + length + " bytes";
    }
    StringBuilder text = new StringBuilder(SspHeader.FRAME_TYPE.format(frame, 0));
    text.append(" tag ").append(SspHeader.TAG.get(frame)).append(": ");
    text.append(contentOf(frame, length));
    for (Flag flag : FLAGS) {
      if (flag.get(frame)) {
        text.append(", ").append(flag.name());
      }
    }
    return text.toString();
  }

  /** Such as {@code READ (10) of 8 blocks at 64}. */
  public static String of(ScsiRequest command) {
    return ofCdb(command.cdb()) + (command.lun().equals(Lun.ZERO) ? "" : " for " + command.lun());
  }

  /** The same for a CDB, which may be too short. */
  public static String ofCdb(byte[] cdb) {
    byte[] padded = Cdb.padded(cdb);
    return Opcode.of(padded)
        .map(opcode -> opcode.describe(padded))
        .orElseGet(() -> "CDB " + HEX.formatHex(cdb));
  }

  /** Whether a task management function with this response was carried out. */
  public static boolean isSuccess(ResponseCode code) {
    return code == ResponseCode.FUNCTION_COMPLETE || code == ResponseCode.FUNCTION_SUCCEEDED;
  }

  /** Reports a frame to whoever watches the transport layer. */
  public static void trace(Site site, TraceEvent.Kind kind, byte[] frame, int length) {
    if (site.isTracing(Layer.TRANSPORT, kind)) {
      String text = of(frame, length);
      site.trace(
          Layer.TRANSPORT,
          kind,
          length < SspHeader.LENGTH
              ? text
              : new Detail.SspLine(
                  text,
                  SspHeader.HASHED_SOURCE.get(frame),
                  SspHeader.HASHED_DESTINATION.get(frame),
                  SspHeader.TAG.get(frame)));
    }
  }

  /** What follows the type and the tag in the line of a frame that has a header. */
  public static String contentOf(byte[] frame, int length) {
    int size = SspHeader.informationUnitLength(frame, length);
    FrameType type = FrameType.ofCode(SspHeader.FRAME_TYPE.get(frame));
    String bare = size + " bytes";
    if (type == null) {
      return bare;
    }
    return switch (type) {
      case DATA -> bare + " at offset " + SspHeader.DATA_OFFSET.getLong(frame);
      case XFER_RDY -> size < XferRdyUnit.LAYOUT.length() ? bare : xferRdy(frame);
      case COMMAND -> size < CommandUnit.LAYOUT.length() ? bare : command(frame);
      case TASK -> size < TaskUnit.LAYOUT.length() ? bare : task(frame);
      case RESPONSE -> size < ResponseUnit.LAYOUT.length() ? bare : response(frame, size);
    };
  }

  private static String xferRdy(byte[] frame) {
    return XferRdyUnit.WRITE_DATA_LENGTH.getLong(frame, UNIT)
        + " bytes from offset "
        + XferRdyUnit.REQUESTED_OFFSET.getLong(frame, UNIT);
  }

  private static String command(byte[] frame) {
    byte[] cdb = CommandUnit.CDB.get(frame, UNIT);
    int length = Cdb.lengthOf(Cdb.OPERATION_CODE.get(cdb));
    Lun lun = new Lun(CommandUnit.LUN.getLong(frame, UNIT));
    return "CDB " + HEX.formatHex(cdb, 0, length) + (lun.equals(Lun.ZERO) ? "" : " for " + lun);
  }

  private static String task(byte[] frame) {
    String managed = " of tag " + TaskUnit.TAG_TO_MANAGE.get(frame, UNIT);
    return TaskFunction.ofCode(TaskUnit.FUNCTION.get(frame, UNIT))
        .map(function -> function + (function.usesTagToManage() ? managed : ""))
        .orElse("function " + TaskUnit.FUNCTION.format(frame, UNIT));
  }

  private static String response(byte[] frame, int size) {
    int present = ResponseUnit.DATAPRES.get(frame, UNIT);
    if (present == ResponseUnit.RESPONSE_DATA && size >= ResponseUnit.WITH_RESPONSE_DATA.length()) {
      return ResponseUnit.RESPONSE_CODE.format(frame, UNIT).replace('_', ' ');
    }
    String status =
        ScsiStatus.ofCode(ResponseUnit.STATUS.get(frame, UNIT))
            .map(ScsiStatus::toString)
            .orElse("status " + ResponseUnit.STATUS.format(frame, UNIT));
    int sense = UNIT + ResponseUnit.LAYOUT.length();
    return present == ResponseUnit.SENSE_DATA
        ? status + ", " + Sense.of(Arrays.copyOfRange(frame, sense, UNIT + size))
        : status;
  }
}
