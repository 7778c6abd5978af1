package org.sassim.testkit.trace;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimap;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.transport.layout.Fis;
import org.sassim.transport.layout.SmpHeader;
import org.sassim.transport.stp.FisCodec;

/**
 * Works out which commands each event belongs to, and how they end. The first sight of a
 * transmission decides that for all its copies. The wire alone will do; the notes of an initiator
 * add requests, retries, and the failures that no frame tells of.
 */
final class CommandFollower {
  private record Arrival(Duration end, Meaning meaning, @Nullable Arrival before) {}

  private record SmpPeer(String device, long address) {}

  private final Wiring wiring;
  private final BiConsumer<Command, TraceEvent> whenAnswered;
  private final Recent<Long, Meaning> byTransmission = new Recent<>();

  /** What notes have started and not yet ended, by the number that they give it. */
  private final Map<Long, Command> noted = new LinkedHashMap<>();

  private final Recent<Long, Command> ended = new Recent<>();
  private final SspFollower ssp = new SspFollower();

  /** By the nexus of an STP connection, or else by the place of a SATA link's end. */
  private final Map<Object, AtaFollower> ata = new LinkedHashMap<>();

  /** The SMP functions that wait for their turn, and each device's latest with each port. */
  private final Multimap<PortPair, Command> smpQueues = LinkedHashMultimap.create();

  private final Map<SmpPeer, Command> smpFunctions = new LinkedHashMap<>();
  private final Map<Place, Arrival> arrivals = new LinkedHashMap<>();
  private Meaning lastLine = Meaning.NONE;
  private int count;

  /** The action gets each command with the frame that ends it at its initiator. */
  CommandFollower(Wiring wiring, BiConsumer<Command, TraceEvent> whenAnswered) {
    this.wiring = wiring;
    this.whenAnswered = whenAnswered;
  }

  /** Takes the next event, in the order of beginnings or of ends. */
  Meaning follow(TraceEvent event, @Nullable Connection connection) {
    if (event.dwords() > 0) {
      return event.frame().isPresent()
          ? followFrame(event, event.frame().get(), connection)
          : followPrimitive(event);
    } else if (event.kind() == TraceEvent.Kind.LINK_DOWN) {
      ata.remove(Place.of(event));
    } else if (event.layer() == Layer.TRANSPORT && event.kind() != TraceEvent.Kind.TRANSITION) {
      // A note says why the frame just received was discarded.
      lastLine = event.kind() == TraceEvent.Kind.NOTE ? lastLine : followLine(event);
      return lastLine;
    }
    return Detail.of(event, Detail.Progress.class)
        .map(progress -> followNote(event, progress))
        .orElse(Meaning.NONE);
  }

  private Meaning followNote(TraceEvent event, Detail.Progress progress) {
    TracedCommand.Facts facts = progress.facts();
    Command command = noted.get(facts.number());
    if (command == null) {
      command = begin(event, facts, progress.isEnd());
      command.isRetry = progress.step() == Detail.Progress.Step.RETRIED;
    }
    if (progress.step() == Detail.Progress.Step.SENT) {
      byTransmission.put(progress.transmission(), Meaning.partOf(command));
    } else if (progress.isEnd()) {
      noted.remove(facts.number());
      ended.put(facts.number(), command);
      smpQueues.remove(command.nexus, command);
      boolean good = progress.step() == Detail.Progress.Step.SUCCEEDED;
      command.outcome =
          new Command.Outcome(good, Detail.named(event, progress.outcome()), event.time());
      return Meaning.ending(command, good, progress.outcome());
    }
    return Meaning.partOf(command);
  }

