package org.sassim.testkit.check;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * One request and one response, each in time, at one end of an SMP connection (7.18.1). A request
 * may hold anything: the standard has a function result for each way to get it wrong.
 */
final class SmpMonitor implements ConnectionMonitor {
  static final int REQUEST = 0x40;
  static final int ACCEPTED = 0x00;
  static final int PHY_CONTROL = 0x91;

  private static final int RESPONSE = 0x41;
  private static final int HEADER_BYTES = 4;
  private static final long REQUEST_TIME = 100 * Ledger.MICROSECOND;
  private static final long RESPONSE_TIME = 1_900 * Ledger.MICROSECOND;

  private final Ledger ledger;
  private final DeviceMonitor device;
  private final PeerHistory peer;
  private final boolean target;
  private @Nullable WireFrame request;
  private boolean receivedFrame;
  private boolean sentFrame;
  private boolean unseen;

  /** A frame that begins before this time may not be heard. */
  private long deafUntil;

  SmpMonitor(Ledger ledger, WireEvent accept, DeviceMonitor device, PeerHistory peer) {
    this.ledger = ledger;
    this.device = device;
    this.peer = peer;
    this.target = accept.kind() == TraceEvent.Kind.TRANSMITTED;
    this.deafUntil = accept.start();
    if (!target) {
      ledger.owe(
          Rule.SMP_RESPONSE_TIME,
          accept.end() + REQUEST_TIME,
          "sent no SMP request within 100 us of the OPEN_ACCEPT");
    }
  }

  @Override
  public boolean allows(Primitive primitive) {
    return primitive == Primitive.EOF;
  }

  @Override
  public WireFrame.Kind kindOf(WireFrame frame) {
    return Frames.isSspOrSmp(frame) ? WireFrame.Kind.SMP : frame.kind();
  }

  @Override
  public void transmitted(WireEvent event, WireFrame frame, boolean valid) {
    ledger.settle(Rule.SMP_RESPONSE_TIME);
    if (sentFrame) {
      ledger.report(Rule.SMP_SEQUENCE, event, "as a second frame of an SMP connection");
    } else if (target && !receivedFrame) {
      ledger.report(Rule.SMP_SEQUENCE, event, "before it had a request");
    } else if (valid && !target && frame.byteAt(1) == PHY_CONTROL) {
      device.domainChanged(event.end());
    } else if (valid && request != null) {
      checkResponse(event, request, frame);
    }
    sentFrame = true;
  }

  @Override
  public void received(WireEvent event, WireFrame frame) {
    if (!Frames.isSspOrSmp(frame)) {
      return;
    }
    if (!target && hasChangeCount(frame)) {
      peer.changeCountRead((int) Frames.number(frame, 4, 2), event.end());
    } else if (target && request == null && !unseen && Frames.isValid(frame, WireFrame.Kind.SMP)) {
      request = event.keptFrame();
      ZoneMonitor zones = device.zones();
      if (zones != null) {
        zones.promises().requested(frame);
      }
      if (!receivedFrame && event.start() > deafUntil) {
        ledger.owe(
            Rule.SMP_RESPONSE_TIME,
            event.end() + RESPONSE_TIME,
            "did not answer an SMP request within 1900 us");
      }
    }
    receivedFrame = true;
  }

  @Override
  public void received(WireEvent event, Primitive primitive) {
    if (primitive.family() == Primitive.Family.CLOSE) {
      deafUntil = Long.MAX_VALUE; // An expander passes nothing on after it (7.15.10.1).
    }
  }

  @Override
  public void unseenFrameReceived() {
    receivedFrame = true;
    unseen = true;
  }

  /** REPORT GENERAL, DISCOVER and DISCOVER LIST, by which a host notices a lost Broadcast. */
  private static boolean hasChangeCount(WireFrame response) {
    return Frames.size(response) > HEADER_BYTES
        && (response.byteAt(1) == 0x00 || response.byteAt(1) == 0x10 || response.byteAt(1) == 0x20);
  }

  private void checkResponse(WireEvent event, WireFrame asked, WireFrame response) {
    String fault;
    if (response.byteAt(0) != RESPONSE) {
      fault = "with the SMP FRAME TYPE %02Xh, not 41h".formatted(response.byteAt(0));
    } else if (response.byteAt(1) != asked.byteAt(1)) {
      fault = "in answer to function %02Xh".formatted(asked.byteAt(1));
    } else {
      fault = lengthFault(asked, response);
    }
    if (fault != null) {
      ledger.report(Rule.SMP_RESPONSE, event, fault);
    }
    ZoneMonitor zones = device.zones();
    if (zones != null && response.byteAt(2) == ACCEPTED) {
      zones.promises().accepted(asked);
    }
  }

  private static @Nullable String lengthFault(WireFrame request, WireFrame response) {
    int function = request.byteAt(1);
    int allocated = request.byteAt(2);
    int stated = response.byteAt(3);
    int dwords = (Frames.size(response) - HEADER_BYTES) / Integer.BYTES;
    int legacy = legacyDwords(function);
    boolean accepted = response.byteAt(2) == ACCEPTED;
    if (!hasLengthFields(function) || (stated == 0 && dwords == legacy)) {
      return null; // The second is how SAS-1.1 answers, whatever was allocated.
    }
    if (allocated == 0 && legacy < 0) {
      return null; // The standard gives no size for this case.
    } else if (allocated == 0) {
      return accepted || dwords > legacy
          ? "with %s dwords and a RESPONSE LENGTH of %s, not the %s and 0 of SAS-1.1"
              .formatted(dwords, stated, legacy)
          : null;
    }
    if (dwords > allocated) {
      return "with %s dwords after its header, although %s were allocated"
          .formatted(dwords, allocated);
    }
    return accepted && dwords != Math.min(stated, allocated)
        ? "with %s dwords after its header, although its RESPONSE LENGTH is %s and %s were allocated"
            .formatted(dwords, stated, allocated)
        : null;
  }

  /**
   * The GPIO functions use those bytes otherwise, and a vendor's or a reserved function may too.
   */
  private static boolean hasLengthFields(int function) {
    return switch (function) {
      case 0x02, 0x82 -> false;
      default ->
          function <= 0x06
              || (function >= 0x10 && function <= 0x14)
              || (function >= 0x20 && function <= 0x22)
              || (function >= 0x80 && function <= 0x8B)
              || (function >= 0x90 && function <= 0x93);
    };
  }

  /** What follows the header of a SAS-1.1 response (10.4.3.4 to 10.4.3.29); else -1. */
  private static int legacyDwords(int function) {
    return switch (function) {
      case 0x00, 0x11 -> 6; // REPORT GENERAL, REPORT PHY ERROR LOG
      case 0x01 -> 14; // REPORT MANUFACTURER INFORMATION
      case 0x10 -> 12; // DISCOVER
      case 0x12 -> 13; // REPORT PHY SATA
      case 0x13 -> 9; // REPORT ROUTE INFORMATION
      case 0x90, PHY_CONTROL, 0x92 -> 0; // And CONFIGURE ROUTE INFORMATION, PHY TEST FUNCTION
      default -> -1;
    };
  }
}
