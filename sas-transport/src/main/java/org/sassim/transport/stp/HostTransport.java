package org.sassim.transport.stp;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.stp.SataLink;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;

/**
 * The SATA transport layer and command protocols of a host, for one device. After an NCQ error it
 * reads the log and issues the innocent commands again. When it no longer knows what the device is
 * doing it resets it: by SRST, and if that gets no answer, by a link reset.
 */
public final class HostTransport implements SataLink.Transport {
  /** The way to the device. */
  public interface Path {
    /** There may be a FIS to send, or nothing is outstanding any more. */
    void wake();

    /** Something has timed out, so a frame that is under way will never end. */
    default void stalled() {}

    /** Starts a link reset sequence on the device's link, if it can. */
    void resetLink();

    /** The Register - Device to Host FIS that ends a reset, valid only during the call. */
    default void signatureReceived(byte[] fis) {}

    /** SATA_SYNC goes both ways, and there is nothing to send. */
    void linkIdle();
  }

  /** Longer than the I_T nexus loss time, so that an absent device is not taken for a hung one. */
  private static final long RESET_TIMEOUT = 5 * Ticks.SECOND;

  /** Lets a link reset that was asked for by SMP begin before the next SRST. */
  private static final long LINK_RESET_PAUSE = 10 * Ticks.MILLISECOND;

  private static final int MOST_REFUSALS = 16;

  private enum Mode {
    READY,
    /** The device may hold commands that were given up. It is reset before the next. */
    STALE,
    SET_SRST,
    CLEAR_SRST,
    AWAIT_SIGNATURE,
    AWAIT_LINK_RESET,
    /** The link is down, or the FIS that follows a link reset has not come. */
    AWAIT_FIRST_FIS
  }

  private final Site site;
  private final Path path;
  private final long commandTimeout;
  private final HostQueue queue;
  private final Timer resetTimeout;
  private final List<HostCommand> softResets = new ArrayList<>(0);
  private Mode mode = Mode.READY;
  private boolean linkWasReset;
  private boolean paused;
  private int refusals;

  /** The command whose Register FIS is to be sent or answered: the device is busy with it. */
  private @Nullable HostCommand current;

  private boolean currentWasSent;

  /** The queued command that a DMA Setup FIS has selected, and how much of it is left. */
  private @Nullable HostCommand selected;

  private long selectedBytes;
  private int bytesToSend;

  /** What the last PIO Setup FIS says the registers are after its Data FIS. */
  private @Nullable AtaResult afterPioData;

  /** The queued commands that an error aborted, until the log says which was to blame. */
  private ImmutableList<HostCommand> suspects = ImmutableList.of();

  /** The type of the FIS that the link layer has; zero if none, or if it no longer matters. */
  private int typeInFlight;

  public HostTransport(Site site, Path path, long commandTimeout) {
    this.site = site;
    this.path = path;
    this.commandTimeout = commandTimeout;
    this.queue = new HostQueue(site, this::timedOut);
    this.resetTimeout = site.timer("a SATA device to come out of reset", this::resetTimedOut);
  }

  /** Sends a command once. It ends exactly once, and not before this returns. */
  public void submit(
      AtaCommand command, Consumer<AtaResult> onResult, Consumer<AtaFailure> onFailure) {
    queue.add(new HostCommand(command, commandTimeout, onResult, onFailure));
    proceed();
  }

  /** Aborts the issued commands by SRST, and yields the device's signature. */
  public void softReset(Consumer<AtaResult> onSignature, Consumer<AtaFailure> onFailure) {
    softResets.add(new HostCommand(AtaCommand.of(0), commandTimeout, onSignature, onFailure));
    interrupt("a soft reset aborted it");
  }

  /** How many tags to use. */
  public void setQueueDepth(int depth) {
    queue.setDepth(depth);
  }

  /** While paused, no further command is issued. */
  public void setPaused(boolean newPaused) {
    paused = newPaused;
    proceed();
  }

