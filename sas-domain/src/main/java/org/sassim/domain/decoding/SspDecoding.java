package org.sassim.domain.decoding;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.ssp.CommandUnit;
import org.sassim.transport.ssp.FrameText;
import org.sassim.transport.ssp.FrameType;
import org.sassim.transport.ssp.ResponseUnit;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.TaskUnit;
import org.sassim.transport.ssp.XferRdyUnit;

/** SSP frames and their information units (9.2). */
final class SspDecoding implements Decoding {
  private static final int UNIT = SspHeader.LENGTH;

  @Override
  public String name(byte[] frame) {
    FrameType type = typeOf(frame);
    return type == null ? "SSP frame" : type.name();
  }

  @Override
  public String summary(byte[] frame) {
    String text = FrameText.of(frame, frame.length);
    if (typeOf(frame) == FrameType.COMMAND && frame.length >= UNIT + CommandUnit.LAYOUT.length()) {
      byte[] cdb = CommandUnit.CDB.get(frame, UNIT);
      return Opcode.ofCode(Cdb.OPERATION_CODE.get(cdb))
          .map(known -> text.replace("CDB ", known.describe(cdb) + ", CDB "))
          .orElse(text);
    }
    return text;
  }

  @Override
  public void addFields(byte[] frame, Fields fields) {
    fields.add(SspHeader.LAYOUT, 0);
    FrameType type = typeOf(frame);
    if (type == null || frame.length <= UNIT) {
      return;
    }
    int size = SspHeader.informationUnitLength(frame, frame.length);
    switch (type) {
      case DATA -> fields.addPayload("DATA", UNIT, size);
      case XFER_RDY -> fields.add(XferRdyUnit.LAYOUT, UNIT);
      case TASK -> fields.add(TaskUnit.LAYOUT, UNIT);
      case COMMAND -> addCommand(frame, fields);
      case RESPONSE -> addResponse(frame, size, fields);
    }
  }

  private static void addCommand(byte[] frame, Fields fields) {
    fields.add(CommandUnit.LAYOUT, UNIT);
    int cdb = UNIT + CommandUnit.CDB.firstByte();
    if (frame.length > cdb) {
      int code = Cdb.OPERATION_CODE.get(frame, cdb);
      fields.add(Cdb.OPERATION_CODE.name(), Opcode.nameOf(code), code, cdb, 1);
    }
    int additional = UNIT + CommandUnit.LAYOUT.length();
    fields.addPayload("ADDITIONAL CDB BYTES", additional, frame.length - additional);
  }

  private static void addResponse(byte[] frame, int size, Fields fields) {
    int fixed = ResponseUnit.LAYOUT.length();
    int present = size > fixed ? ResponseUnit.DATAPRES.get(frame, UNIT) : ResponseUnit.NO_DATA;
    fields.add(
        present == ResponseUnit.RESPONSE_DATA
            ? ResponseUnit.WITH_RESPONSE_DATA
            : ResponseUnit.LAYOUT,
        UNIT);
    if (present == ResponseUnit.SENSE_DATA) {
      Sense sense = Sense.of(Arrays.copyOfRange(frame, UNIT + fixed, UNIT + size));
      fields.add("SENSE DATA", sense.toString(), 0, UNIT + fixed, size - fixed);
    }
  }

  private static @Nullable FrameType typeOf(byte[] frame) {
    return FrameType.ofCode(SspHeader.FRAME_TYPE.getOrZero(frame));
  }
}
