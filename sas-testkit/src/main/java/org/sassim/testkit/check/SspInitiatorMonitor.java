package org.sassim.testkit.check;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** The tags and the write data of an SSP initiator port for one target port. */
final class SspInitiatorMonitor implements SspRoleMonitor {
  // Additional sense codes by which a target tells that it has dropped commands (SPC).
  private static final int RESET_OCCURRED = 0x29;
  private static final int COMMANDS_CLEARED = 0x2F;
  private static final int OVERLAPPED_COMMANDS = 0x4E;

  /** Write data may be waiting for credit, for up to 1 ms, when its command ends. */
  private static final long AFTERMATH = 2 * Ledger.MILLISECOND;

  /** Nothing aborts a function, so one that got no answer lapses after half a round of tags. */
  private static final int LIFE_OF_A_FUNCTION = 0x8000;

  private final DeviceMonitor device;
  private final Map<Integer, Request> requests = new LinkedHashMap<>();

  /** The writes that have ended but may still send data, oldest first. */
  private final Deque<Request> endedWrites = new ArrayDeque<>(0);

  private long sent;
  private long allEndedAt = Ledger.NEVER;

  /** A command or a task management function. */
  private static final class Request implements Receipt {
    final int tag;
    int function = SspFrames.NONE;
    long logicalUnit;
    int tagToManage;
    long number;
    long connectedAt;
    long sentAt;
    long endedAt;
    boolean held;
    boolean acknowledged;
    @Nullable WriteBursts bursts;

    Request(int tag) {
      this.tag = tag;
    }

    boolean isCommand() {
      return function == SspFrames.NONE;
    }

    WriteBursts bursts() {
      bursts = bursts == null ? new WriteBursts() : bursts;
      return bursts;
    }

    @Override
    public void acknowledged() {
      acknowledged = true;
    }

    @Override
    public void refused() {
      held = false;
    }
  }

  SspInitiatorMonitor(DeviceMonitor device) {
    this.device = device;
  }

  /** The port has reason to think that the target has none of its requests. */
  void allMayHaveEnded(long time) {
    allEndedAt = time;
  }

  @Override
  public Receipt transmitted(Ledger ledger, WireEvent event, WireFrame frame, long connectedAt) {
    int type = SspFrames.type(frame);
    if (type == SspFrames.COMMAND || type == SspFrames.TASK) {
      return requestTransmitted(ledger, event, frame, connectedAt);
    }
    if (type == SspFrames.DATA) {
      dataTransmitted(ledger, event, frame);
    }
    return Receipt.NOBODY;
  }

  private Request requestTransmitted(
      Ledger ledger, WireEvent event, WireFrame frame, long connectedAt) {
    Request request = new Request(SspFrames.tag(frame));
    request.logicalUnit = SspFrames.logicalUnit(frame);
    request.number = sent++;
    request.connectedAt = connectedAt;
    request.sentAt = event.end();
    request.held = true;
    if (SspFrames.type(frame) == SspFrames.TASK) {
      request.function = SspFrames.function(frame);
      request.tagToManage = SspFrames.tagToManage(frame);
    }
    Request earlier = requests.put(request.tag, request);
    if (earlier != null) {
      request.bursts = earlier.bursts; // An XFER_RDY may have come while the frame was on its way.
      if (isHeld(earlier) && !repeats(request, earlier, frame)) {
        ledger.report(
            Rule.TAG_REUSE,
            event,
            "with tag %s, although its %s of %s with that tag was neither answered nor aborted"
                .formatted(
                    request.tag,
                    earlier.isCommand() ? "command" : "task management function",
                    Ticks.format(earlier.sentAt * Ticks.NANOSECOND)));
      }
    }
    if (request.isCommand() && SspFrames.enablesFirstBurst(frame)) {
      request.bursts().addFirstBurst();
    }
    return request;
  }

  private boolean isHeld(Request request) {
    return request.held
        && request.connectedAt > Math.max(allEndedAt, device.lostAt())
        && request.sentAt > device.upsetAt()
        && (request.isCommand() || sent - request.number < LIFE_OF_A_FUNCTION);
  }

  /** A TASK frame that got no ACK is sent again with its tag (9.2.4.3). */
  private static boolean repeats(Request request, Request earlier, WireFrame frame) {
    return !request.isCommand()
        && request.function == earlier.function
        && (!earlier.acknowledged || SspFrames.isRetransmission(frame));
  }

  private void dataTransmitted(Ledger ledger, WireEvent event, WireFrame frame) {
    Request request = requests.get(SspFrames.tag(frame));
    if (request != null) {
      request.bursts().transmitted(ledger, event, frame);
    } else if (!device.hasMissedFrames()) {
      ledger.report(
          Rule.COMMAND_SEQUENCE,
          event,
          "with tag " + SspFrames.tag(frame) + ", which no outstanding command has");
    }
  }

  @Override
  public void received(WireFrame frame, long time) {
    if (SspFrames.type(frame) == SspFrames.RESPONSE) {
      responseReceived(frame, time);
    } else if (SspFrames.type(frame) == SspFrames.XFER_RDY) {
      int tag = SspFrames.tag(frame);
      // It may be taken for that of a command that has not left yet.
      if (requests.containsKey(tag) || !device.hasMissedFrames()) {
        Request request = requests.computeIfAbsent(tag, Request::new);
        request.endedAt = 0;
        request.bursts().add(frame);
      }
    }
  }

  private void responseReceived(WireFrame frame, long time) {
    Request request = requests.get(SspFrames.tag(frame));
    int code = SspFrames.responseCode(frame);
    int sense = SspFrames.additionalSenseCode(frame);
    if (request == null
        || request.sentAt == 0
        || request.endedAt != 0 // It may be taken for that of a request that has not left yet.
        || code == SspFrames.OVERLAPPED_TAG_ATTEMPTED
        || sense == OVERLAPPED_COMMANDS) {
      allMayHaveEnded(time);
    } else if (sense == RESET_OCCURRED || sense == COMMANDS_CLEARED) {
      requests.values().forEach(other -> other.held = false);
    } else if (code == SspFrames.FUNCTION_COMPLETE
        || code == SspFrames.INCORRECT_LOGICAL_UNIT_NUMBER) {
      functionCompleted(request, time);
    }
    if (request != null) {
      end(request, time);
    }
  }

  private void functionCompleted(Request task, long time) {
    switch (task.function) {
      case SspFrames.ABORT_TASK, SspFrames.QUERY_TASK -> {
        Request managed = requests.get(task.tagToManage);
        if (managed != null && managed.logicalUnit == task.logicalUnit) {
          managed.held = false;
        }
      }
      case SspFrames.ABORT_TASK_SET,
          SspFrames.CLEAR_TASK_SET,
          SspFrames.LOGICAL_UNIT_RESET,
          SspFrames.QUERY_TASK_SET ->
          requests.values().forEach(other -> other.held &= other.logicalUnit != task.logicalUnit);
      case SspFrames.I_T_NEXUS_RESET -> allMayHaveEnded(time);
      default -> {}
    }
  }

  private void end(Request request, long time) {
    request.held = false;
    request.endedAt = time;
    if (request.bursts == null) {
      requests.remove(request.tag);
    } else if (request.bursts.areComplete()) {
      endedWrites.add(request);
    }
    while (!endedWrites.isEmpty() && endedWrites.element().endedAt < time - AFTERMATH) {
      Request old = endedWrites.remove();
      if (old.endedAt != 0) {
        requests.remove(old.tag, old);
      }
    }
  }
}