  /** Whether the device owes this host something, or soon will. */
  public boolean hasOutstanding() {
    return queue.hasIssued() || !suspects.isEmpty() || (mode != Mode.READY && mode != Mode.STALE);
  }

  /** Fails the issued commands, since it is unknown what became of them, and resets the device. */
  public void interrupt(String reason) {
    boolean resetting = mode == Mode.AWAIT_FIRST_FIS || mode == Mode.AWAIT_LINK_RESET;
    abort(resetting ? mode : Mode.SET_SRST, new AtaFailure(AtaFailure.Kind.INTERRUPTED, reason));
  }

  /** The SATA link has gone down or come up, and the device will send its signature. */
  public void linkChanged() {
    abort(
        Mode.AWAIT_FIRST_FIS,
        new AtaFailure(AtaFailure.Kind.INTERRUPTED, "the SATA link was reset"));
  }

  /** Fails every command. */
  public void giveUp(String reason) {
    AtaFailure failure = new AtaFailure(AtaFailure.Kind.UNREACHABLE, reason);
    List<HostCommand> others = new ArrayList<>(softResets);
    others.addAll(queue.takeWaiting());
    softResets.clear();
    resetTimeout.stop();
    linkWasReset = false;
    abort(mode == Mode.AWAIT_FIRST_FIS || deviceKnowsNothing() ? mode : Mode.STALE, failure);
    others.forEach(command -> command.onFailure.accept(failure));
  }

  /** Whether no command has reached the device, so that it has none to lose. */
  boolean deviceKnowsNothing() {
    return mode == Mode.READY
        && !currentWasSent
        && suspects.isEmpty()
        && queue.issuedCount() <= (current == null ? 0 : 1);
  }

  private void timedOut(HostCommand overdue) {
    queue.remove(overdue);
    path.stalled();
    interrupt("the device was reset because another command timed out");
    overdue.onFailure.accept(
        new AtaFailure(
            AtaFailure.Kind.TIMED_OUT,
            overdue.command
                + " timed out after "
                + Ticks.toDuration(overdue.timeout).toMillis()
                + " ms"));
  }

  private void abort(Mode next, AtaFailure failure) {
    List<HostCommand> aborted = new ArrayList<>(suspects);
    aborted.addAll(forgetIssued());
    suspects = ImmutableList.of();
    mode = next;
    proceed();
    aborted.forEach(command -> command.onFailure.accept(failure));
  }

  private ImmutableList<HostCommand> forgetIssued() {
    current = null;
    currentWasSent = false;
    selected = null;
    bytesToSend = 0;
    afterPioData = null;
    typeInFlight = 0;
    refusals = 0;
    return queue.takeIssued();
  }

  private void resetTimedOut() {
    if (mode == Mode.AWAIT_LINK_RESET) {
      mode = Mode.SET_SRST;
      proceed();
      return;
    }
    path.stalled();
    if (linkWasReset) {
      giveUp(
          mode == Mode.AWAIT_FIRST_FIS
              ? "the SATA link is down, or the device sends no Register - Device to Host FIS"
              : "the device answers neither a soft reset nor a link reset");
      return;
    }
    linkWasReset = true;
    mode = mode == Mode.AWAIT_FIRST_FIS ? mode : Mode.AWAIT_LINK_RESET;
    resetTimeout.start(mode == Mode.AWAIT_FIRST_FIS ? RESET_TIMEOUT : LINK_RESET_PAUSE);
    path.resetLink();
  }

  private void proceed() {
    boolean wanted = queue.hasWaiting() || !softResets.isEmpty();
    if (mode == Mode.STALE && wanted) {
      mode = Mode.SET_SRST;
    }
    if (mode == Mode.READY) {
      // No command may be issued during the data phase of a queued one.
      if (current == null && selected == null && !paused) {
        current = queue.issue();
      }
    } else if (!resetTimeout.isRunning() && (wanted || mode == Mode.SET_SRST)) {
      resetTimeout.start(RESET_TIMEOUT);
    }
    path.wake();
  }

