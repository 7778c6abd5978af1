package org.sassim.phy.trace;

import java.util.List;
import java.util.Optional;

/**
 * A frame as it crossed one wire, good or not. Immutable. Only the library implements this
 * interface. Nothing is decoded before it is asked for.
 */
public interface WireFrame {
  /** The sort of frame, by its delimiters, its connection and its first byte. */
  enum Kind {
    /** The address frame that follows a link reset. */
    IDENTIFY,
    /** The address frame that asks for a connection. */
    OPEN,
    /** An address frame of a reserved type, or without any data dword. */
    OTHER_ADDRESS,
    /** A frame of an SSP connection. */
    SSP,
    /** An SMP request or response. */
    SMP,
    /** A SATA frame information structure. */
    FIS
  }

  /**
   * One field of a frame.
   *
   * @param name the name in the standard's table
   * @param text the value for people to read
   * @param value the value, or zero if the field is no number
   * @param firstByte where the field begins in {@link #bytes}
   * @param length the number of bytes that it touches
   */
  record Field(String name, String text, long value, int firstByte, int length) {
    @Override
    public String toString() {
      return name + ": " + text;
    }
  }

  /** The sort of frame. */
  Kind kind();

  /** Such as {@code OPEN}, {@code XFER_RDY} or {@code DISCOVER request}. */
  String name();

  /** A copy of the unscrambled data dwords. The last dword of a whole frame is its CRC. */
  byte[] bytes();

  /** The number of {@link #bytes}. */
  int length();

  /** One of the {@link #bytes}, from 0 to 255. */
  int byteAt(int index);

  /** Whether the frame reached its closing delimiter. Otherwise it was cut short. */
  boolean isWhole();

  /** Whether the frame is whole, has a good CRC, and holds no invalid dword and no ERROR. */
  boolean isIntact();

  /** The fields that the bytes hold, in wire order. */
  List<Field> fields();

  /** The first field of this name. */
  default Optional<Field> field(String name) {
    return fields().stream().filter(field -> field.name().equals(name)).findFirst();
  }
}
