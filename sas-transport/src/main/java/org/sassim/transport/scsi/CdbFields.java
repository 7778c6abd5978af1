package org.sassim.transport.scsi;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.sassim.link.layout.Element;
import org.sassim.link.layout.Field;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Diagnostics;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.layout.Opcode;

/**
 * The fields that many CDBs have, for a target or a device server of your own.
 *
 * <pre>{@code
 * CdbFields cdb = CdbFields.of(task.cdb());
 * if (cdb.isRead()) {
 *   task.reply(unit.medium().read(cdb.logicalBlockAddress(), cdb.blocks()));
 * }
 * }</pre>
 *
 * <p>It knows the commands that the library's devices serve. Asking for a field that a command
 * lacks is an {@link IllegalStateException}.
 */
public final class CdbFields {
  private final byte[] cdb;
  private final @Nullable Opcode command;

  private CdbFields(byte[] cdb) {
    this.cdb = cdb;
    this.command = Opcode.of(cdb).orElse(null);
  }

  /** Reads a copy of at least one byte. Missing bytes are zeros, as in a COMMAND frame. */
  public static CdbFields of(byte[] cdb) {
    checkArgument(cdb.length > 0, "a CDB has at least its operation code, but this has no bytes");
    return new CdbFields(Cdb.padded(cdb));
  }

  /** The first byte. */
  public int operationCode() {
    return Cdb.OPERATION_CODE.get(cdb);
  }

  /** Whether it is READ (6), (10), (12) or (16). */
  public boolean isRead() {
    return isAnyOf(Opcode.READ_6, Opcode.READ_10, Opcode.READ_12, Opcode.READ_16);
  }

  /** Whether it is WRITE (6), (10), (12) or (16). */
  public boolean isWrite() {
    return isAnyOf(Opcode.WRITE_6, Opcode.WRITE_10, Opcode.WRITE_12, Opcode.WRITE_16);
  }

  /** Whether it is READ CAPACITY (10) or (16). */
  public boolean isReadCapacity() {
    return isAnyOf(Opcode.READ_CAPACITY_10, Opcode.READ_CAPACITY_16);
  }

  /** The first block. An address of 2^63 or more is negative. */
  public long logicalBlockAddress() {
    return require(Cdb.LOGICAL_BLOCK_ADDRESS).getLong(cdb);
  }

  /** How many blocks. A field of zero means 256 in READ and WRITE (6), and is then given so. */
  public long blocks() {
    require(Cdb.TRANSFER_LENGTH);
    return BlockCdb.of(cdb).blocks(cdb);
  }

  /** The most bytes of data that may be returned, up to {@code Integer.MAX_VALUE}. */
  public int allocationLength() {
    return Ints.saturatedCast(require(Cdb.ALLOCATION_LENGTH).getLong(cdb));
  }

  /** The bytes of write data that a command such as MODE SELECT brings. */
  public int parameterListLength() {
    return Ints.saturatedCast(require(Cdb.PARAMETER_LIST_LENGTH).getLong(cdb));
  }

  /** The VPD, mode, log or diagnostic page that it names. Empty for standard INQUIRY data. */
  public OptionalInt pageCode() {
    boolean unused =
        (command == Opcode.INQUIRY && !Inquiry.VITAL.get(cdb))
            || (command == Opcode.RECEIVE_DIAGNOSTIC_RESULTS && !Diagnostics.PAGE_VALID.get(cdb));
    Field page = unused ? null : find(Cdb.PAGE_CODE);
    return page == null ? OptionalInt.empty() : OptionalInt.of(page.get(cdb));
  }

  /** Such as {@code READ (10) of 8 blocks at 64}, or {@code command C0h}. */
  @Override
  public String toString() {
    return command == null ? "command " + Opcode.nameOf(operationCode()) : command.describe(cdb);
  }

  private boolean isAnyOf(Opcode... commands) {
    return Arrays.asList(commands).contains(command);
  }

  @CanIgnoreReturnValue
  private Field require(String name) {
    Field field = find(name);
    checkState(field != null, "no %s is known in the CDB of %s", name, this);
    return field;
  }

  private @Nullable Field find(String name) {
    if (command != null) {
      for (Element element : command.layout().elements()) {
        if (element instanceof Field field && field.name().equals(name)) {
          return field;
        }
      }
    }
    return null;
  }
}
