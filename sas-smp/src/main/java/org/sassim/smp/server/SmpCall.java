package org.sassim.smp.server;

import java.util.Arrays;
import org.sassim.link.SasAddress;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.SmpFrame;

/** One request as its handler sees it. */
public final class SmpCall {
  private final FunctionFormat format;
  private final ManagedDevice device;
  private final byte[] received;
  private final byte[] request;
  private final SasAddress requester;
  private final int connectionPhy;

  SmpCall(
      FunctionFormat format,
      ManagedDevice device,
      byte[] received,
      SasAddress requester,
      int connectionPhy) {
    this.format = format;
    this.device = device;
    this.received = received;
    this.request = Arrays.copyOf(received, Math.max(received.length, format.request().length()));
    this.requester = requester;
    this.connectionPhy = connectionPhy;
  }

  /** The frame, with zeros for the fields that it left out (10.4.3.2.5). */
  public byte[] request() {
    return request;
  }

  public SmpFunction function() {
    return SmpFunction.of(format.code());
  }

  /** The SMP initiator port that opened the connection. */
  public SasAddress requester() {
    return requester;
  }

  /** The phy of this device that carries the connection. */
  public int connectionPhy() {
    return connectionPhy;
  }

  /** The phy that the request names. */
  public int phy() {
    return format.phy().orElseThrow().get(request);
  }

  /** The size at which the response will be cut, header included. */
  public int room() {
    if (!format.hasLengthFields()) {
      return SmpFrame.MAX_LENGTH;
    }
    return wantsLegacyResponse()
        ? format.legacyResponseSize()
        : SmpFrame.size(SmpFrame.ALLOCATED_RESPONSE_LENGTH.get(request));
  }

  /** An accepting response of full length, with the change count and the phy where it has them. */
  public byte[] accept() {
    // SAS-1.1 has the count in REPORT GENERAL alone.
    boolean counts = !device.isSas11() || function() == SmpFunction.REPORT_GENERAL;
    byte[] response = format.newResponse(counts ? device.expanderChangeCount() : 0);
    if (format.response().elements().contains(SmpFrame.PHY_IDENTIFIER)) {
      SmpFrame.PHY_IDENTIFIER.set(response, phy());
    }
    return response;
  }

  /**
   * A refusal. For a legacy request it is padded to the size of an acceptance, because Linux takes
   * a shorter response for a transport error.
   */
  public byte[] refuse(SmpResult result) {
    return SmpServer.refusal(
        format.code(),
        result,
        wantsLegacyResponse() ? format.legacyResponseSize() : SmpFrame.HEADER_LENGTH);
  }

  byte[] received() {
    return received;
  }

  boolean wantsLegacyResponse() {
    return device.isSas11() || SmpFrame.ALLOCATED_RESPONSE_LENGTH.get(request) == 0;
  }
}
