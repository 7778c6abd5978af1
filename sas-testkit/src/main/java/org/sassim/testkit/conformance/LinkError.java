package org.sassim.testkit.conformance;

import java.util.List;
import org.sassim.phy.Primitive;
import org.sassim.testkit.wire.JamRule;
import org.sassim.testkit.wire.Jammer;

/** The three ways in which a frame can fail to get its ACK (9.2.4). */
enum LinkError {
  NAK(Answer.NAK_RECEIVED),
  LOST(Answer.ACK_NAK_TIMEOUT),
  ACK_LOST(Answer.ACK_NAK_TIMEOUT);

  /** How a target without transport layer retries ends the command. */
  final Answer sense;

  LinkError(Answer sense) {
    this.sense = sense;
  }

  /** Each completes "a frame that …". */
  static List<Row<LinkError>> rows() {
    return List.of(
        new Row<>("gets NAK", NAK),
        new Row<>("is lost", LOST),
        new Row<>("loses its ACK", ACK_LOST));
  }

  /**
   * Strikes the next frame of a type.
   *
   * @param out the direction of the frame
   * @param back that of its ACK
   * @param framesBefore how many others will go out first, since an ACK does not name its frame
   */
  JamRule strike(Jammer out, Jammer back, int type, int framesBefore) {
    return switch (this) {
      case NAK -> out.onFrame(type).corrupt();
      case LOST -> out.onFrame(type).drop();
      case ACK_LOST -> back.onPrimitive(Primitive.ACK).nth(framesBefore + 1L).drop();
    };
  }
}
