package org.sassim.testkit.wire;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;

/** One thing that reached an exerciser. */
final class Heard {
  enum Kind {
    PRIMITIVE,
    OPEN,
    FRAME,
    BAD_FRAME,
    LINK_DOWN
  }

  private final Kind kind;
  private final @Nullable Primitive primitive;
  private final byte[] bytes;

  Heard(Primitive primitive) {
    this.kind = Kind.PRIMITIVE;
    this.primitive = primitive;
    this.bytes = new byte[0];
  }

  Heard(Kind kind, byte... bytes) {
    this.kind = kind;
    this.primitive = null;
    this.bytes = bytes;
  }

  Kind kind() {
    return kind;
  }

  @Nullable Primitive primitive() {
    return primitive;
  }

  byte[] bytes() {
    return bytes;
  }

  @Override
  public String toString() {
    return switch (kind) {
      case PRIMITIVE -> String.valueOf(primitive);
      case OPEN -> "OPEN";
      case FRAME -> EquipmentFrames.describe(Primitive.SOF, bytes);
      case BAD_FRAME -> "a damaged frame";
      case LINK_DOWN -> "the link going down";
    };
  }
}
