package org.sassim.smp;

import java.util.Arrays;
import java.util.Optional;
import org.sassim.phy.Primitive;
import org.sassim.phy.lookup.ByCode;

/** The kinds of Broadcast (4.1.13, table 308). */
public enum BroadcastType {
  /** A link or a route has changed, so initiators discover again. */
  CHANGE(0),
  /** Reserved; an initiator takes it for {@link #CHANGE}. */
  RESERVED_CHANGE_0(1),
  /** Reserved; an initiator takes it for {@link #CHANGE}. */
  RESERVED_CHANGE_1(2),
  /** An enclosure services device has something to report. */
  SES(3),
  /** An expander announces reduced functionality, or a change of a peak value detector. */
  EXPANDER(4),
  /** An SSP target port has a unit attention for its initiators. */
  ASYNCHRONOUS_EVENT(5),
  /** Reserved; expanders forward it. */
  RESERVED_3(6),
  /** Reserved; expanders forward it. */
  RESERVED_4(7),
  /** Travels only in ZONED BROADCAST requests. */
  ZONE_ACTIVATE(8);

  private static final ByCode<BroadcastType> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  BroadcastType(int code) {
    this.code = code;
  }

  /** The constant with this code, unless the code is reserved. */
  public static Optional<BroadcastType> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of a BROADCAST TYPE field. */
  public int code() {
    return code;
  }

  /** The Broadcast that a primitive stands for, if it is a BROADCAST. */
  public static Optional<BroadcastType> of(Primitive primitive) {
    return Arrays.stream(values())
        .filter(type -> type.primitive().equals(Optional.of(primitive)))
        .findFirst();
  }

  /** The primitive that carries this Broadcast, if there is one. */
  public Optional<Primitive> primitive() {
    return Optional.ofNullable(
        switch (this) {
          case CHANGE -> Primitive.BROADCAST_CHANGE;
          case RESERVED_CHANGE_0 -> Primitive.BROADCAST_RESERVED_CHANGE_0;
          case RESERVED_CHANGE_1 -> Primitive.BROADCAST_RESERVED_CHANGE_1;
          case SES -> Primitive.BROADCAST_SES;
          case EXPANDER -> Primitive.BROADCAST_EXPANDER;
          case ASYNCHRONOUS_EVENT -> Primitive.BROADCAST_ASYNCHRONOUS_EVENT;
          case RESERVED_3 -> Primitive.BROADCAST_RESERVED_3;
          case RESERVED_4 -> Primitive.BROADCAST_RESERVED_4;
          case ZONE_ACTIVATE -> null;
        });
  }
}
