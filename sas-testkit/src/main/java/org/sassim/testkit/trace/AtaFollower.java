package org.sassim.testkit.trace;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** The ATA commands of one initiator at one SATA device, as their FISes show them. */
final class AtaFollower {
  private static final int REGISTER_TO_DEVICE = 0x27;
  private static final int REGISTER_TO_HOST = 0x34;
  private static final int DMA_SETUP = 0x41;
  private static final int DATA = 0x46;
  private static final int PIO_SETUP = 0x5F;
  private static final int SET_DEVICE_BITS = 0xA1;
  private static final int REGISTER_BYTES = 20;
  private static final int TAGS = 32;

  private static final int BSY = 0x80;
  private static final int DRQ = 0x08;
  private static final int ERR = 0x01;

  private final BiConsumer<Command, TraceEvent> whenAnswered;
  private final @Nullable Command[] queued = new Command[TAGS];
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
    return fis.length() >= REGISTER_BYTES
        && fis.byteAt(0) == REGISTER_TO_DEVICE
        && (fis.byteAt(1) & 0x80) != 0;
  }

  void issue(WireFrame fis, Command command) {
    // READ FPDMA QUEUED and WRITE FPDMA QUEUED.
    issuedIsQueued = fis.byteAt(2) == 0x60 || fis.byteAt(2) == 0x61;
    if (issuedIsQueued) {
      int tag = fis.byteAt(12) >> 3;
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
    if (type == SET_DEVICE_BITS && fis.length() >= 2 * Integer.BYTES) {
      return completeQueued(event, fis);
    } else if (type == DATA && endsWithData) {
      complete(transferring, event);
    } else if (fis.length() < REGISTER_BYTES) {
      return transferring;
    } else if (type == DMA_SETUP) {
      transferring = queued[fis.byteAt(4) % TAGS];
    } else if (type == PIO_SETUP) {
      boolean toHost = (fis.byteAt(1) & 0x20) != 0;
      endsWithData = toHost && (fis.byteAt(15) & (BSY | DRQ)) == 0;
    } else if (type == REGISTER_TO_HOST) {
      int status = fis.byteAt(2);
      if ((status & BSY) == 0 && (!issuedIsQueued || (status & ERR) != 0)) {
        complete(issued, event);
      }
    }
    return type == REGISTER_TO_DEVICE || type == REGISTER_TO_HOST ? issued : transferring;
  }

  /** Returns the first of the commands that the FIS ends. */
  private @Nullable Command completeQueued(TraceEvent event, WireFrame fis) {
    Command first = null;
    for (int tag = 0; tag < TAGS; tag++) {
      if ((fis.byteAt(4 + tag / Byte.SIZE) >> tag % Byte.SIZE & 1) != 0) {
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
