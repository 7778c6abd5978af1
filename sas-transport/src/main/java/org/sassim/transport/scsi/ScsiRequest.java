package org.sassim.transport.scsi;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Bytes;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.layout.Field;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.layout.Diagnostics;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.layout.Logs;
import org.sassim.transport.scsi.layout.ModeForm;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.layout.ReadCapacity;
import org.sassim.transport.scsi.layout.ReportLuns;
import org.sassim.transport.scsi.layout.RequestSense;
import org.sassim.transport.scsi.layout.SenseData;
import org.sassim.transport.scsi.layout.StartStopUnit;

/**
 * A SCSI command to send: the arguments of Send SCSI Command (10.2.1.2). It is immutable; each
 * {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * ScsiRequest read = ScsiRequest.read(64, 8, 512).withAttribute(TaskAttribute.ORDERED);
 * ScsiRequest vendor = ScsiRequest.of(0xC0, 0, 0, 0, 96, 0).withDataIn(96);
 * }</pre>
 *
 * <p>A named command comes with room for its read data. One that asks for a page has room for 16
 * KiB; a longer page arrives cut, with its whole length in its header.
 */
public final class ScsiRequest {
  /** The most data that one command moves in either direction: 256 MiB. */
  public static final int MAX_DATA_LENGTH = 1 << 28;

  /** What a COMMAND frame can carry (table 165). */
  private static final int LONGEST_CDB = 268;

  private static final int HIGHEST_PRIORITY_CODE = 15;
  private static final int BURST_UNIT = 512;
  private static final int PAGE_ROOM = 16_384;

  private byte[] cdb;
  private Lun lun = Lun.ZERO;
  private TaskAttribute attribute = TaskAttribute.SIMPLE;
  private int priority;
  private int dataInLength;
  private byte[] dataOut = new byte[0];
  private int firstBurst;
  private @Nullable TlrControl tlrControl;
  private @Nullable Integer tag;
  private @Nullable Duration timeout;

  private ScsiRequest(byte[] cdb) {
    this.cdb = cdb;
  }

  /** A SIMPLE command for LUN 0 that moves no data. */
  public static ScsiRequest of(byte[] cdb) {
    checkArgument(
        cdb.length >= 1 && cdb.length <= LONGEST_CDB,
        "a CDB must have 1 to %s bytes, but has %s",
        LONGEST_CDB,
        cdb.length);
    return new ScsiRequest(cdb.clone());
  }

  /** The same, with each byte of the CDB given as a number from 0 to 255. */
  public static ScsiRequest of(int... cdb) {
    byte[] bytes = new byte[cdb.length];
    for (int i = 0; i < cdb.length; i++) {
      checkArgument(
          cdb[i] >= 0 && cdb[i] <= 0xFF,
          "byte %s of the CDB must be from 0 to 255, but is %s",
          i,
          cdb[i]);
      bytes[i] = (byte) cdb[i];
    }
    return of(bytes);
  }

  /** TEST UNIT READY. */
  public static ScsiRequest testUnitReady() {
    return new ScsiRequest(Opcode.TEST_UNIT_READY.newCdb());
  }

  /** REQUEST SENSE. {@link Sense#of(byte[])} reads what it returns. */
  public static ScsiRequest requestSense() {
    return asking(Opcode.REQUEST_SENSE.newCdb(), RequestSense.ALLOCATION, SenseData.LONGEST);
  }

  /** INQUIRY. {@link StandardInquiryData} reads what it returns. */
  public static ScsiRequest inquiry() {
    return asking(Opcode.INQUIRY.newCdb(), Inquiry.ALLOCATION, Inquiry.DATA.length());
  }

  /** INQUIRY for a page of vital product data. */
  public static ScsiRequest vitalProductData(int page) {
    byte[] cdb = Opcode.INQUIRY.newCdb();
    Inquiry.VITAL.set(cdb, true);
    Inquiry.PAGE.set(cdb, page);
    return asking(cdb, Inquiry.ALLOCATION, PAGE_ROOM);
  }

  /** REPORT LUNS, with room for 2,047 of them. */
  public static ScsiRequest reportLuns() {
    return asking(Opcode.REPORT_LUNS.newCdb(), ReportLuns.ALLOCATION, PAGE_ROOM);
  }

  /** READ CAPACITY (10). {@link ReadCapacityData} reads what it returns. */
  public static ScsiRequest readCapacity10() {
    return new ScsiRequest(Opcode.READ_CAPACITY_10.newCdb())
        .withDataIn(ReadCapacity.SHORT.data().length());
  }

  /** READ CAPACITY (16). {@link ReadCapacityData} reads what it returns. */
  public static ScsiRequest readCapacity16() {
    return asking(
        Opcode.READ_CAPACITY_16.newCdb(),
        ReadCapacity.ALLOCATION,
        ReadCapacity.LONG.data().length());
  }

  /** READ (10), or READ (16) if the address or the number of blocks needs it. */
  public static ScsiRequest read(long lba, int blocks, int blockSize) {
    checkBlockSize(blockSize);
    checkArgument(blocks >= 0, "a READ cannot have %s blocks", blocks);
    checkDataLength("data in", (long) blocks * blockSize);
    return transfer(Opcode.READ_10, Opcode.READ_16, lba, blocks).withDataIn(blocks * blockSize);
  }

