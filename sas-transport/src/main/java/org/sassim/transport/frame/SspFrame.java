package org.sassim.transport.frame;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.ssp.CommandUnit;
import org.sassim.transport.ssp.FrameText;
import org.sassim.transport.ssp.FrameType;
import org.sassim.transport.ssp.ResponseUnit;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.TaskUnit;
import org.sassim.transport.ssp.XferRdyUnit;

/**
 * An SSP frame without its CRC (9.2.1). It is immutable; each {@code with} method returns a changed
 * copy. It holds any bytes, legal or not, so ask {@link #isWellFormed} of one that has arrived.
 *
 * <pre>{@code
 * peer.send(SspFrame.data(command.tag(), 0, blocks))
 *     .then(acknowledged -> peer.send(SspFrame.response(command.tag(), ScsiStatus.GOOD, Sense.NONE)));
 * }</pre>
 *
 * <p>The factories leave the hashed addresses zero, and the target port transfer tag FFFFh. A
 * method that reads an information unit throws an {@link IllegalStateException} if the frame is of
 * another type, or too short to have that unit.
 */
public final class SspFrame {
  /** The FRAME TYPE field (table 164). */
  public enum Type {
    /** Read or write data. */
    DATA,
    /** A target's request for write data. */
    XFER_RDY,
    /** A SCSI command. */
    COMMAND,
    /** The end of a command or of a task management function. */
    RESPONSE,
    /** A task management function. */
    TASK,
    /** A reserved or vendor specific code. */
    OTHER
  }

  /** The bits of the header that serve transport layer retries (9.2.4). */
  public enum RetryBit {
    /** In an XFER_RDY frame: the initiator may send the write data again. */
    RETRY_DATA_FRAMES,
    /** A TASK, XFER_RDY or RESPONSE frame is being sent again. */
    RETRANSMIT,
    /** A DATA frame begins a retransmission, so its offset may go back. */
    CHANGING_DATA_POINTER
  }

  private static final int UNIT = SspHeader.LENGTH;

  private final byte[] bytes;

  private SspFrame(byte[] bytes) {
    this.bytes = bytes;
  }

  // Making a frame

  /** A frame of a copy of any whole dwords, from the 24 bytes of a header to 1,048. */
  public static SspFrame of(byte[] bytes) {
    checkArgument(
        bytes.length >= UNIT
            && bytes.length <= UNIT + SspHeader.MAX_INFORMATION_UNIT
            && bytes.length % Integer.BYTES == 0,
        "an SSP frame without its CRC has 24 to 1048 bytes, a multiple of 4, but this has %s",
        bytes.length);
    return new SspFrame(bytes.clone());
  }

  /**
   * A COMMAND frame with the request's CDB, LUN, attribute, priority and TLR CONTROL. It enables
   * the first burst if the request has one, and write data.
   */
  public static SspFrame command(int tag, ScsiRequest request) {
    byte[] cdb = request.cdb();
    byte[] frame = blank(FrameType.COMMAND, tag, CommandUnit.lengthForCdb(cdb.length));
    CommandUnit.write(frame, request, cdb);
    CommandUnit.ENABLE_FIRST_BURST.set(
        frame, UNIT, request.firstBurst() > 0 && request.dataOut().hasRemaining());
    return new SspFrame(frame);
  }

  /** A TASK frame. */
  public static SspFrame task(int tag, TaskFunction function, Lun lun, int tagToManage) {
    byte[] frame = blank(FrameType.TASK, tag, TaskUnit.LAYOUT.length());
    TaskUnit.write(frame, function, lun, tagToManage);
    return new SspFrame(frame);
  }

  /** An XFER_RDY frame that asks for so many bytes of write data, from an offset on. */
  public static SspFrame xferRdy(int tag, int offset, int length) {
    byte[] frame = blank(FrameType.XFER_RDY, tag, XferRdyUnit.LAYOUT.length());
    XferRdyUnit.REQUESTED_OFFSET.set(frame, UNIT, offset);
    XferRdyUnit.WRITE_DATA_LENGTH.set(frame, UNIT, length);
    return new SspFrame(frame);
  }

  /**
   * The DATA frames, of up to 1,024 bytes each, that carry all of an array; none for an empty one.
   *
   * @param offset the DATA OFFSET of the first
   */
  public static List<SspFrame> data(int tag, int offset, byte[] data) {
    ImmutableList.Builder<SspFrame> frames = ImmutableList.builder();
    for (int start = 0; start < data.length; start += SspHeader.MAX_INFORMATION_UNIT) {
      int length = Math.min(SspHeader.MAX_INFORMATION_UNIT, data.length - start);
      byte[] frame = blank(FrameType.DATA, tag, length);
      SspHeader.DATA_OFFSET.set(frame, (long) offset + start);
      System.arraycopy(data, start, frame, UNIT, length);
      frames.add(new SspFrame(frame));
    }
    return frames.build();
  }