  /** From any step, since a trace may have dropped the first. The wire may then know of it. */
  private Command begin(TraceEvent event, TracedCommand.Facts facts, boolean isOver) {
    TracedCommand.Nexus nexus = facts.nexus();
    TracedCommand.Facts request = facts.request();
    Command whole = request == null ? null : wholeOf(event, request);
    Duration start = Ticks.toDuration(facts.startTicks());
    boolean isSsp = nexus != null && nexus.protocol().equals("SSP");
    Command command = nexus != null && isSsp && isOver ? ssp.of(nexus) : null;
    if (command == null || command.start.compareTo(start) < 0) {
      command =
          new Command(
              ++count,
              start,
              facts.name(),
              facts.text(),
              event.device(),
              Detail.named(event, facts.target()));
    }
    noted.put(facts.number(), command);
    command.whole = whole;
    command.isRequest = nexus == null;
    if (nexus != null) {
      command.nexus = PortPair.of(nexus);
      if (isSsp && !isOver) {
        ssp.announce(nexus, command);
      } else if (nexus.protocol().equals("SMP")) {
        smpQueues.put(command.nexus, command);
      }
    }
    return command;
  }

  private @Nullable Command wholeOf(TraceEvent event, TracedCommand.Facts request) {
    TracedCommand.Nexus relayed = request.nexus();
    if (relayed != null) {
      return ataFollower(PortPair.of(relayed)).withTag(relayed.tag());
    }
    Command known = noted.getOrDefault(request.number(), ended.get(request.number()));
    return known != null ? known : begin(event, request, /* isOver= */ false);
  }

  private Meaning followLine(TraceEvent event) {
    Optional<Command> command =
        Detail.of(event, Detail.SspLine.class)
            .map(ssp::of)
            .or(
                () ->
                    Detail.of(event, Detail.SmpLine.class)
                        .map(line -> smpFunctions.get(new SmpPeer(event.device(), line.peer()))));
    return command
        .map(Meaning::partOf)
        .or(
            () ->
                Detail.of(event, Detail.FisLine.class)
                    .map(line -> byTransmission.get(line.transmission())))
        .orElse(Meaning.NONE);
  }

  /** What a fault left of a frame is that frame's, and so is the primitive that refuses it. */
  private Meaning followPrimitive(TraceEvent event) {
    Meaning known = byTransmission.get(event.transmission());
    Primitive.Family family = event.primitive().map(Primitive::family).orElse(null);
    if (known == null
        && event.kind() == TraceEvent.Kind.TRANSMITTED
        && (family == Primitive.Family.NAK || family == Primitive.Family.SATA_R_ERR)) {
      Arrival refused = arrivals.get(Place.of(event));
      if (refused != null && refused.end.compareTo(event.time()) > 0) {
        refused = refused.before; // The next frame has begun.
      }
      known = new Meaning(refused == null ? List.of() : refused.meaning.commands(), List.of());
      byTransmission.put(event.transmission(), known);
    }
    return known == null ? Meaning.NONE : known;
  }

  private Meaning followFrame(TraceEvent event, WireFrame frame, @Nullable Connection connection) {
    Meaning known = byTransmission.get(event.transmission());
    Meaning meaning =
        switch (frame.kind()) {
          case IDENTIFY, OPEN, OTHER_ADDRESS -> Meaning.NONE;
          case SSP ->
              known != null
                  ? known
                  : ssp.follow(frame, (name, text) -> begin(event, connection, name, text));
          case SMP -> known != null ? known : followSmp(event, frame, connection);
          case FIS -> followFis(event, frame, connection, known);
        };
    if (known == null && !meaning.commands().isEmpty() && event.transmission() != 0) {
      byTransmission.put(event.transmission(), meaning);
    }
    if (event.kind() == TraceEvent.Kind.RECEIVED) {
      Arrival last = arrivals.get(Place.of(event));
      arrivals.put(
          Place.of(event),
          new Arrival(
              event.end(),
              meaning,
              last == null ? null : new Arrival(last.end, last.meaning, null)));
    }
    meaning.commands().forEach(command -> see(command, event, connection));
    if (frame.isIntact()) {
      meaning.endings().forEach(ending -> end(ending, event));
    }
    return meaning;
  }

  private void see(Command command, TraceEvent frame, @Nullable Connection connection) {
    if (command.firstFrame == null) {
      command.firstFrame = frame;
      command.target = command.target.isEmpty() ? wiring.peerName(frame) : command.target;
    }
    if (connection != null && connection.smpFunction != null) {
      smpFunctions.put(new SmpPeer(frame.device(), connection.nexus.initiator()), command);
      smpFunctions.put(new SmpPeer(frame.device(), connection.nexus.target()), command);
    }
  }

