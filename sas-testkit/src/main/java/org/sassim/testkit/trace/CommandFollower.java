package org.sassim.testkit.trace;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Device;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.link.SasAddress;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.transport.layout.SmpHeader;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.ssp.FrameType;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.TaskUnit;

/** Works out from the wire which command each frame belongs to, and when a command ends. */
final class CommandFollower {

  /** An SSP command by its frames' header, with hashed addresses. */
  private record Task(int initiator, int target, int tag) {}

  private final Wiring wiring;
  private final BiConsumer<Command, TraceEvent> whenAnswered;
  private final Map<Task, Command> tasks = new LinkedHashMap<>();
  private final Set<Task> responding = new LinkedHashSet<>();
  private final Map<List<SasAddress>, AtaFollower> ataQueues = new LinkedHashMap<>();
  private final Map<SasAddress, AtaFollower> lastAtaFollowers = new LinkedHashMap<>();
  private int count;

  /** The action gets each command with the frame that ends it at its initiator. */
  CommandFollower(Wiring wiring, BiConsumer<Command, TraceEvent> whenAnswered) {
    this.wiring = wiring;
    this.whenAnswered = whenAnswered;
  }

  /** Takes the next event, and returns its command. */
  @Nullable Command follow(TraceEvent event, @Nullable Connection connection) {
    WireFrame frame = event.frame().orElse(null);
    if (frame == null || frame.length() == 0) {
      return null;
    }
    return switch (frame.kind()) {
      case IDENTIFY, OPEN, OTHER_ADDRESS -> null;
      case SSP -> frame.length() < SspHeader.LENGTH ? null : followSsp(event, frame);
      case SMP -> connection == null ? null : followSmp(event, frame, connection);
      case FIS -> followFis(event, frame, connection);
    };
  }

  private Command followSmp(TraceEvent event, WireFrame frame, Connection connection) {
    Command function =
        connection.smpFunction(() -> begin(event, "SMP " + textOf(frame, "FUNCTION")));
    if (frame.byteAt(0) == SmpHeader.RESPONSE
        && connection.beganAt(event)
        && function.isAnsweredBy(event)) {
      whenAnswered.accept(function, event);
    }
    return function;
  }

  private @Nullable Command followSsp(TraceEvent event, WireFrame frame) {
    byte[] bytes = frame.bytes();
    int source = SspHeader.HASHED_SOURCE.get(bytes);
    int destination = SspHeader.HASHED_DESTINATION.get(bytes);
    Task outbound = new Task(source, destination, SspHeader.TAG.get(bytes));
    Task inbound = new Task(destination, source, outbound.tag());
    FrameType type = FrameType.ofCode(SspHeader.FRAME_TYPE.get(bytes));
    if (type == FrameType.COMMAND || type == FrameType.TASK) {
      // A trace that lacks the initiator still shows a tag's next use, after the RESPONSE.
      boolean reused = responding.remove(outbound);
      if (leavesEndDevice(event) || reused || !tasks.containsKey(outbound)) {
        String field =
            type == FrameType.TASK ? TaskUnit.FUNCTION.name() : Cdb.OPERATION_CODE.name();
        tasks.put(outbound, begin(event, textOf(frame, field).replace('_', ' ')));
      }
      return tasks.get(outbound);
    }
    Command command = tasks.containsKey(inbound) ? tasks.get(inbound) : tasks.get(outbound);
    if (command != null && type == FrameType.RESPONSE) {
      responding.add(inbound);
      if (command.isAnsweredBy(event) && !wiring.isExpander(event.device())) {
        responding.remove(inbound);
        tasks.remove(inbound);
        whenAnswered.accept(command, event);
      }
    }
    return command;
  }

  private @Nullable Command followFis(
      TraceEvent event, WireFrame fis, @Nullable Connection connection) {
    AtaFollower queue = connection == null ? queueOfSataLink(Place.of(event)) : queueOf(connection);
    if (AtaFollower.isCommand(fis) && leavesEndDevice(event)) {
      queue.issue(fis, begin(event, textOf(fis, "COMMAND")));
    }
    return queue.follow(event, fis);
  }

  private AtaFollower queueOf(Connection connection) {
    AtaFollower queue =
        ataQueues.computeIfAbsent(
            List.of(connection.initiator(), connection.target()),
            nexus -> new AtaFollower(whenAnswered));
    lastAtaFollowers.put(connection.target(), queue);
    return queue;
  }

  /** A SATA link carries on what its bridge last received. */
  private AtaFollower queueOfSataLink(Place place) {
    SasAddress disk =
        Stream.concat(Stream.of(place), wiring.peerOf(place).stream())
            .flatMap(end -> wiring.device(end.device()).stream())
            .filter(device -> !(device instanceof Expander || device instanceof Initiator))
            .map(Device::sasAddress)
            .findFirst()
            .orElse(SasAddress.NONE);
    return lastAtaFollowers.computeIfAbsent(disk, address -> new AtaFollower(whenAnswered));
  }

  private boolean leavesEndDevice(TraceEvent event) {
    return event.kind() == TraceEvent.Kind.TRANSMITTED && !wiring.isExpander(event.device());
  }

  private Command begin(TraceEvent event, String name) {
    return new Command(count++, event, name);
  }

  private static String textOf(WireFrame frame, String field) {
    return frame.field(field).map(WireFrame.Field::text).orElse("unknown");
  }
}
