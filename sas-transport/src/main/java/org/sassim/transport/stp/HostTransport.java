package org.sassim.transport.stp;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.link.stp.SataLink;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.phy.model.Failure;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.hardware.Submission;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.Fis;

/**
 * The SATA transport layer and command protocols of a host, for one device. It sends commands in
 * the order and with the tags that it is given, each once the device has answered the one before,
 * and moves data as the device asks. It recovers nothing: when it no longer knows what the device
 * is doing, it ends every command and leaves the rest to firmware.
 */
public final class HostTransport extends StateMachine<HostState, HostTransition>
    implements SataLink.Transport {
  /** The way to the device. */
  public interface Path {
    /** There may be a FIS to send, or nothing is outstanding any more. */
    void wake();

    /** Ends a frame or a handshake that has come to a standstill, if there is one. */
    void escape();

    /** SATA_SYNC goes both ways, and there is nothing to send. */
    void linkIdle();

    /** The Register - Device to Host FIS that ends a link reset, valid only during the call. */
    default void firstFisReceived(byte[] fis) {}

    /** How a trace names the two ends of a command. */
    default TracedCommand.Nexus nexus(int tag) {
      return new TracedCommand.Nexus("SATA", 0, 0, tag);
    }

    /** The last OPEN_REJECT, while it waits for a connection. */
    default Optional<Primitive> openReject() {
      return Optional.empty();
    }
  }

  /** How often a Register FIS is sent again after SATA_R_ERR. SATA sets no limit. */
  private static final int MOST_REFUSALS = 16;

  /** No FIS takes this long on a link that is alive. */
  private static final long STANDSTILL = Ticks.MILLISECOND;

  private static final Failure NO_LINK =
      Failure.of(
          Failure.Kind.NO_LINK,
          "the SATA link is down, or the device sends no Register - Device to Host FIS");

  private final Path path;
  private final Deque<HostCommand> waiting = new ArrayDeque<>(2);

  /** The queued commands that the device has accepted. A forgotten one stays, to take its FISes. */
  private final Map<Integer, HostCommand> queued = new TreeMap<>();

  /** The command or reset that any state but the first two is about. */
  private @Nullable HostCommand active;

  /** The size of the Data FIS that the device has asked for. */
  private int bytesToSend;

  /** What is left of the transfer that a DMA Setup FIS announced. */
  private long queuedBytes;

  /** What the last PIO Setup FIS says the registers are after its Data FIS. */
  private @Nullable AtaResult afterPioData;

  /** An NCQ error that is reported once the device has answered the command that crossed it. */
  private @Nullable AtaResult queueError;

  /** The type of the FIS that the link layer has; zero if none, or if it no longer matters. */
  private int typeInFlight;

  private int refusals;
  private long lastFisAt;
  private long carried;

  public HostTransport(Site site, Path path) {
    super(site, Layer.TRANSPORT, HostState.IDLE, HostTransition.class);
    this.path = path;
  }

  /** Sends a command once. A queued one goes with the tag that it has. */
  public Submission<AtaResult> submit(AtaCommand command) {
    checkArgument(
        !command.isQueued() || !usesTag(command.tag()),
        "%s already uses NCQ tag %s with this device",
        site,
        command.tag());
    HostCommand submitted = new HostCommand(site, this, command, command);
    if (TracedCommand.isWanted(site)) {
      int tag = command.isQueued() ? command.tag() : TracedCommand.NO_TAG;
      submitted.traceStart(AtaCodes.nameOf(command.code()), command.toString(), path.nexus(tag));
    }
    if (state() == HostState.AWAIT_FIRST_FIS) {
      submitted.fail(NO_LINK);
    } else {
      waiting.add(submitted);
      path.wake();
    }
    return submitted;
  }

  /** Ends every command, sets and clears SRST, and yields the device's signature. */
  public Submission<AtaResult> softReset() {
    HostCommand reset = new HostCommand(site, this, "soft reset", AtaCommand.of(0));
    if (TracedCommand.isWanted(site)) {
      reset.traceStart("soft reset", "soft reset", path.nexus(TracedCommand.NO_TAG));
    }
    if (state() == HostState.AWAIT_FIRST_FIS) {
      reset.fail(NO_LINK);
    } else {
      failAll(Failure.of(Failure.Kind.ABORTED, "a soft reset aborted it"));
      active = reset;
      take(HostTransition.SOFT_RESET_REQUESTED);
      path.wake();
    }
    return reset;
  }

  /** The SATA link has gone down or come up, and the device will send its signature. */
  public void linkChanged() {
    failAll(Failure.of(Failure.Kind.NO_LINK, "the SATA link was reset"));
    take(HostTransition.LINK_CHANGED);
  }

  /** Ends every command, since it is unknown what became of those that went out. */
  public void failAll(Failure failure) {
    commands().toList().forEach(command -> command.abort(failure));
    waiting.clear();
    queued.clear();
    abandonActive();
    path.wake();
  }

  /** No connection could be opened. The commands that need none go on waiting for the device. */
  void failUnsent(Failure failure) {
    waiting.forEach(command -> command.abort(failure));
    waiting.clear();
    if (nextFisLength() > 0) {
      requireNonNull(active).abort(failure);
      abandonActive();
    }
  }

  /** Whether anyone waits for the device. */
  boolean hasOutstanding() {
    return commands().anyMatch(command -> !command.isDone());
  }

  Optional<Primitive> openReject() {
    return path.openReject();
  }

  /**
   * Takes back a command that was forgotten. One that the device has goes on taking its FISes, for
   * the sake of the others, until none of those is left.
   */
  void withdraw(HostCommand command) {
    waiting.remove(command);
    if (!hasOutstanding()) {
      abandonActive();
      if (site.now() - lastFisAt >= STANDSTILL) {
        path.escape();
      }
    }
    path.wake();
  }

  // Transmitting

  @Override
  public int nextFisLength() {
    return switch (state()) {
      case IDLE -> waiting.isEmpty() ? 0 : Fis.REGISTER_BYTES;
      case SET_SRST, CLEAR_SRST -> Fis.REGISTER_BYTES;
      case AWAIT_DEVICE, QUEUED_DATA -> bytesToSend == 0 ? 0 : Fis.HEADER_BYTES + bytesToSend;
      case AWAIT_FIRST_FIS, SEND_COMMAND, AWAIT_SIGNATURE -> 0;
    };
  }

  @Override
  public void carries(long transmission) {
    carried = transmission;
  }

  @Override
  public void writeFis(byte[] into) {
    int length = nextFisLength();
    if (state() == HostState.IDLE) {
      active = waiting.remove();
      take(HostTransition.COMMAND_BEGUN);
      FisCodec.writeCommand(into, active().command);
    } else if (bytesToSend > 0) {
      Fis.begin(into, Fis.DATA);
      active().copyDataOut(into, bytesToSend);
    } else {
      Fis.begin(into, Fis.REGISTER_HOST_TO_DEVICE);
      Fis.CONTROL.set(into, state() == HostState.SET_SRST ? Fis.SOFT_RESET : 0);
    }
    active().transmitted = true;
    typeInFlight = Fis.TYPE.get(into);
    if (typeInFlight != Fis.DATA) {
      active().traceSent(carried);
    }
    lastFisAt = site.now();
    FisCodec.trace(site, TraceEvent.Kind.TRANSMITTED, into, length, carried);
  }

  @Override
  public void fisTransmitted(boolean accepted) {
    int type = typeInFlight;
    typeInFlight = 0;
    if (type == Fis.DATA) { // It is never sent again; the device will report the error.
      int sent = bytesToSend;
      bytesToSend = 0;
      countQueuedBytes(accepted ? sent : 0);
    } else if (type != 0) {
      registerFisTransmitted(accepted);
    }
    path.wake();
  }

  private void registerFisTransmitted(boolean accepted) {
    refusals = accepted ? 0 : refusals + 1;
    if (refusals == MOST_REFUSALS) {
      failAll(
          Failure.of(Failure.Kind.NAK, "SATA_R_ERR answered " + MOST_REFUSALS + " FISes in a row"));
    } else if (state() != HostState.SEND_COMMAND) {
      if (accepted) {
        take(state() == HostState.SET_SRST ? HostTransition.SRST_SET : HostTransition.SRST_CLEARED);
      }
    } else if (accepted) {
      take(HostTransition.COMMAND_SENT);
    } else {
      if (!active().isDone()) {
        waiting.addFirst(active());
      }
      take(HostTransition.COMMAND_REFUSED);
    }
  }

  @Override
  public void linkIdle() {
    path.linkIdle();
  }

  // Receiving

  @Override
  public boolean fisReceived(byte[] fis, int length) {
    int type = Fis.TYPE.get(fis);
    if (!Fis.isWellFormed(fis, length) || type == Fis.REGISTER_HOST_TO_DEVICE) {
      return false;
    }
    FisCodec.trace(site, TraceEvent.Kind.RECEIVED, fis, length, carried);
    lastFisAt = site.now();
    switch (state()) {
      case IDLE, SEND_COMMAND, AWAIT_DEVICE, QUEUED_DATA -> {
        // What comes while the device has none of our commands is left over from earlier ones.
        if (!commandFisReceived(type, fis, length) && deviceHasCommands()) {
          failAll(
              Failure.of(
                  Failure.Kind.PROTOCOL_ERROR, "the device sent a FIS that fits no command"));
        }
      }
      case AWAIT_FIRST_FIS, AWAIT_SIGNATURE -> {
        if (type == Fis.REGISTER_DEVICE_TO_HOST) {
          signatureReceived(fis);
        }
      }
      case SET_SRST, CLEAR_SRST -> {}
    }
    path.wake();
    return true;
  }

  private void signatureReceived(byte[] fis) {
    if (state() == HostState.AWAIT_FIRST_FIS) {
      take(HostTransition.FIRST_FIS_RECEIVED);
      path.firstFisReceived(fis);
    } else {
      active().complete(AtaResult.ofFis(fis));
      take(HostTransition.SIGNATURE_RECEIVED);
    }
  }

  /** Returns whether the FIS made sense. */
  private boolean commandFisReceived(int type, byte[] fis, int length) {
    return switch (type) {
      case Fis.REGISTER_DEVICE_TO_HOST -> registersReceived(AtaResult.ofFis(fis));
      case Fis.SET_DEVICE_BITS -> deviceBitsReceived(fis);
      case Fis.DMA_SETUP -> dmaSetupReceived(fis);
      case Fis.DMA_ACTIVATE ->
          sendData(state() == HostState.QUEUED_DATA ? queuedBytes : Fis.MOST_DATA_BYTES);
      case Fis.PIO_SETUP -> pioSetupReceived(fis);
      default -> dataReceived(fis, length - Fis.HEADER_BYTES);
    };
  }

  private boolean registersReceived(AtaResult registers) {
    if (state() != HostState.AWAIT_DEVICE) {
      return false;
    }
    if ((registers.status() & Fis.BUSY_OR_DATA_REQUEST) != 0) {
      return true;
    }
    HostCommand answered = active();
    take(HostTransition.REGISTERS_RECEIVED);
    if (queueError != null) {
      answered.accepted = true; // Like the others, it is a victim of the error.
      answered.complete(queueError);
      stopQueue(queueError);
    } else if (!answered.command.isQueued()) {
      answered.complete(registers);
    } else if (registers.isGood()) {
      answered.accepted = true;
      queued.put(answered.command.tag(), answered);
    } else {
      answered.complete(registers);
      failAll(Failure.of(Failure.Kind.ABORTED, "the device refused another queued command"));
    }
    return true;
  }

  private boolean deviceBitsReceived(byte[] fis) {
    AtaResult status = AtaResult.of(Fis.STATUS.get(fis), Fis.ERROR.get(fis));
    for (long tags = Fis.S_ACTIVE.get(fis); tags != 0; tags &= tags - 1) {
      int tag = Long.numberOfTrailingZeros(tags);
      HostCommand done = queued.get(tag);
      if (done != null && done == active) {
        return false; // Its data has not all moved.
      }
      if (done != null) {
        queued.remove(tag);
        done.complete(status.isGood() ? status : AtaResult.good());
      }
    }
    if (status.isGood() || queued.isEmpty()) {
      return true;
    }
    if (state() == HostState.AWAIT_DEVICE) {
      queueError = status;
    } else {
      stopQueue(status);
    }
    return true;
  }

  /**
   * After an NCQ error the device has dropped every command, and only its log tells the culprit.
   */
  private void stopQueue(AtaResult status) {
    queued.values().forEach(command -> command.complete(status));
    failAll(Failure.of(Failure.Kind.ABORTED, "an NCQ error stopped the device's queue"));
  }

  private boolean dmaSetupReceived(byte[] fis) {
    long tag = Fis.DMA_BUFFER_IDENTIFIER.get(fis);
    HostCommand selected = tag >= 0 && tag < Fis.TAGS ? queued.get((int) tag) : null;
    if (selected == null || state() != HostState.IDLE) {
      return false;
    }
    take(HostTransition.DMA_SETUP_RECEIVED);
    active = selected;
    queuedBytes = Fis.DMA_TRANSFER_COUNT.get(fis);
    return true;
  }

  private boolean pioSetupReceived(byte[] fis) {
    if (!Fis.TO_HOST.get(fis)) {
      return sendData(Fis.PIO_TRANSFER_COUNT.get(fis));
    }
    afterPioData = isTransferring() ? FisCodec.registersAfter(fis) : null;
    return isTransferring();
  }

  private boolean sendData(long wanted) {
    if (!isTransferring()) {
      return false;
    }
    HostCommand command = active();
    if (!command.isDone()) { // The data of a forgotten command is no longer ours to send.
      bytesToSend =
          (int) Math.min(Math.min(wanted, Fis.MOST_DATA_BYTES), command.bytesLeftToWrite());
      if (bytesToSend == 0) {
        failAll(
            Failure.of(
                Failure.Kind.OVERRUN,
                "the device asked for more data than " + command.command + " has"));
      }
    }
    return true;
  }

  private boolean dataReceived(byte[] fis, int bytes) {
    if (!isTransferring() || !active().addDataIn(fis, bytes)) {
      return false;
    }
    AtaResult registers = afterPioData;
    afterPioData = null;
    countQueuedBytes(bytes);
    return registers == null || registersReceived(registers);
  }

  private void countQueuedBytes(int bytes) {
    queuedBytes -= bytes;
    if (state() == HostState.QUEUED_DATA && queuedBytes <= 0) {
      take(HostTransition.QUEUED_DATA_MOVED);
    }
  }

  @Override
  protected void enter(HostState entered) {
    bytesToSend = 0;
    afterPioData = null;
    if (entered == HostState.IDLE) {
      active = null;
    }
  }

  private void abandonActive() {
    typeInFlight = 0;
    refusals = 0;
    queueError = null;
    if (active != null) {
      take(HostTransition.ABANDONED);
    }
  }

  private boolean isTransferring() {
    return state() == HostState.QUEUED_DATA
        || (state() == HostState.AWAIT_DEVICE && !active().command.isQueued());
  }

  private boolean deviceHasCommands() {
    return commands().anyMatch(command -> command.transmitted && !command.isDone());
  }

  private boolean usesTag(int tag) {
    HostCommand held = queued.get(tag);
    if ((held != null && !held.isDone()) || (active != null && hasTag(active, tag))) {
      return true;
    }
    for (HostCommand command : waiting) {
      if (hasTag(command, tag)) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasTag(HostCommand host, int tag) {
    return !host.isDone() && host.command.isQueued() && host.command.tag() == tag;
  }

  private Stream<HostCommand> commands() {
    return Streams.concat(queued.values().stream(), Stream.ofNullable(active), waiting.stream());
  }

  private HostCommand active() {
    return requireNonNull(active);
  }
}
