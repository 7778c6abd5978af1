package org.sassim.transport.scsi.layout;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multimaps;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/**
 * The SCSI commands that have a name here, each with the layout of its CDB. A layout holds the
 * fields that a device reads, but for OPERATION CODE, SERVICE ACTION and CONTROL. A command that no
 * device serves may have its name alone.
 */
@SuppressWarnings("ImmutableEnumChecker") // A layout is only read once it is made.
public enum Opcode {
  TEST_UNIT_READY(0x00, "TEST UNIT READY"),
  REQUEST_SENSE(0x03, RequestSense.CDB),
  FORMAT_UNIT(0x04, FormatUnit.CDB),
  REASSIGN_BLOCKS(0x07, ReassignBlocks.CDB),
  READ_6(0x08, BlockCdb.SIZE_6.transfer("READ (6)")),
  WRITE_6(0x0A, BlockCdb.SIZE_6.transfer("WRITE (6)")),
  INQUIRY(0x12, Inquiry.CDB),
  MODE_SELECT_6(0x15, ModeForm.SHORT.selectCdb("MODE SELECT (6)")),
  RESERVE_6(0x16, "RESERVE (6)"),
  RELEASE_6(0x17, "RELEASE (6)"),
  MODE_SENSE_6(0x1A, ModeForm.SHORT.senseCdb("MODE SENSE (6)")),
  START_STOP_UNIT(0x1B, StartStopUnit.CDB),
  RECEIVE_DIAGNOSTIC_RESULTS(0x1C, Diagnostics.RECEIVE_CDB),
  SEND_DIAGNOSTIC(0x1D, Diagnostics.SEND_CDB),
  READ_CAPACITY_10(0x25, ReadCapacity.SHORT.cdb()),
  READ_10(0x28, BlockCdb.SIZE_10.transfer("READ (10)")),
  WRITE_10(0x2A, BlockCdb.SIZE_10.transfer("WRITE (10)")),
  WRITE_AND_VERIFY_10(0x2E, Verify.cdb(BlockCdb.SIZE_10, "WRITE AND VERIFY (10)")),
  VERIFY_10(0x2F, Verify.cdb(BlockCdb.SIZE_10, "VERIFY (10)")),
  PRE_FETCH_10(0x34, BlockCdb.SIZE_10.caching("PRE-FETCH (10)")),
  SYNCHRONIZE_CACHE_10(0x35, BlockCdb.SIZE_10.caching("SYNCHRONIZE CACHE (10)")),
  READ_DEFECT_DATA_10(0x37, ReadDefectData.SHORT.cdb()),
  WRITE_BUFFER(0x3B, Buffers.WRITE_CDB),
  READ_BUFFER(0x3C, Buffers.READ_CDB),
  WRITE_SAME_10(0x41, WriteSame.cdb(BlockCdb.SIZE_10, "WRITE SAME (10)")),
  LOG_SELECT(0x4C, Logs.SELECT_CDB),
  LOG_SENSE(0x4D, Logs.SENSE_CDB),
  MODE_SELECT_10(0x55, ModeForm.LONG.selectCdb("MODE SELECT (10)")),
  RESERVE_10(0x56, "RESERVE (10)"),
  RELEASE_10(0x57, "RELEASE (10)"),
  MODE_SENSE_10(0x5A, ModeForm.LONG.senseCdb("MODE SENSE (10)")),
  PERSISTENT_RESERVE_IN(0x5E, "PERSISTENT RESERVE IN"),
  READ_KEYS(0x5E, 0x00, PersistentReserveIn.cdb("READ KEYS")),
  READ_RESERVATION(0x5E, 0x01, PersistentReserveIn.cdb("READ RESERVATION")),
  REPORT_CAPABILITIES(0x5E, 0x02, PersistentReserveIn.cdb("REPORT CAPABILITIES")),
  READ_FULL_STATUS(0x5E, 0x03, PersistentReserveIn.cdb("READ FULL STATUS")),
  PERSISTENT_RESERVE_OUT(0x5F, "PERSISTENT RESERVE OUT"),
  REGISTER(0x5F, 0x00, PersistentReserveOut.cdb("REGISTER")),
  RESERVE(0x5F, 0x01, PersistentReserveOut.cdbWithType("RESERVE")),
  RELEASE(0x5F, 0x02, PersistentReserveOut.cdbWithType("RELEASE")),
  CLEAR(0x5F, 0x03, PersistentReserveOut.cdb("CLEAR")),
  PREEMPT(0x5F, 0x04, PersistentReserveOut.cdbWithType("PREEMPT")),
  PREEMPT_AND_ABORT(0x5F, 0x05, PersistentReserveOut.cdbWithType("PREEMPT AND ABORT")),
  REGISTER_AND_IGNORE(0x5F, 0x06, PersistentReserveOut.cdb("REGISTER AND IGNORE EXISTING KEY")),
  ATA_PASS_THROUGH_16(0x85, AtaPassThrough.CDB_16),
  READ_16(0x88, BlockCdb.SIZE_16.transfer("READ (16)")),
  WRITE_16(0x8A, BlockCdb.SIZE_16.transfer("WRITE (16)")),
  WRITE_AND_VERIFY_16(0x8E, Verify.cdb(BlockCdb.SIZE_16, "WRITE AND VERIFY (16)")),
  VERIFY_16(0x8F, Verify.cdb(BlockCdb.SIZE_16, "VERIFY (16)")),
  PRE_FETCH_16(0x90, BlockCdb.SIZE_16.caching("PRE-FETCH (16)")),
  SYNCHRONIZE_CACHE_16(0x91, BlockCdb.SIZE_16.caching("SYNCHRONIZE CACHE (16)")),
  WRITE_SAME_16(0x93, WriteSame.cdb(BlockCdb.SIZE_16, "WRITE SAME (16)")),
  SERVICE_ACTION_IN_16(0x9E, "SERVICE ACTION IN (16)"),
  READ_CAPACITY_16(0x9E, 0x10, ReadCapacity.LONG.cdb()),
  REPORT_LUNS(0xA0, ReportLuns.CDB),
  ATA_PASS_THROUGH_12(0xA1, AtaPassThrough.CDB_12),
  MAINTENANCE_IN(0xA3, "MAINTENANCE IN"),
  REPORT_SUPPORTED_COMMANDS(0xA3, 0x0C, SupportedCommands.CDB),
  REPORT_SUPPORTED_FUNCTIONS(0xA3, 0x0D, SupportedFunctions.CDB),
  READ_12(0xA8, BlockCdb.SIZE_12.transfer("READ (12)")),
  WRITE_12(0xAA, BlockCdb.SIZE_12.transfer("WRITE (12)")),
  WRITE_AND_VERIFY_12(0xAE, Verify.cdb(BlockCdb.SIZE_12, "WRITE AND VERIFY (12)")),
  VERIFY_12(0xAF, Verify.cdb(BlockCdb.SIZE_12, "VERIFY (12)")),
  READ_DEFECT_DATA_12(0xB7, ReadDefectData.LONG.cdb());