  @Override
  public int nextFisLength() {
    if (bytesToSend > 0) {
      return Fis.HEADER_BYTES + bytesToSend;
    }
    boolean commandWaits = current != null && !currentWasSent && selected == null;
    return commandWaits || mode == Mode.SET_SRST || mode == Mode.CLEAR_SRST
        ? Fis.REGISTER_BYTES
        : 0;
  }

  @Override
  public void writeFis(byte[] into) {
    int length = nextFisLength();
    if (bytesToSend > 0) {
      Fis.begin(into, Fis.DATA);
      requireNonNull(transferring()).copyDataOut(into, bytesToSend);
    } else if (current != null) {
      Fis.writeCommand(into, current.command, current.tag);
    } else {
      Fis.begin(into, Fis.REGISTER_HOST_TO_DEVICE);
      Fis.CONTROL_OR_ENDING_STATUS.set(into, mode == Mode.SET_SRST ? Fis.SOFT_RESET : 0);
    }
    typeInFlight = Fis.TYPE.get(into);
    Fis.trace(site, TraceEvent.Kind.TRANSMITTED, into, length);
  }

  @Override
  public void fisTransmitted(boolean accepted) {
    int type = typeInFlight;
    typeInFlight = 0;
    if (type == Fis.DATA) { // It is never sent again; the device will report the error.
      int sent = bytesToSend;
      bytesToSend = 0;
      countSelectedBytes(accepted ? sent : 0);
      proceed();
    } else if (type != 0 && accepted) {
      refusals = 0;
      currentWasSent = current != null;
      mode =
          mode == Mode.SET_SRST
              ? Mode.CLEAR_SRST
              : mode == Mode.CLEAR_SRST ? Mode.AWAIT_SIGNATURE : mode;
    } else if (type != 0 && ++refusals == MOST_REFUSALS) {
      giveUp("SATA_R_ERR answered " + MOST_REFUSALS + " FISes in a row");
    }
  }

  @Override
  public boolean fisReceived(byte[] fis, int length) {
    int type = Fis.TYPE.get(fis);
    if (!Fis.isWellFormed(fis, length) || type == Fis.REGISTER_HOST_TO_DEVICE) {
      return false;
    }
    Fis.trace(site, TraceEvent.Kind.RECEIVED, fis, length);
    if (mode == Mode.READY) {
      // What comes while nothing is outstanding is left over from another host's commands.
      if (!commandFisReceived(type, fis, length) && queue.hasIssued()) {
        interrupt("the device sent a FIS that fits no command");
      }
    } else if (type == Fis.REGISTER_DEVICE_TO_HOST
        && (mode == Mode.AWAIT_SIGNATURE || mode == Mode.AWAIT_FIRST_FIS)) {
      signatureReceived(fis);
    }
    proceed();
    return true;
  }

  @Override
  public void linkIdle() {
    path.linkIdle();
  }

  private void signatureReceived(byte[] fis) {
    mode = Mode.READY;
    linkWasReset = false;
    resetTimeout.stop();
    path.signatureReceived(fis);
    ImmutableList<HostCommand> ended = ImmutableList.copyOf(softResets);
    softResets.clear();
    ended.forEach(reset -> reset.complete(Fis.registers(fis)));
  }

  /** Returns whether the FIS made sense. */
  private boolean commandFisReceived(int type, byte[] fis, int length) {
    return switch (type) {
      case Fis.REGISTER_DEVICE_TO_HOST -> registersReceived(Fis.registers(fis));
      case Fis.SET_DEVICE_BITS -> deviceBitsReceived(fis);
      case Fis.DMA_SETUP -> dmaSetupReceived(fis);
      case Fis.DMA_ACTIVATE -> sendData(selected == null ? Fis.MOST_DATA_BYTES : selectedBytes);
      case Fis.PIO_SETUP -> pioSetupReceived(fis);
      default -> dataReceived(fis, length - Fis.HEADER_BYTES);
    };
  }