  /**
   * An answer counts where it reaches the initiator, or anywhere if the trace does not show that.
   */
  private void end(Meaning.Ending ending, TraceEvent frame) {
    Command command = ending.command();
    boolean arrived =
        frame.kind() == TraceEvent.Kind.RECEIVED && frame.device().equals(command.initiator);
    if (command.answered || (!arrived && command.isSeenFromItsSource())) {
      return;
    }
    command.answered = true;
    if (command.outcome == null) {
      command.outcome = new Command.Outcome(ending.good(), ending.text(), frame.end());
    }
    if (command.isSeenFromItsSource()) {
      whenAnswered.accept(command, frame);
    }
  }

  private Meaning followSmp(TraceEvent event, WireFrame frame, @Nullable Connection connection) {
    if (connection == null || frame.length() < SmpHeader.LENGTH) {
      return Meaning.NONE;
    }
    if (connection.smpFunction == null) {
      String name = "SMP " + Wording.field(frame, SmpHeader.FUNCTION.name());
      Command next = smpQueues.get(connection.nexus).stream().findFirst().orElse(null);
      connection.smpFunction = next != null ? next : begin(event, connection, name, name);
    }
    return frame.byteAt(0) == SmpHeader.RESPONSE && frame.isIntact()
        ? Meaning.ending(
            connection.smpFunction,
            SmpHeader.FUNCTION_RESULT.get(frame.bytes()) == 0,
            Wording.field(frame, SmpHeader.FUNCTION_RESULT.name()))
        : Meaning.partOf(connection.smpFunction);
  }

  /**
   * Each hop has a follower, since a FIS is first seen where it starts: at the host or the disk.
   */
  private Meaning followFis(
      TraceEvent event, WireFrame frame, @Nullable Connection connection, @Nullable Meaning known) {
    AtaFollower follower = ataFollower(connection == null ? Place.of(event) : connection.nexus);
    boolean isNews = frame.isIntact() && follower.lastTransmission != event.transmission();
    byte[] fis = isNews ? Arrays.copyOf(frame.bytes(), frame.length() - Integer.BYTES) : null;
    if (fis == null || !Fis.isWellFormed(fis, fis.length)) {
      return known != null ? known : Meaning.partOf(follower.transferring());
    }
    follower.lastTransmission = event.transmission();
    if (Fis.TYPE.get(fis) != Fis.REGISTER_HOST_TO_DEVICE) {
      Meaning own = follower.follow(fis);
      return known != null ? known : own;
    }
    Command command = known == null ? follower.unanswered() : known.commands().get(0);
    boolean isCommand = Fis.IS_COMMAND.get(fis);
    String text = isCommand ? FisCodec.command(fis).toString() : "soft reset";
    if (command == null || (known == null && !command.text.equals(text))) {
      command = begin(event, connection, isCommand ? Wording.field(frame, "COMMAND") : text, text);
    }
    follower.issue(fis, command);
    return Meaning.partOf(command);
  }

  /** A command of which no note has told. */
  private Command begin(
      TraceEvent frame, @Nullable Connection connection, String name, String text) {
    if (connection == null) {
      boolean sent = frame.kind() == TraceEvent.Kind.TRANSMITTED;
      String peer = wiring.peerName(frame);
      return new Command(
          ++count,
          frame.time(),
          name,
          text,
          sent ? frame.device() : peer,
          sent ? peer : frame.device());
    }
    PortPair nexus = connection.nexus;
    Command command =
        new Command(
            ++count,
            frame.time(),
            name,
            text,
            nameOf(nexus.initiator(), frame),
            nameOf(nexus.target(), frame));
    command.nexus = nexus;
    return command;
  }

  private AtaFollower ataFollower(Object key) {
    return ata.computeIfAbsent(key, first -> new AtaFollower());
  }

  private static String nameOf(long address, TraceEvent then) {
    return Detail.named(then, SasAddress.of(address).toString());
  }
}
