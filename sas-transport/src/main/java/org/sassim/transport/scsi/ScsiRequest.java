package org.sassim.transport.scsi;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Ticks;

/**
 * A SCSI command to send: the arguments of Send SCSI Command (10.2.1.2). It is immutable; each
 * {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * ScsiRequest inquiry = ScsiRequest.of(0x12, 0, 0, 0, 96, 0).withDataIn(96);
 * }</pre>
 */
public final class ScsiRequest {
  /** The most data that one command moves in either direction: 256 MiB. */
  public static final int MAX_DATA_LENGTH = 1 << 28;

  /** What a COMMAND frame can carry (table 165). */
  private static final int LONGEST_CDB = 268;

  private static final int HIGHEST_PRIORITY_CODE = 15;
  private static final int BURST_UNIT = 512;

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

  @Override
  public String toString() {
    String text = "CDB " + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(cdb);
    return lun.equals(Lun.ZERO) ? text : text + " for " + lun;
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

  private static void checkDataLength(String direction, int bytes) {
    checkArgument(
        bytes >= 0 && bytes <= MAX_DATA_LENGTH,
        "a command has 0 to %s bytes (256 MiB) of %s, not %s",
        MAX_DATA_LENGTH,
        direction,
        bytes);
  }
}
