package org.sassim.testkit.check;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** What can be wrong with one primitive sequence or frame, given only the connection it is in. */
final class FormRules {
  private FormRules() {}

  static void checkCopies(Ledger ledger, WireEvent event, Primitive primitive) {
    Primitive.Sequence sequence = primitive.sequence();
    boolean counted =
        sequence == Primitive.Sequence.TRIPLE || sequence == Primitive.Sequence.REDUNDANT;
    if (counted && event.dwords() < sequence.transmitted()) {
      // Only the end of the link, or a BREAK, excuses it.
      ledger.owe(
          Rule.PRIMITIVE_SEQUENCE,
          event.end() + Ledger.MICROSECOND,
          "sent %s %s times, not %s".formatted(primitive, event.dwords(), sequence.transmitted()));
    }
  }

  static void checkUse(
      Ledger ledger,
      WireEvent event,
      Primitive primitive,
      @Nullable ConnectionMonitor connection,
      boolean expander) {
    boolean specific = isSpecific(primitive);
    Primitive.Family family = primitive.family();
    if (connection == null && (specific || family == Primitive.Family.CLOSE)) {
      ledger.report(Rule.PRIMITIVE_USE, event, "outside a connection");
    } else if (connection != null && specific && !connection.allows(primitive)) {
      ledger.report(Rule.PRIMITIVE_USE, event, "in a connection of another protocol");
    } else if (connection != null && family == Primitive.Family.BROADCAST) {
      ledger.report(Rule.PRIMITIVE_USE, event, "inside a connection");
    } else if (!expander && (family == Primitive.Family.AIP || family == Primitive.Family.ERROR)) {
      ledger.report(Rule.PRIMITIVE_USE, event, "although it is no expander phy");
    }
  }

  /** Returns whether the frame is valid. */
  static boolean checkFrame(
      Ledger ledger, WireEvent event, WireFrame frame, @Nullable ConnectionMonitor connection) {
    if (!Frames.hasLegalLength(
        frame, connection == null ? frame.kind() : connection.kindOf(frame))) {
      ledger.report(
          Rule.FRAME_LENGTH, event, "of " + frame.length() / Integer.BYTES + " data dwords");
      return false;
    }
    boolean intact = frame.isIntact();
    if (!intact) {
      ledger.report(Rule.FRAME_CRC, event, "with a bad CRC");
    }
    return intact;
  }

  /** Whether a primitive belongs in connections of certain protocols. */
  static boolean isSpecific(Primitive primitive) {
    return SspMonitor.PRIMITIVES.contains(primitive.family()) || StpMonitor.isSata(primitive);
  }
}