  /** A RESPONSE frame that ends a command, with sense data or {@link Sense#NONE}. */
  public static SspFrame response(int tag, ScsiStatus status, Sense sense) {
    byte[] senseData = sense.bytes();
    byte[] frame = blank(FrameType.RESPONSE, tag, ResponseUnit.lengthFor(senseData));
    ResponseUnit.writeStatus(frame, status, /* qualifier= */ 0, senseData);
    return new SspFrame(frame);
  }

  /** A RESPONSE frame with response data, which answers a TASK frame or refuses a COMMAND frame. */
  public static SspFrame response(int tag, TaskResponse response) {
    byte[] frame = blank(FrameType.RESPONSE, tag, ResponseUnit.WITH_RESPONSE_DATA.length());
    ResponseUnit.writeResponseData(frame, response.code(), response.additionalInformation());
    return new SspFrame(frame);
  }

  /** With the hashes of these addresses. */
  public SspFrame withAddresses(SasAddress source, SasAddress destination) {
    return with(SspHeader.HASHED_SOURCE, 0, source.hashed())
        .with(SspHeader.HASHED_DESTINATION, 0, destination.hashed());
  }

  /** With another TARGET PORT TRANSFER TAG. Write data must have that of its XFER_RDY frame. */
  public SspFrame withTransferTag(int transferTag) {
    return with(SspHeader.TRANSFER_TAG, 0, transferTag);
  }

  /** With this bit set. */
  public SspFrame with(RetryBit bit) {
    byte[] copy = bytes.clone();
    flagOf(bit).set(copy, true);
    return new SspFrame(copy);
  }

  /** A RESPONSE frame with another STATUS QUALIFIER. */
  public SspFrame withStatusQualifier(int qualifier) {
    checkUnit(Type.RESPONSE, ResponseUnit.LAYOUT);
    return with(ResponseUnit.STATUS_QUALIFIER, UNIT, qualifier);
  }

  // Every frame

  /** A copy of the whole frame. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** The frame type. */
  public Type type() {
    FrameType type = FrameType.ofCode(SspHeader.FRAME_TYPE.get(bytes));
    if (type == null) {
      return Type.OTHER;
    }
    return switch (type) {
      case DATA -> Type.DATA;
      case XFER_RDY -> Type.XFER_RDY;
      case COMMAND -> Type.COMMAND;
      case RESPONSE -> Type.RESPONSE;
      case TASK -> Type.TASK;
    };
  }

  /**
   * Whether the type is known, and the information unit has the size that the type and its own
   * length fields call for (9.2.2). What the other fields hold is for the receiver to judge.
   */
  public boolean isWellFormed() {
    return switch (type()) {
      case DATA -> size() > 0;
      case XFER_RDY -> size() == XferRdyUnit.LAYOUT.length();
      case COMMAND -> CommandUnit.isWellFormed(bytes, size());
      case RESPONSE -> ResponseUnit.isWellFormed(bytes, size());
      case TASK -> size() == TaskUnit.LAYOUT.length();
      case OTHER -> false;
    };
  }

  /** The HASHED SOURCE SAS ADDRESS, to compare with {@link SasAddress#hashed}. */
  public int hashedSource() {
    return SspHeader.HASHED_SOURCE.get(bytes);
  }

  /** The HASHED DESTINATION SAS ADDRESS. */
  public int hashedDestination() {
    return SspHeader.HASHED_DESTINATION.get(bytes);
  }

  /** The INITIATOR PORT TRANSFER TAG. */
  public int tag() {
    return SspHeader.TAG.get(bytes);
  }

  /** The TARGET PORT TRANSFER TAG. */
  public int transferTag() {
    return SspHeader.TRANSFER_TAG.get(bytes);
  }

  /** The DATA OFFSET, which counts only in a DATA frame. From 2 GiB on it is negative. */
  public int dataOffset() {
    return SspHeader.DATA_OFFSET.get(bytes);
  }

  /** The TLR CONTROL field, which counts only in a COMMAND frame. */
  public TlrControl tlrControl() {
    return TlrControl.ofCode(SspHeader.TLR_CONTROL.get(bytes));
  }

  /** Whether this bit is set. */
  public boolean has(RetryBit bit) {
    return flagOf(bit).get(bytes);
  }

  /** A copy of the information unit without the fill bytes: in a DATA frame, the data. */
  public byte[] informationUnit() {
    return Arrays.copyOfRange(bytes, UNIT, UNIT + size());
  }

  // COMMAND and TASK

  /** The logical unit of a COMMAND or a TASK frame. */
  public Lun lun() {
    if (type() == Type.TASK) {
      checkUnit(Type.TASK, TaskUnit.LAYOUT);
      return new Lun(TaskUnit.LUN.getLong(bytes, UNIT));
    }
    checkUnit(Type.COMMAND, CommandUnit.LAYOUT);
    return new Lun(CommandUnit.LUN.getLong(bytes, UNIT));
  }

  /** The CDB of a COMMAND frame: at least 16 bytes, whatever the command needs. */
  public byte[] cdb() {
    checkUnit(Type.COMMAND, CommandUnit.LAYOUT);
    return CommandUnit.cdbIn(bytes, size());
  }