  /** WRITE (10), or WRITE (16) if the address or the number of blocks needs it. */
  public static ScsiRequest write(long lba, byte[] data, int blockSize) {
    checkBlockSize(blockSize);
    checkArgument(
        data.length % blockSize == 0,
        "%s bytes are not whole blocks of %s",
        data.length,
        blockSize);
    return transfer(Opcode.WRITE_10, Opcode.WRITE_16, lba, data.length / blockSize)
        .withDataOut(data);
  }

  /** SYNCHRONIZE CACHE (10) of all blocks. */
  public static ScsiRequest synchronizeCache() {
    return new ScsiRequest(Opcode.SYNCHRONIZE_CACHE_10.newCdb());
  }

  /** START STOP UNIT that starts the unit, and ends when it is ready. */
  public static ScsiRequest startUnit() {
    byte[] cdb = Opcode.START_STOP_UNIT.newCdb();
    StartStopUnit.START.set(cdb, true);
    return new ScsiRequest(cdb);
  }

  /** START STOP UNIT that stops the unit. */
  public static ScsiRequest stopUnit() {
    return new ScsiRequest(Opcode.START_STOP_UNIT.newCdb());
  }

  /** MODE SENSE (10) of current values, without block descriptors: the page begins at byte 8. */
  public static ScsiRequest modeSense(int page, int subpage) {
    byte[] cdb = Opcode.MODE_SENSE_10.newCdb();
    ModeForm.NO_DESCRIPTOR.set(cdb, true);
    ModeForm.PAGE.set(cdb, page);
    ModeForm.SUBPAGE.set(cdb, subpage);
    return asking(cdb, ModeForm.LONG.allocation(), PAGE_ROOM);
  }

  /** MODE SELECT (10) of one or more pages, without saving them. It adds the 8 bytes of header. */
  public static ScsiRequest modeSelect(byte[] pages) {
    byte[] cdb = Opcode.MODE_SELECT_10.newCdb();
    ModeForm.PAGE_FORMAT.set(cdb, true);
    byte[] list = Bytes.concat(new byte[ModeForm.LONG.headerLength()], pages);
    return giving(cdb, ModeForm.LONG.listLength(), list);
  }

  /** LOG SENSE of cumulative values. */
  public static ScsiRequest logSense(int page, int subpage) {
    byte[] cdb = Opcode.LOG_SENSE.newCdb();
    Logs.VALUES.set(cdb, Logs.CUMULATIVE);
    Logs.PAGE.set(cdb, page);
    Logs.SUBPAGE.set(cdb, subpage);
    return asking(cdb, Logs.ALLOCATION, PAGE_ROOM);
  }

  /** RECEIVE DIAGNOSTIC RESULTS for a page, such as one of SES. */
  public static ScsiRequest receiveDiagnosticResults(int page) {
    byte[] cdb = Opcode.RECEIVE_DIAGNOSTIC_RESULTS.newCdb();
    Diagnostics.PAGE_VALID.set(cdb, true);
    Diagnostics.PAGE.set(cdb, page);
    return asking(cdb, Diagnostics.ALLOCATION, PAGE_ROOM);
  }

  /** SEND DIAGNOSTIC with a page, which includes its header. */
  public static ScsiRequest sendDiagnostic(byte[] page) {
    byte[] cdb = Opcode.SEND_DIAGNOSTIC.newCdb();
    Diagnostics.PAGE_FORMAT.set(cdb, true);
    return giving(cdb, Diagnostics.LIST_LENGTH, page);
  }

  /** With another CDB, and all else the same. */
  public ScsiRequest withCdb(byte[] cdb) {
    return with(copy -> copy.cdb = of(cdb).cdb);
  }

  /** For another logical unit. */
  public ScsiRequest withLun(Lun lun) {
    return with(copy -> copy.lun = requireNonNull(lun));
  }

  /** With another task attribute. */
  public ScsiRequest withAttribute(TaskAttribute attribute) {
    return with(copy -> copy.attribute = requireNonNull(attribute));
  }

  /** With a COMMAND PRIORITY from 1, the highest, to 15; or 0 for none. */
  public ScsiRequest withPriority(int priority) {
    checkArgument(
        priority >= 0 && priority <= HIGHEST_PRIORITY_CODE,
        "a command priority must be from 0 to 15, but is %s",
        priority);
    return with(copy -> copy.priority = priority);
  }

  /** With room for this much read data. Together with data out, the command is bidirectional. */
  public ScsiRequest withDataIn(int bytes) {
    checkDataLength("data in", bytes);
    return with(copy -> copy.dataInLength = bytes);
  }

  /** With a copy of this write data. */
  public ScsiRequest withDataOut(byte[] data) {
    checkDataLength("data out", data.length);
    return with(copy -> copy.dataOut = data.clone());
  }