  private boolean registersReceived(AtaResult registers) {
    HostCommand answered = current;
    if (answered == null || !currentWasSent) {
      return false;
    }
    if ((registers.status() & Fis.BUSY_OR_DATA_REQUEST) != 0) {
      return true;
    }
    current = null;
    currentWasSent = false;
    afterPioData = null;
    if (answered.command.isQueued() && registers.isGood()) {
      return true;
    }
    queue.remove(answered);
    if (answered.command.isQueued()) { // The device refused it, and has dropped the others too.
      interrupt("the device refused another queued command");
    }
    answered.complete(registers);
    return true;
  }

  private boolean deviceBitsReceived(byte[] fis) {
    AtaResult status = AtaResult.of(Fis.COMMAND_OR_STATUS.get(fis), Fis.FEATURES_OR_ERROR.get(fis));
    for (long tags = Fis.S_ACTIVE.get(fis); tags != 0; tags &= tags - 1) {
      HostCommand done = queue.withTag(Long.numberOfTrailingZeros(tags));
      if (done != null && (done == current || done == selected)) {
        return false;
      }
      if (done != null) {
        queue.remove(done);
        done.complete(status.isGood() ? status : AtaResult.good());
      }
    }
    if (!status.isGood() && queue.hasIssued()) {
      return readErrorLog();
    }
    return true;
  }

  /** A command that the device has yet to answer would make its answer the log's. */
  private boolean readErrorLog() {
    if (currentWasSent || !suspects.isEmpty()) {
      return false;
    }
    suspects = forgetIssued();
    queue.addFirst(
        new HostCommand(
            AtaCommand.readLogExt(AtaCodes.NCQ_ERROR_LOG),
            commandTimeout,
            this::errorLogRead,
            failure -> {}));
    current = queue.issue();
    return true;
  }

  private void errorLogRead(AtaResult log) {
    int tag = NcqErrorLog.failedTag(log.data()).orElse(-1);
    HostCommand culprit =
        suspects.stream().filter(command -> command.tag == tag).findFirst().orElse(null);
    if (culprit == null || !log.isGood()) {
      interrupt("a queued command failed, and the NCQ error log does not say which");
      return;
    }
    suspects.reverse().stream().filter(command -> command != culprit).forEach(queue::addFirst);
    suspects = ImmutableList.of();
    culprit.rewind();
    culprit.complete(Fis.registers(log.data()));
  }

  private boolean dmaSetupReceived(byte[] fis) {
    selected = queue.withTag(Fis.DMA_BUFFER_IDENTIFIER.get(fis));
    selectedBytes = Fis.DMA_TRANSFER_COUNT.get(fis);
    return selected != null && selected != current;
  }

  private boolean pioSetupReceived(byte[] fis) {
    if (Fis.TO_HOST.get(fis)) {
      afterPioData = Fis.registers(fis, Fis.CONTROL_OR_ENDING_STATUS.get(fis));
      return transferring() != null;
    }
    return sendData(Fis.PIO_TRANSFER_COUNT.get(fis));
  }

  private boolean sendData(long wanted) {
    HostCommand command = transferring();
    bytesToSend =
        command == null
            ? 0
            : (int) Math.min(Math.min(wanted, Fis.MOST_DATA_BYTES), command.bytesLeftToWrite());
    if (command != null && bytesToSend == 0) {
      interrupt("the device asked for more data than " + command.command + " has");
    }
    return command != null;
  }

  private boolean dataReceived(byte[] fis, int bytes) {
    HostCommand command = transferring();
    if (command == null || !command.addDataIn(fis, bytes)) {
      return false;
    }
    countSelectedBytes(bytes);
    AtaResult registers = afterPioData;
    afterPioData = null;
    return registers == null || registersReceived(registers);
  }

  private void countSelectedBytes(int bytes) {
    selectedBytes -= bytes;
    selected = selectedBytes > 0 ? selected : null;
  }

  private @Nullable HostCommand transferring() {
    return selected != null
        ? selected
        : currentWasSent && current != null && !current.command.isQueued() ? current : null;
  }
}
