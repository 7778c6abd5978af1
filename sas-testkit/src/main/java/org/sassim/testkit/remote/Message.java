package org.sassim.testkit.remote;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.IntFunction;

/** A {@code struct sassim_message} with its payload. */
final class Message {
  static final int VERSION = 1;
  static final int MOST_DATA = 4 << 20;
  static final int MOST_PAYLOAD = MOST_DATA + 1024;
  static final long NEVER = -1;

  static final int VIA_PHY = 0x0001;
  static final int FROM_PHY = 0x0002;
  static final int EXACT_RATE = 0x0004;
  static final int OWN_NEXUS_LOSS = 0x0008;
  static final int OWN_CONNECTION_TAG = 0x0010;
  static final int SATA = 0x0020;
  static final int TRANSMITTED = 0x0040;
  static final int FINAL = 0x0080;
  static final int WAKE = 0x0100;
  static final int BACKGROUND = 0x0200;
  static final int SERVES_DISCOVERY = 0x0400;
  static final int SERVES_SCSI = 0x0800;
  static final int SERVES_ATA = 0x1000;

  private static final int HEADER_BYTES = 48;
  private static final byte[] NOTHING = {};

  final MessageType type;
  int adapter;
  int phy;
  int rate;
  int id;
  long address;
  long lun;
  long value;
  int tag;
  int code;
  int detail;
  int flags;
  int nexusLossMillis;
  int connectionTag;
  byte[] head = NOTHING;
  byte[] data = NOTHING;

  Message(MessageType type) {
    this.type = type;
  }

  /** Takes the next message of a turn, and refuses one that does not lie within it. */
  static Message read(ByteBuffer turn) {
    checkArgument(
        turn.remaining() >= HEADER_BYTES, "a turn ends with %s stray bytes", turn.remaining());
    turn.order(ByteOrder.LITTLE_ENDIAN);
    Message message = new Message(MessageType.ofCode(Byte.toUnsignedInt(turn.get())));
    message.adapter = Byte.toUnsignedInt(turn.get());
    message.phy = Byte.toUnsignedInt(turn.get());
    message.rate = Byte.toUnsignedInt(turn.get());
    message.id = turn.getInt();
    message.address = turn.getLong();
    message.lun = turn.getLong();
    message.value = turn.getLong();
    long length = Integer.toUnsignedLong(turn.getInt());
    int headLength = Short.toUnsignedInt(turn.getShort());
    message.tag = Short.toUnsignedInt(turn.getShort());
    message.code = Byte.toUnsignedInt(turn.get());
    message.detail = Byte.toUnsignedInt(turn.get());
    message.flags = Short.toUnsignedInt(turn.getShort());
    message.nexusLossMillis = Short.toUnsignedInt(turn.getShort());
    message.connectionTag = Short.toUnsignedInt(turn.getShort());
    checkArgument(
        length <= MOST_PAYLOAD && padded((int) length) <= turn.remaining() && headLength <= length,
        "a %s has a payload of %s bytes with a head of %s, and %s are left in its turn",
        message.type,
        length,
        headLength,
        turn.remaining());
    int end = turn.position() + padded((int) length);
    message.head = new byte[headLength];
    message.data = new byte[(int) length - headLength];
    turn.get(message.head).get(message.data).position(end);
    return message;
  }

  void write(ByteBuffer turn) {
    int end = turn.position() + size();
    turn.order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) type.code)
        .put((byte) adapter)
        .put((byte) phy)
        .put((byte) rate)
        .putInt(id)
        .putLong(address)
        .putLong(lun)
        .putLong(value)
        .putInt(head.length + data.length)
        .putShort((short) head.length)
        .putShort((short) tag)
        .put((byte) code)
        .put((byte) detail)
        .putShort((short) flags)
        .putShort((short) nexusLossMillis)
        .putShort((short) connectionTag)
        .put(head)
        .put(data);
    turn.put(new byte[end - turn.position()]);
  }

  int size() {
    return HEADER_BYTES + padded(head.length + data.length);
  }

  boolean has(int flag) {
    return (flags & flag) != 0;
  }

  String text() {
    return new String(data, StandardCharsets.UTF_8);
  }

  /** What a field's code stands for, or else an error that names the field. */
  static <T> T known(String field, int code, IntFunction<Optional<T>> meanings) {
    return meanings
        .apply(code)
        .orElseThrow(() -> new IllegalArgumentException(code + " is no " + field));
  }

  private static int padded(int length) {
    return (length + 7) & ~7;
  }
}
