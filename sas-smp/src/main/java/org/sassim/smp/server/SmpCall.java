package org.sassim.smp.server;

import java.util.Arrays;
import java.util.OptionalInt;
import org.sassim.link.SasAddress;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.transport.layout.SmpHeader;

/** One request as its handler sees it. */
public final class SmpCall {
  private final FunctionFormat format;
  private final ManagedDevice device;
  private final byte[] received;
  private final byte[] request;
  private final SmpConnection connection;

  SmpCall(FunctionFormat format, ManagedDevice device, byte[] received, SmpConnection connection) {
    this.format = format;
    this.device = device;
    this.received = received;
    this.request = Arrays.copyOf(received, Math.max(received.length, format.request().length()));
    this.connection = connection;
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
    return connection.requester();
  }

  /** The requester's source zone group (table 33). */
  public int requesterZoneGroup() {
    return connection.zoneGroup();
  }

  /** The phy that carries the connection; empty if it is internal. */
  public OptionalInt arrivalPhy() {
    return connection.phy();
  }

  /** Whether the connection runs through the phy that the request names. */
  public boolean namesItsOwnPhy() {
    return connection.phy().equals(OptionalInt.of(phy()));
  }

  /** Names an action that must follow the response, such as a reset. */
  public void afterResponse(Runnable action) {
    connection.afterResponse().accept(action);
  }

  /** Like {@link #afterResponse}, for an action that is dropped if the response is never sent. */
  public void afterSentResponse(Runnable action) {
    afterResponse(
        () -> {
          if (connection.responseWasSent().getAsBoolean()) {
            action.run();
          }
        });
  }

  /** The phy that the request names. */
  public int phy() {
    return format.phy().orElseThrow().get(request);
  }

  /**
   * The size at which the response will be cut, header included. No handler knows it, since it must
   * not change any field (10.4.3.2.4).
   */
  int room() {
    if (!format.hasLengthFields()) {
      return SmpHeader.LONGEST_FRAME;
    }
    return wantsLegacyResponse()
        ? format.legacyResponseSize()
        : SmpFrame.size(SmpHeader.ALLOCATED_RESPONSE_LENGTH.get(request));
  }

  /** An accepting response of full length, with the change count and the phy where it has them. */
  public byte[] accept() {
    byte[] response = format.newResponse(reportedChangeCount());
    if (format.response().elements().contains(SmpFrame.PHY_IDENTIFIER)) {
      SmpFrame.PHY_IDENTIFIER.set(response, phy());
    }
    return response;
  }

  /** Accepts with a response that the hardware has filled in, and returns that. */
  public byte[] accept(byte[] response) {
    SmpFrame.EXPANDER_CHANGE_COUNT.set(response, reportedChangeCount());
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
        wantsLegacyResponse() ? format.legacyResponseSize() : SmpHeader.LENGTH);
  }

  byte[] received() {
    return received;
  }

  boolean wantsLegacyResponse() {
    return (device.isSas11() && format.isInSas11())
        || SmpHeader.ALLOCATED_RESPONSE_LENGTH.get(request) == 0;
  }

  /** SAS-1.1 has the count in REPORT GENERAL alone. */
  private int reportedChangeCount() {
    return !device.isSas11() || function() == SmpFunction.REPORT_GENERAL
        ? device.expanderChangeCount()
        : 0;
  }
}
