package org.sassim.transport.scsi.layout;

import com.google.common.primitives.Bytes;
import java.util.Collection;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDB and the data of REPORT SUPPORTED OPERATION CODES (SPC-4). */
public final class SupportedCommands {
  static final Layout CDB = new Layout("REPORT SUPPORTED OPERATION CODES", 12);
  public static final Flag WITH_TIMEOUTS = CDB.bit("RCTD", 2, 7);
  public static final Field OPTIONS = CDB.bits("REPORTING OPTIONS", 2, 2, 0);
  public static final Field REQUESTED_CODE = CDB.oneByte("REQUESTED OPERATION CODE", 3);
  public static final Field REQUESTED_ACTION = CDB.bytes("REQUESTED SERVICE ACTION", 4, 5);
  public static final Field ALLOCATION = CDB.bytes(Cdb.ALLOCATION_LENGTH, 6, 9);

  // The values of REPORTING OPTIONS. The last is for a command with or without service actions.
  public static final int ALL = 0;
  public static final int BY_CODE = 1;
  public static final int BY_ACTION = 2;
  public static final int BY_EITHER = 3;

  private static final Layout HEADER = new Layout("all_commands data", 4);
  private static final Field DATA_LENGTH = HEADER.bytes("COMMAND DATA LENGTH", 0, 3);

  private static final Layout COMMAND = new Layout("command descriptor", 8);
  private static final Field CODE = COMMAND.oneByte("OPERATION CODE", 0);
  private static final Field ACTION = COMMAND.bytes("SERVICE ACTION", 2, 3);
  private static final Flag TIMEOUTS_FOLLOW = COMMAND.bit("CTDP", 5, 1);
  private static final Flag ACTION_VALID = COMMAND.bit("SERVACTV", 5, 0);
  private static final Field CDB_LENGTH = COMMAND.bytes("CDB LENGTH", 6, 7);

  private static final Layout ONE = new Layout("one_command data", 4);
  private static final Flag ENDS_WITH_TIMEOUTS = ONE.bit("CTDP", 1, 7);
  private static final Field SUPPORT = ONE.bits("SUPPORT", 1, 2, 0);
  private static final Field CDB_SIZE = ONE.bytes("CDB SIZE", 2, 3);
  private static final int NOT_SUPPORTED = 1;
  private static final int SUPPORTED = 3;

  /** Its two times stay zero, which names no time. */
  private static final Layout TIMEOUTS = new Layout("command timeouts descriptor", 12);

  private static final Field TIMEOUTS_LENGTH = TIMEOUTS.bytes("DESCRIPTOR LENGTH", 0, 1);

  private SupportedCommands() {}

  public static byte[] all(Collection<Opcode> commands, boolean withTimeouts) {
    byte[][] descriptors =
        commands.stream().map(command -> descriptor(command, withTimeouts)).toArray(byte[][]::new);
    byte[] data = Bytes.concat(HEADER.allocate(), Bytes.concat(descriptors));
    DATA_LENGTH.set(data, data.length - DATA_LENGTH.end());
    return data;
  }

  /** With a map of the bits of the CDB that the device reads: those of its layout, and NACA. */
  public static byte[] one(Opcode command, boolean withTimeouts) {
    byte[] usage = command.newCdb();
    command.layout().elements().forEach(field -> field.setAllBits(usage));
    Cdb.NACA.set(usage, Cdb.controlByte(command.code()), true);
    byte[] data = Bytes.concat(ONE.allocate(), usage, timeouts(withTimeouts));
    ENDS_WITH_TIMEOUTS.set(data, withTimeouts);
    SUPPORT.set(data, SUPPORTED);
    CDB_SIZE.set(data, usage.length);
    return data;
  }

  public static byte[] unsupported() {
    byte[] data = ONE.allocate();
    SUPPORT.set(data, NOT_SUPPORTED);
    return data;
  }

  private static byte[] descriptor(Opcode command, boolean withTimeouts) {
    byte[] descriptor = Bytes.concat(COMMAND.allocate(), timeouts(withTimeouts));
    CODE.set(descriptor, command.code());
    ACTION.set(descriptor, command.serviceAction().orElse(0));
    TIMEOUTS_FOLLOW.set(descriptor, withTimeouts);
    ACTION_VALID.set(descriptor, command.serviceAction().isPresent());
    CDB_LENGTH.set(descriptor, command.layout().length());
    return descriptor;
  }

  private static byte[] timeouts(boolean wanted) {
    byte[] descriptor = TIMEOUTS.allocate();
    TIMEOUTS_LENGTH.set(descriptor, descriptor.length - TIMEOUTS_LENGTH.end());
    return wanted ? descriptor : new byte[0];
  }
}
