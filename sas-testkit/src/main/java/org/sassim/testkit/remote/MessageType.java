package org.sassim.testkit.remote;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.EnumSet;

/** The messages of docs/adapter-protocol.md, with the codes of sassim.h. */
enum MessageType {
  HELLO(1),
  TIME(2),
  WAIT(3),
  NOTE(4),
  MARK(5),
  STREAM(6),
  LINK_UP(16),
  LINK_DOWN(17),
  BROADCAST(18),
  STRAY_FRAME(19),
  PHY_CONTROL(20),
  SPIN_UP(21),
  SMP(32),
  SCSI(33),
  MANAGE(34),
  ATA(35),
  SOFT_RESET(36),
  CLEAR_AFFILIATION(37),
  COUNT(38),
  DONE(48),
  FAILED(49),
  UNACKNOWLEDGED(50),
  FORGET(51),
  RESEND(52),
  HOLD_DATA(53),
  DEVICE(64),
  LINK(65),
  PUBLISH(66);

  private static final ImmutableMap<Integer, MessageType> BY_CODE =
      Maps.uniqueIndex(EnumSet.allOf(MessageType.class), type -> type.code);

  final int code;

  MessageType(int code) {
    this.code = code;
  }

  static MessageType ofCode(int code) {
    MessageType type = BY_CODE.get(code);
    checkArgument(type != null, "there is no message of type %s", code);
    return type;
  }
}
