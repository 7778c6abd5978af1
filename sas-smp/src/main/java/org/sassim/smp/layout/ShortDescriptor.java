package org.sassim.smp.layout;

import com.google.common.collect.ImmutableList;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.transport.layout.SmpHeader;

/** The SHORT FORMAT descriptor of DISCOVER LIST (table 293): some fields of DISCOVER, moved. */
public final class ShortDescriptor {
  static final Layout LAYOUT = new Layout("phy", 24);

  /** Each field with the byte and bit at which it starts here. */
  private static final ImmutableList<Move> MOVES =
      ImmutableList.of(
          move(SmpFrame.PHY_IDENTIFIER, 0, 7),
          move(SmpHeader.FUNCTION_RESULT, 1, 7),
          move(Discover.ATTACHED_DEVICE_TYPE, 2, 6),
          move(Discover.ATTACHED_REASON, 2, 3),
          move(Discover.NEGOTIATED_LOGICAL_LINK_RATE, 3, 3),
          move(Discover.ATTACHED_SSP_INITIATOR, 4, 3),
          move(Discover.ATTACHED_STP_INITIATOR, 4, 2),
          move(Discover.ATTACHED_SMP_INITIATOR, 4, 1),
          move(Discover.ATTACHED_SATA_HOST, 4, 0),
          move(Discover.ATTACHED_SATA_PORT_SELECTOR, 5, 7),
          move(Discover.ATTACHED_SSP_TARGET, 5, 3),
          move(Discover.ATTACHED_STP_TARGET, 5, 2),
          move(Discover.ATTACHED_SMP_TARGET, 5, 1),
          move(Discover.ATTACHED_SATA_DEVICE, 5, 0),
          move(Discover.VIRTUAL_PHY, 6, 7),
          move(Discover.ROUTING_ATTRIBUTE, 6, 3),
          move(Discover.REASON, 7, 7),
          move(Discover.NEGOTIATED_PHYSICAL_LINK_RATE, 7, 3),
          move(Discover.ZONE_GROUP, 8, 7),
          move(Discover.INSIDE_ZPSDS_PERSISTENT, 9, 5),
          move(Discover.REQUESTED_INSIDE_ZPSDS, 9, 4),
          move(Discover.ZONE_GROUP_PERSISTENT, 9, 2),
          move(Discover.INSIDE_ZPSDS, 9, 1),
          move(Discover.ATTACHED_PHY_IDENTIFIER, 10, 7),
          move(Discover.PHY_CHANGE_COUNT, 11, 7),
          move(Discover.ATTACHED_SAS_ADDRESS, 12, 7));

  private ShortDescriptor() {}

  /** The descriptor for a whole DISCOVER response. */
  public static byte[] fromDiscover(byte[] discover) {
    byte[] descriptor = LAYOUT.allocate();
    for (Move move : MOVES) {
      move.inDescriptor.set(descriptor, move.inDiscover.getLong(discover));
    }
    return descriptor;
  }

  /** A DISCOVER response with the descriptor's fields, and zero in the others. */
  public static byte[] toDiscover(byte[] descriptor, int expanderChangeCount) {
    byte[] discover = Discover.FORMAT.newResponse(expanderChangeCount);
    for (Move move : MOVES) {
      move.inDiscover.set(discover, move.inDescriptor.getLong(descriptor));
    }
    return discover;
  }

  private static Move move(Flag flag, int toByte, int toBit) {
    return move(new Field(flag.name(), flag.firstBit(), 1, Formats.decimal()), toByte, toBit);
  }

  private static Move move(Field field, int toByte, int toBit) {
    int firstBit = toByte * 8 + 7 - toBit;
    return new Move(
        field, LAYOUT.add(new Field(field.name(), firstBit, field.width(), field.formatter())));
  }

  private record Move(Field inDiscover, Field inDescriptor) {}
}
