package org.sassim.smp;

import java.util.OptionalInt;
import org.sassim.link.SasAddress;

/** A request that an expander has received. Only the library implements this interface. */
public interface SmpExchange {
  /** A copy of the frame, without CRC. It has at least the four bytes of the header. */
  byte[] request();

  /** The function that the frame names. */
  SmpFunction function();

  /** The SMP initiator port that opened the connection. */
  SasAddress requester();

  /** The phy that carries the connection; empty if the request comes from the expander itself. */
  OptionalInt connectionPhy();

  /**
   * The requester's zone group (4.9.3.5). It gives or denies rights only while zoning is enabled.
   */
  int requesterZoneGroup();

  /** This exchange with another frame, to pass on in place of the one that came. */
  SmpExchange withRequest(byte[] frame);

  /**
   * Makes an accepting response with up to 1,020 bytes after its header, padded to whole dwords. It
   * has its RESPONSE LENGTH, and is cut to an ALLOCATED RESPONSE LENGTH other than zero. If that is
   * zero and SAS-1.1 has the function, it has the size of SAS-1.1 and a RESPONSE LENGTH of zero.
   */
  byte[] accept(byte... additionalBytes);

  /** Makes a response that is a header with this result. */
  byte[] refuse(SmpResult result);

  /** Runs an action, such as a reset, once the response has been sent or its connection lost. */
  void afterResponse(Runnable action);

  /**
   * Whether the response has been sent. It tells an {@link #afterResponse} action what happened.
   */
  default boolean responseWasSent() {
    return true; // For a proxy that a model has put around an exchange.
  }
}
