package org.sassim.testkit.check;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** What an SSP target port sends for the commands and functions of one initiator port. */
final class SspTargetMonitor implements SspRoleMonitor {
  private final DeviceMonitor device;
  private final Map<Integer, Request> requests = new LinkedHashMap<>();
  private long lastRequestAt = Ledger.NEVER;

  /** A command or a task management function, until its RESPONSE frame is acknowledged. */
  private final class Request implements Receipt {
    final int tag;
    final int function;
    final long logicalUnit;
    final int tagToManage;
    final long receivedAt;
    final boolean firstBurst;
    final boolean forbidsRetries;
    int responsesDue = 1;

    /** Whether its tag came twice, so that there is no telling which request a frame is for. */
    boolean overlapped;

    /** Whether a RESPONSE frame with its tag may have been lost (9.2.4.6). */
    boolean mayRetransmit;

    long abortedAt = Long.MAX_VALUE;

    /** When the connection opened in which the abort was reported. */
    long abortedIn = Ledger.NEVER;

    long nextRead;
    long burstStart = SspFrames.NONE;
    long burstEnd;

    Request(WireFrame frame, long time) {
      boolean command = SspFrames.type(frame) == SspFrames.COMMAND;
      tag = SspFrames.tag(frame);
      function = command ? SspFrames.NONE : SspFrames.function(frame);
      logicalUnit = SspFrames.logicalUnit(frame);
      tagToManage = SspFrames.tagToManage(frame);
      receivedAt = time;
      firstBurst = command && SspFrames.enablesFirstBurst(frame);
      forbidsRetries = SspFrames.forbidsRetries(frame);
    }

    boolean isCommand() {
      return function == SspFrames.NONE;
    }

    boolean isAborted() {
      return abortedAt != Long.MAX_VALUE;
    }

    @Override
    public void acknowledged() {
      if (responsesDue == 0 && !overlapped) {
        requests.remove(tag, this);
      }
    }
  }

  SspTargetMonitor(DeviceMonitor device) {
    this.device = device;
  }

  long lastRequestAt() {
    return lastRequestAt;
  }

  @Override
  public void received(WireFrame frame, long time) {
    int type = SspFrames.type(frame);
    if (type == SspFrames.COMMAND || type == SspFrames.TASK) {
      lastRequestAt = time;
      Request request = new Request(frame, time);
      Request earlier = requests.put(request.tag, request);
      if (earlier != null) {
        request.mayRetransmit = earlier.mayRetransmit;
        request.responsesDue += earlier.isAborted() ? 0 : earlier.responsesDue;
        request.overlapped = request.responsesDue > 1;
      }
    } else if (type == SspFrames.DATA
        && SspFrames.transferTag(frame) != SspFrames.NO_TRANSFER_TAG) {
      Request request = requests.get(SspFrames.tag(frame));
      if (request != null && request.firstBurst && request.burstStart == SspFrames.NONE) {
        request.responsesDue++; // Such a first burst earns INVALID FRAME (9.2.6.3.2.2).
        request.overlapped = true;
      }
    }
  }

  @Override
  public Receipt transmitted(Ledger ledger, WireEvent event, WireFrame frame, long connectedAt) {
    int type = SspFrames.type(frame);
    if (type != SspFrames.DATA && type != SspFrames.XFER_RDY && type != SspFrames.RESPONSE) {
      return Receipt.NOBODY;
    }
    Request request = requests.get(SspFrames.tag(frame));
    boolean repeats =
        request != null
            && type == SspFrames.RESPONSE
            && request.mayRetransmit
            && SspFrames.isRetransmission(frame);
    String fault = repeats ? null : faultInSequence(request, frame, connectedAt);
    if (fault != null && !device.hasMissedFrames()) {
      ledger.report(
          Rule.COMMAND_SEQUENCE, event, "with tag " + SspFrames.tag(frame) + ", " + fault);
    }
    if (request == null || fault != null) {
      return Receipt.NOBODY;
    }
    if (type == SspFrames.RESPONSE) {
      if (!repeats) {
        responded(request, frame, event.end(), connectedAt);
      }
      return request;
    }
    fault = type == SspFrames.DATA ? read(request, frame) : askedFor(request, frame);
    if (fault != null && !request.overlapped) {
      ledger.report(Rule.DATA_OFFSET, event, fault);
    }
    return Receipt.NOBODY;
  }

  private static @Nullable String faultInSequence(
      @Nullable Request request, WireFrame frame, long connectedAt) {
    if (request == null) {
      return "which no outstanding command or function has";
    } else if (request.responsesDue == 0) {
      return "for which it had sent its RESPONSE";
    } else if (connectedAt > request.abortedAt || connectedAt == request.abortedIn) {
      // In another connection that was open by then, the frame may have been waiting for credit.
      return "whose command it had reported as aborted";
    } else if (request.isCommand() || request.overlapped) {
      return null;
    } else if (SspFrames.type(frame) != SspFrames.RESPONSE) {
      return "which is that of a task management function";
    }
    return SspFrames.responseCode(frame) == SspFrames.NONE
        ? "which is that of a task management function, but without RESPONSE DATA"
        : null;
  }

  private void responded(Request request, WireFrame response, long time, long connectedAt) {
    request.responsesDue--;
    request.mayRetransmit = true;
    if (request.overlapped || SspFrames.responseCode(response) != SspFrames.FUNCTION_COMPLETE) {
      return;
    }
    for (Request other : requests.values()) {
      if (!other.isAborted() && aborts(request, other)) {
        other.abortedAt = time;
        other.abortedIn = connectedAt;
      }
    }
  }

  private static boolean aborts(Request task, Request other) {
    if (!other.isCommand() || other.overlapped || other.receivedAt >= task.receivedAt) {
      return false;
    }
    return switch (task.function) {
      case SspFrames.ABORT_TASK ->
          other.logicalUnit == task.logicalUnit && other.tag == task.tagToManage;
      case SspFrames.ABORT_TASK_SET, SspFrames.CLEAR_TASK_SET, SspFrames.LOGICAL_UNIT_RESET ->
          other.logicalUnit == task.logicalUnit;
      default -> task.function == SspFrames.I_T_NEXUS_RESET;
    };
  }

  private static @Nullable String read(Request command, WireFrame data) {
    long offset = SspFrames.dataOffset(data);
    long expected = command.nextRead;
    command.nextRead = offset + SspFrames.unitLength(data);
    boolean retry = SspFrames.changesDataPointer(data);
    if (retry && command.forbidsRetries) {
      return "with CHANGING DATA POINTER, although retries are disabled";
    } else if (retry ? offset > expected : offset != expected) {
      return "at offset %s, not %s".formatted(offset, expected);
    }
    return offset % Integer.BYTES == 0 ? null : "at an offset within a dword";
  }

  private static @Nullable String askedFor(Request command, WireFrame xferRdy) {
    long offset = SspFrames.requestedOffset(xferRdy);
    long expected = command.burstEnd;
    boolean inOrder =
        offset == expected
            || (command.burstStart == SspFrames.NONE && command.firstBurst)
            || (offset == command.burstStart && SspFrames.isRetransmission(xferRdy));
    command.burstStart = offset;
    command.burstEnd = offset + SspFrames.writeDataLength(xferRdy);
    if (!inOrder) {
      return "for offset %s, not %s".formatted(offset, expected);
    }
    return offset % Integer.BYTES == 0 ? null : "for an offset within a dword";
  }
}