  private static final int NO_ACTION = -1;

  private static final ImmutableListMultimap<Integer, Opcode> BY_CODE =
      Multimaps.index(Arrays.asList(values()), Opcode::code);

  private final int code;
  private final int serviceAction;
  private final Layout layout;

  Opcode(int code, String name) {
    this(code, new Layout(name, Cdb.lengthOf(code)));
  }

  Opcode(int code, Layout layout) {
    this(code, NO_ACTION, layout);
  }

  /** A row with a service action follows the row that names its operation code. */
  Opcode(int code, int serviceAction, Layout layout) {
    this.code = code;
    this.serviceAction = serviceAction;
    this.layout = layout;
  }

  /** What an operation code stands for, whatever its service action. */
  public static Optional<Opcode> ofCode(int code) {
    return Optional.ofNullable(Iterables.getFirst(BY_CODE.get(code), null));
  }

  /** The command in a CDB; the row of its service action, if that has one. */
  public static Optional<Opcode> of(byte[] cdb) {
    List<Opcode> rows = BY_CODE.get(Cdb.OPERATION_CODE.get(cdb));
    for (int row = 1; row < rows.size(); row++) {
      if (rows.get(row).serviceAction == Cdb.SERVICE_ACTION.getOrZero(cdb)) {
        return Optional.of(rows.get(row));
      }
    }
    return Optional.ofNullable(Iterables.getFirst(rows, null));
  }

  /** The name of an operation code, or else the code. */
  public static String nameOf(int code) {
    return ofCode(code).map(Opcode::toString).orElseGet(() -> Formats.hex(2).apply(code));
  }

  /** Whether such a command is executed while a unit attention waits, and leaves it (SAM-4). */
  public static boolean passesUnitAttention(int code) {
    return code == INQUIRY.code || code == REPORT_LUNS.code;
  }

  public int code() {
    return code;
  }

  public OptionalInt serviceAction() {
    return serviceAction == NO_ACTION ? OptionalInt.empty() : OptionalInt.of(serviceAction);
  }

  public Layout layout() {
    return layout;
  }

  /** A CDB of this command whose other fields are zero. */
  public byte[] newCdb() {
    byte[] cdb = layout.allocate();
    Cdb.OPERATION_CODE.set(cdb, code);
    if (serviceAction != NO_ACTION) {
      Cdb.SERVICE_ACTION.set(cdb, serviceAction);
    }
    return cdb;
  }

  /** Such as {@code READ (10) of 8 blocks at 64}, for a whole CDB of this command. */
  public String describe(byte[] cdb) {
    return switch (this) {
      case READ_10, WRITE_10, READ_16, WRITE_16 -> this + " of " + BlockCdb.of(cdb).describe(cdb);
      default -> toString();
    };
  }

  @Override
  public String toString() {
    return layout.name();
  }
}
