package org.sassim.phy.trace;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;

/**
 * One thing that happened in a domain. Immutable. Only the library implements this interface.
 *
 * <p>What a logical phy transmits and receives is reported in the {@link Layer#LINK} layer, as an
 * analyzer at its connector would see it. Such an event is a {@link #primitive} sequence, a {@link
 * #frame}, or {@link #isInvalid invalid} dwords. Idle dwords, ALIGNs and MUXs are left out.
 */
public interface TraceEvent {
  /** What sort of thing happened. */
  enum Kind {
    /** A signal, primitive sequence or frame was sent. */
    TRANSMITTED,
    /** A signal, primitive sequence or frame arrived. */
    RECEIVED,
    /** A state machine changed its state. */
    TRANSITION,
    /** A phy finished its phy reset sequence, and may transmit. */
    LINK_UP,
    /** A phy whose link was up stopped transmitting dwords. */
    LINK_DOWN,
    /** Anything else, such as a timeout or the end of a discover process. */
    NOTE
  }

  /**
   * A change of state, in the names of the standard.
   *
   * @param from such as {@code SL_CC0:Idle}
   * @param clause the clause that defines the transition
   */
  record Transition(String from, String to, String clause) {
    @Override
    public String toString() {
      return from + " -> " + to + " (" + clause + ")";
    }
  }

  /**
   * What a phy negotiated.
   *
   * @param rate the physical link rate
   * @param logicalLinks two if the link is multiplexed, else one
   * @param sata whether the link is a SATA link
   */
  record Link(LinkRate rate, int logicalLinks, boolean sata) {
    @Override
    public String toString() {
      return (sata ? "SATA " : "")
          + "link up at "
          + rate
          + (logicalLinks > 1 ? ", multiplexed" : "");
    }
  }

  /** When it began, in simulated time, to the nanosecond. */
  Duration time();

  /** When its last dword was over. For anything but dwords, this is {@link #time}. */
  Duration end();

  /** From its beginning to its end. */
  default Duration duration() {
    return end().minus(time());
  }

  /** The name of the device or cable. */
  String device();

  /** The phy's identifier, unless the event concerns a port or the whole device. */
  OptionalInt phy();

  /** 1 for the second logical link of a multiplexed phy, else 0. */
  int logicalLink();

  /** The device and the part of it, such as {@code host phy 2}. */
  String place();

  /** The layer that reported the event. */
  Layer layer();

  /** What sort of thing happened. */
  Kind kind();

  /** The dwords on the wire, a frame's delimiters included; zero for any other event. */
  int dwords();

  /**
   * The number of the frame or primitive sequence that the {@link #dwords} are part of. It is the
   * same where that is sent, where it arrives, damaged or not, and on each link to which an
   * expander passes it on. What is sent again has a new number. It is zero for other events, and
   * for dwords that nobody sent. The number is not on the wire, and no device knows it.
   */
  long transmission();

  /**
   * The primitive of which {@link #dwords} copies crossed the wire in a row. A fault may split a
   * sequence into several events. Delimiters are reported only if they belong to no frame.
   */
  Optional<Primitive> primitive();

  /** The frame that crossed the wire. */
  Optional<WireFrame> frame();

  /** Whether the {@link #dwords} were invalid. */
  boolean isInvalid();

  /** The change of state, for {@link Kind#TRANSITION}. */
  Optional<Transition> transition();

  /** What was negotiated, for {@link Kind#LINK_UP}. */
  Optional<Link> link();

  /** What happened, in the words of the standard, with the names of devices for their addresses. */
  String text();
}