  /** The task attribute of a COMMAND frame, unless its code is reserved. */
  public Optional<TaskAttribute> attribute() {
    checkUnit(Type.COMMAND, CommandUnit.LAYOUT);
    return TaskAttribute.ofCode(CommandUnit.TASK_ATTRIBUTE.get(bytes, UNIT));
  }

  /** The command priority of a COMMAND frame. */
  public int priority() {
    checkUnit(Type.COMMAND, CommandUnit.LAYOUT);
    return CommandUnit.PRIORITY.get(bytes, UNIT);
  }

  /** The ENABLE FIRST BURST bit of a COMMAND frame. */
  public boolean enablesFirstBurst() {
    checkUnit(Type.COMMAND, CommandUnit.LAYOUT);
    return CommandUnit.ENABLE_FIRST_BURST.get(bytes, UNIT);
  }

  /** The function of a TASK frame, unless its code is reserved. */
  public Optional<TaskFunction> function() {
    checkUnit(Type.TASK, TaskUnit.LAYOUT);
    return TaskFunction.ofCode(TaskUnit.FUNCTION.get(bytes, UNIT));
  }

  /** The tag of the command that a TASK frame is about. */
  public int tagToManage() {
    checkUnit(Type.TASK, TaskUnit.LAYOUT);
    return TaskUnit.TAG_TO_MANAGE.get(bytes, UNIT);
  }

  // XFER_RDY

  /** The REQUESTED OFFSET of an XFER_RDY frame. From 2 GiB on it is negative. */
  public int requestedOffset() {
    checkUnit(Type.XFER_RDY, XferRdyUnit.LAYOUT);
    return XferRdyUnit.REQUESTED_OFFSET.get(bytes, UNIT);
  }

  /** The WRITE DATA LENGTH of an XFER_RDY frame. From 2 GiB on it is negative. */
  public int writeDataLength() {
    checkUnit(Type.XFER_RDY, XferRdyUnit.LAYOUT);
    return XferRdyUnit.WRITE_DATA_LENGTH.get(bytes, UNIT);
  }

  // RESPONSE

  /** The status of a RESPONSE frame, unless it has response data instead, or a reserved code. */
  public Optional<ScsiStatus> status() {
    return hasResponseData()
        ? Optional.empty()
        : ScsiStatus.ofCode(ResponseUnit.STATUS.get(bytes, UNIT));
  }

  /** The STATUS QUALIFIER of a RESPONSE frame. */
  public int statusQualifier() {
    checkUnit(Type.RESPONSE, ResponseUnit.LAYOUT);
    return ResponseUnit.STATUS_QUALIFIER.get(bytes, UNIT);
  }

  /** The sense data of a RESPONSE frame, or {@link Sense#NONE}. */
  public Sense sense() {
    checkUnit(Type.RESPONSE, ResponseUnit.LAYOUT);
    return ResponseUnit.senseIn(bytes, size());
  }

  /** The response data of a RESPONSE frame, if it has any whose code is not reserved. */
  public Optional<TaskResponse> responseData() {
    if (!hasResponseData() || !isWellFormed()) {
      return Optional.empty();
    }
    return ResponseCode.ofCode(ResponseUnit.RESPONSE_CODE.get(bytes, UNIT))
        .map(code -> new TaskResponse(code, ResponseUnit.ADDITIONAL_INFORMATION.get(bytes, UNIT)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SspFrame frame && Arrays.equals(bytes, frame.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** Such as {@code DATA tag 7: 1024 bytes at offset 2048}. */
  @Override
  public String toString() {
    return FrameText.of(bytes, bytes.length);
  }

  private static byte[] blank(FrameType type, int tag, int unitLength) {
    int fill = SspHeader.fillBytesAfter(unitLength);
    byte[] frame = new byte[UNIT + unitLength + fill];
    SspHeader.FRAME_TYPE.set(frame, type.code());
    SspHeader.FILL_BYTES.set(frame, fill);
    SspHeader.TAG.set(frame, tag);
    SspHeader.TRANSFER_TAG.set(frame, SspHeader.NO_TRANSFER_TAG);
    return frame;
  }

  private static Flag flagOf(RetryBit bit) {
    return switch (bit) {
      case RETRY_DATA_FRAMES -> SspHeader.RETRY_DATA_FRAMES;
      case RETRANSMIT -> SspHeader.RETRANSMIT;
      case CHANGING_DATA_POINTER -> SspHeader.CHANGING_DATA_POINTER;
    };
  }

  private SspFrame with(Field field, int base, int value) {
    byte[] copy = bytes.clone();
    field.set(copy, base, value);
    return new SspFrame(copy);
  }

  private int size() {
    return SspHeader.informationUnitLength(bytes, bytes.length);
  }

  private boolean hasResponseData() {
    checkUnit(Type.RESPONSE, ResponseUnit.LAYOUT);
    return ResponseUnit.DATAPRES.get(bytes, UNIT) == ResponseUnit.RESPONSE_DATA;
  }

  private void checkUnit(Type wanted, Layout unit) {
    checkState(
        type() == wanted && size() >= unit.length(),
        "%s is no whole %s frame; ask type() and isWellFormed() first",
        this,
        wanted);
  }
}
