package org.sassim.transport.scsi.layout;

import com.google.common.primitives.Bytes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.LowFirstField;

/** The CDB and the data of PERSISTENT RESERVE IN (SPC-4). */
public final class PersistentReserveIn {
  private static final Layout CDB = new Layout("PERSISTENT RESERVE IN", 10);
  public static final Field ALLOCATION = CDB.bytes(Cdb.ALLOCATION_LENGTH, 7, 8);

  private static final Layout HEADER = new Layout("PERSISTENT RESERVE IN data", 8);
  private static final Field GENERATION = HEADER.bytes("PRGENERATION", 0, 3);
  private static final Field LENGTH = HEADER.bytes("ADDITIONAL LENGTH", 4, 7);

  private static final Layout RESERVATION = new Layout("reservation descriptor", 16);
  private static final Field KEY = RESERVATION.bytes("RESERVATION KEY", 0, 7);
  private static final Field TYPE = RESERVATION.bits("TYPE", 13, 3, 0);

  /** With the TransportID of a SAS initiator port at its end. */
  private static final Layout STATUS =
      new Layout("full status descriptor", 48).including(RESERVATION);

  private static final Flag HOLDER = STATUS.bit("R_HOLDER", 12, 0);
  private static final Field PORT = STATUS.bytes("RELATIVE TARGET PORT IDENTIFIER", 18, 19);
  private static final Field ID_LENGTH = STATUS.bytes("ADDITIONAL DESCRIPTOR LENGTH", 20, 23);
  private static final Field PROTOCOL = STATUS.bits("PROTOCOL IDENTIFIER", 24, 3, 0);
  private static final Field INITIATOR = STATUS.address("SAS ADDRESS", 28);

  private static final Layout CAPABILITIES = new Layout("REPORT CAPABILITIES data", 8);
  private static final Field OWN_LENGTH = CAPABILITIES.bytes("LENGTH", 0, 1);
  private static final Flag COMPATIBLE_HANDLING = CAPABILITIES.bit("CRH", 2, 4);
  private static final Flag ALL_PORTS_CAPABLE = CAPABILITIES.bit("ATP_C", 2, 2);
  private static final Flag PERSISTENCE_CAPABLE = CAPABILITIES.bit("PTPL_C", 2, 0);
  private static final Flag TYPE_MASK_VALID = CAPABILITIES.bit("TMV", 3, 7);
  private static final Field ALLOW_COMMANDS = CAPABILITIES.bits("ALLOW COMMANDS", 3, 6, 4);
  private static final Flag PERSISTENCE_ACTIVE = CAPABILITIES.bit("PTPL_A", 3, 0);

  /** Bit n stands for type n. */
  private static final LowFirstField TYPE_MASK = CAPABILITIES.lowFirst("TYPE MASK", 4, 5);

  /** TEST UNIT READY passes any reservation, and commands that only report pass Write Exclusive. */
  private static final int REPORTS_PASS_WRITE_EXCLUSIVE = 3;

  /** The TYPE of a registration that holds no reservation. */
  public static final int NO_TYPE = 0;

  private PersistentReserveIn() {}

  static Layout cdb(String action) {
    return new Layout(CDB.name() + " (" + action + ")", CDB.length()).including(CDB);
  }

  /** The data of every service action but REPORT CAPABILITIES. */
  public static byte[] data(int generation, byte[]... descriptors) {
    byte[] data = Bytes.concat(HEADER.allocate(), Bytes.concat(descriptors));
    GENERATION.set(data, Integer.toUnsignedLong(generation));
    LENGTH.set(data, data.length - LENGTH.end());
    return data;
  }

  /** For READ RESERVATION. */
  public static byte[] reservation(long key, int type) {
    byte[] descriptor = RESERVATION.allocate();
    KEY.set(descriptor, key);
    TYPE.set(descriptor, type);
    return descriptor;
  }

  /** For READ FULL STATUS: one I_T nexus, and the type of the reservation that it holds. */
  public static byte[] status(long key, int type, int relativePort, SasAddress initiator) {
    byte[] descriptor = Arrays.copyOf(reservation(key, type), STATUS.length());
    HOLDER.set(descriptor, type != NO_TYPE);
    PORT.set(descriptor, relativePort);
    ID_LENGTH.set(descriptor, descriptor.length - ID_LENGTH.end());
    PROTOCOL.set(descriptor, PageFormat.SAS);
    INITIATOR.set(descriptor, initiator.toLong());
    return descriptor;
  }

  /** Of a device that has ALL_TG_PT, APTPL, RESERVE and RELEASE, but not SPEC_I_PT. */
  public static byte[] capabilities(IntStream types, boolean persists) {
    byte[] data = CAPABILITIES.allocate();
    OWN_LENGTH.set(data, data.length);
    COMPATIBLE_HANDLING.set(data, true);
    ALL_PORTS_CAPABLE.set(data, true);
    PERSISTENCE_CAPABLE.set(data, true);
    TYPE_MASK_VALID.set(data, true);
    ALLOW_COMMANDS.set(data, REPORTS_PASS_WRITE_EXCLUSIVE);
    PERSISTENCE_ACTIVE.set(data, persists);
    TYPE_MASK.set(data, types.map(type -> 1 << type).sum());
    return data;
  }
}
