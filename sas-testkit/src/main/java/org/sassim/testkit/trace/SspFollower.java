package org.sassim.testkit.trace;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.phy.trace.WireFrame;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.ssp.CommandUnit;
import org.sassim.transport.ssp.FrameText;
import org.sassim.transport.ssp.FrameType;
import org.sassim.transport.ssp.ResponseUnit;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.TaskUnit;

/** The SSP commands and functions of a domain. A frame's header names the one it belongs to. */
final class SspFollower {
  private static final int UNIT = SspHeader.LENGTH;

  /** With hashed addresses. */
  private record Task(int initiator, int target, int tag) {
    static Task of(TracedCommand.Nexus nexus) {
      return new Task(
          SasAddress.of(nexus.initiator()).hashed(),
          SasAddress.of(nexus.target()).hashed(),
          nexus.tag());
    }

    Task reversed() {
      return new Task(target, initiator, tag);
    }
  }

  /** Those whose first frame has yet to be seen. The tag's last owner may still have frames. */
  private final Recent<Task, Command> announced = new Recent<>();

  private final Map<Task, Command> open = new LinkedHashMap<>();

  /** A RESPONSE frame may be sent again. */
  private final Recent<Task, Command> responded = new Recent<>();

  void announce(TracedCommand.Nexus nexus, Command command) {
    announced.put(Task.of(nexus), command);
  }

  @Nullable Command of(TracedCommand.Nexus nexus) {
    return of(Task.of(nexus).reversed());
  }

  @Nullable Command of(Detail.SspLine line) {
    Task outbound = new Task(line.source(), line.destination(), line.tag());
    Command coming = announced.get(outbound);
    return coming != null ? coming : of(outbound);
  }

  /**
   * Takes the first sight of a frame.
   *
   * @param begin makes a command of a name and a text
   */
  Meaning follow(WireFrame frame, BiFunction<String, String, Command> begin) {
    if (frame.length() < SspHeader.LENGTH) {
      return Meaning.NONE;
    }
    byte[] bytes = frame.bytes();
    Task outbound =
        new Task(
            SspHeader.HASHED_SOURCE.get(bytes),
            SspHeader.HASHED_DESTINATION.get(bytes),
            SspHeader.TAG.get(bytes));
    FrameType type = FrameType.ofCode(SspHeader.FRAME_TYPE.get(bytes));
    if (type == FrameType.COMMAND || type == FrameType.TASK) {
      return Meaning.partOf(requestedBy(frame, type, outbound, begin));
    }
    Command command = of(outbound);
    int length = frame.length() - Integer.BYTES;
    if (command == null
        || type != FrameType.RESPONSE
        || !frame.isIntact()
        || length < UNIT + ResponseUnit.LAYOUT.length()) {
      return Meaning.partOf(command);
    }
    open.remove(outbound.reversed());
    responded.put(outbound.reversed(), command);
    return Meaning.ending(command, isGood(bytes, length), FrameText.contentOf(bytes, length));
  }

  private @Nullable Command requestedBy(
      WireFrame frame, FrameType type, Task task, BiFunction<String, String, Command> begin) {
    Command command = announced.remove(task);
    if (command == null) {
      command = open.get(task);
      if (!frame.isIntact()) {
        return command;
      }
      boolean isTask = type == FrameType.TASK;
      String name =
          Wording.field(frame, isTask ? TaskUnit.FUNCTION.name() : Cdb.OPERATION_CODE.name())
              .replace('_', ' ');
      String text =
          isTask || frame.length() < UNIT + CommandUnit.LAYOUT.length()
              ? name
              : FrameText.ofCdb(CommandUnit.CDB.get(frame.bytes(), UNIT));
      // Otherwise the frame is sent again, as after a NAK.
      if (command == null
          || command.outcome != null
          || !command.name.equals(name)
          || !command.text.startsWith(text)) {
        command = begin.apply(name, text);
      }
    }
    open.put(task, command);
    return command;
  }

  /** The command of a frame in either direction. */
  private @Nullable Command of(Task outbound) {
    Command command = open.getOrDefault(outbound.reversed(), open.get(outbound));
    command = command != null ? command : responded.get(outbound.reversed());
    return command != null ? command : responded.get(outbound);
  }

  private static boolean isGood(byte[] response, int length) {
    if (ResponseUnit.DATAPRES.get(response, UNIT) == ResponseUnit.RESPONSE_DATA
        && length >= UNIT + ResponseUnit.WITH_RESPONSE_DATA.length()) {
      return ResponseCode.ofCode(ResponseUnit.RESPONSE_CODE.get(response, UNIT))
          .filter(FrameText::isSuccess)
          .isPresent();
    }
    return ResponseUnit.STATUS.get(response, UNIT) == 0;
  }
}