  /**
   * With ENABLE FIRST BURST: this much write data goes out unasked. It must be the size in the
   * target's Disconnect-Reconnect mode page (10.2.7.2.5).
   */
  public ScsiRequest withFirstBurst(int bytes) {
    checkArgument(
        bytes >= 0 && bytes % BURST_UNIT == 0,
        "a first burst must be a multiple of 512 bytes, but is %s",
        bytes);
    return with(copy -> copy.firstBurst = bytes);
  }

  /** With this TLR CONTROL field instead of the initiator's usual one. */
  public ScsiRequest withTlrControl(TlrControl tlrControl) {
    return with(copy -> copy.tlrControl = requireNonNull(tlrControl));
  }

  /** With a chosen tag, by which ABORT TASK and QUERY TASK can name the command. */
  public ScsiRequest withTag(int tag) {
    checkArgument(tag >= 0 && tag <= 0xFFFF, "a tag must be from 0 to 65535, but is %s", tag);
    return with(copy -> copy.tag = tag);
  }

  /** With this command timeout instead of the initiator's usual one. */
  public ScsiRequest withTimeout(Duration timeout) {
    checkArgument(Ticks.of(timeout) > 0, "a command timeout must be longer than zero");
    return with(copy -> copy.timeout = timeout);
  }

  /** A copy of the CDB. */
  public byte[] cdb() {
    return cdb.clone();
  }

  /** The logical unit. */
  public Lun lun() {
    return lun;
  }

  /** The task attribute. */
  public TaskAttribute attribute() {
    return attribute;
  }

  /** The command priority. */
  public int priority() {
    return priority;
  }

  /** The size of the buffer for read data. */
  public int dataInLength() {
    return dataInLength;
  }

  /** A read-only view of the write data. */
  public ByteBuffer dataOut() {
    return ByteBuffer.wrap(dataOut).asReadOnlyBuffer();
  }

  /** The size of the first burst; zero for none. */
  public int firstBurst() {
    return firstBurst;
  }

  /** The TLR CONTROL field, if one was chosen. */
  public Optional<TlrControl> tlrControl() {
    return Optional.ofNullable(tlrControl);
  }

  /** The tag, if one was chosen. */
  public OptionalInt tag() {
    return tag == null ? OptionalInt.empty() : OptionalInt.of(tag);
  }

  /** The command timeout, if one was chosen. */
  public Optional<Duration> timeout() {
    return Optional.ofNullable(timeout);
  }

  /** Requests are equal if all their parts are, the write data and the timeout among them. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ScsiRequest request
        && Arrays.equals(cdb, request.cdb)
        && options().equals(request.options())
        && Arrays.equals(dataOut, request.dataOut);
  }

  /** It counts the write data only by its length, since that can be large. */
  @Override
  public int hashCode() {
    return Objects.hash(Arrays.hashCode(cdb), options(), dataOut.length);
  }

  @Override
  public String toString() {
    String text = "CDB " + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(cdb);
    return lun.equals(Lun.ZERO) ? text : text + " for " + lun;
  }

  /** Enums are given by their codes, so that a hash code is the same in every run. */
  private List<Object> options() {
    return List.of(
        lun,
        attribute.code(),
        priority,
        dataInLength,
        firstBurst,
        tlrControl().map(TlrControl::code),
        tag(),
        timeout());
  }

  private static ScsiRequest asking(byte[] cdb, Field allocationLength, int bytes) {
    allocationLength.set(cdb, bytes);
    return new ScsiRequest(cdb).withDataIn(bytes);
  }

  private static ScsiRequest giving(byte[] cdb, Field listLength, byte[] list) {
    listLength.set(cdb, list.length);
    return new ScsiRequest(cdb).withDataOut(list);
  }

  private static ScsiRequest transfer(Opcode ten, Opcode sixteen, long lba, int blocks) {
    checkArgument(lba >= 0, "a block address cannot be negative, but is %s", lba);
    byte[] cdb = (BlockCdb.SIZE_10.holds(lba, blocks) ? ten : sixteen).newCdb();
    BlockCdb form = BlockCdb.of(cdb);
    form.address().set(cdb, lba);
    form.length().set(cdb, blocks);
    return new ScsiRequest(cdb);
  }

  private static void checkBlockSize(int blockSize) {
    checkArgument(blockSize > 0, "a block size must be positive, but is %s", blockSize);
  }

  private ScsiRequest with(Consumer<ScsiRequest> change) {
    ScsiRequest copy = new ScsiRequest(cdb);
    copy.lun = lun;
    copy.attribute = attribute;
    copy.priority = priority;
    copy.dataInLength = dataInLength;
    copy.dataOut = dataOut;
    copy.firstBurst = firstBurst;
    copy.tlrControl = tlrControl;
    copy.tag = tag;
    copy.timeout = timeout;
    change.accept(copy);
    return copy;
  }

  private static void checkDataLength(String direction, long bytes) {
    checkArgument(
        bytes >= 0 && bytes <= MAX_DATA_LENGTH,
        "a command has 0 to %s bytes (256 MiB) of %s, not %s",
        MAX_DATA_LENGTH,
        direction,
        bytes);
  }
}
