package org.sassim.testkit.trace;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.layout.Fis;

/** The ATA commands of one initiator at one SATA device, as their FISes show them. */
final class AtaFollower {
  private final BiConsumer<Command, TraceEvent> whenAnswered;
  private final @Nullable Command[] queued = new Command[Fis.TAGS];
  private final Set<Command> unanswered = new LinkedHashSet<>();

  /** The command that was issued last, and the one whose data is moving. */
  private @Nullable Command issued;

  private @Nullable Command transferring;

  private boolean issuedIsQueued;
  private boolean endsWithData;

  AtaFollower(BiConsumer<Command, TraceEvent> whenAnswered) {
    this.whenAnswered = whenAnswered;
  }

  static boolean isCommand(WireFrame fis) {
    return fis.length() >= Fis.REGISTER_BYTES
        && fis.byteAt(0) == Fis.REGISTER_HOST_TO_DEVICE
        && Fis.IS_COMMAND.get(fis.bytes());
  }

  void issue(WireFrame frame, Command command) {
    byte[] fis = frame.bytes();
    AtaCommand registers = AtaCommand.of(Fis.COMMAND.get(fis)).withCount((int) Fis.COUNT.get(fis));
    issuedIsQueued = registers.isQueued();
    if (issuedIsQueued) {
      int tag = registers.tag();
      unanswered.remove(queued[tag]);
      queued[tag] = command;
    } else {
      unanswered.clear();
      transferring = command;
    }
    issued = command;
    endsWithData = false;
    unanswered.add(command);
  }

  @Nullable Command follow(TraceEvent event, WireFrame fis) {
    int type = fis.byteAt(0);
    if (type == Fis.SET_DEVICE_BITS && fis.length() >= Fis.lengthOf(type)) {
      return completeQueued(event, fis);
    } else if (type == Fis.DATA && endsWithData) {
      complete(transferring, event);
    } else if (fis.length() < Fis.REGISTER_BYTES) {
      return transferring;
    } else if (type == Fis.DMA_SETUP) {
      transferring = queued[Math.floorMod(Fis.DMA_BUFFER_IDENTIFIER.get(fis.bytes()), Fis.TAGS)];
    } else if (type == Fis.PIO_SETUP) {
      byte[] setup = fis.bytes();
      endsWithData =
          Fis.TO_HOST.get(setup) && (Fis.ENDING_STATUS.get(setup) & Fis.BUSY_OR_DATA_REQUEST) == 0;
    } else if (type == Fis.REGISTER_DEVICE_TO_HOST) {
      int status = Fis.STATUS.get(fis.bytes());
      if ((status & Fis.BUSY) == 0 && (!issuedIsQueued || (status & Fis.ERR) != 0)) {
        complete(issued, event);
      }
    }
    return type == Fis.REGISTER_HOST_TO_DEVICE || type == Fis.REGISTER_DEVICE_TO_HOST
        ? issued
        : transferring;
  }

  /** Returns the first of the commands that the FIS ends. */
  private @Nullable Command completeQueued(TraceEvent event, WireFrame fis) {
    Command first = null;
    long ended = Fis.S_ACTIVE.get(fis.bytes());
    for (int tag = 0; tag < Fis.TAGS; tag++) {
      if ((ended >> tag & 1) != 0) {
        first = first == null ? queued[tag] : first;
        complete(queued[tag], event);
      }
    }
    return first;
  }

  private void complete(@Nullable Command command, TraceEvent event) {
    if (command != null && command.isAnsweredBy(event) && unanswered.remove(command)) {
      whenAnswered.accept(command, event);
    }
  }
}
