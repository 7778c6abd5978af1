package org.sassim.transport.stp;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.stp.SataLink;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.Fis;

/**
 * The SATA transport layer and command protocols of a device: PIO, DMA and NCQ, with the NCQ error
 * log and soft reset. It fetches a command's data, has a server execute it, and returns the result.
 * This machine decides which commands are taken, and {@link DataPhase} moves their data.
 */
public final class DeviceTransport
    extends StateMachine<DeviceTransport.State, DeviceTransport.Transition>
    implements SataLink.Transport {
  /** SAS leaves these states to SATA and ATA, so their names and numbers are our own. */
  enum State implements MachineState {
    IDLE("DC1:Idle"),
    /** With a command that is not queued. A busy device does not look at another. */
    BUSY("DC2:Busy"),
    /** At least one queued command is outstanding. */
    QUEUING("DC3:Queuing"),
    /** After an NCQ error, every command is refused but the reading of its log. */
    AWAIT_LOG_READ("DC4:Await_Log_Read"),
    SOFT_RESET("DC5:Soft_Reset");

    private final String label;

    State(String label) {
      this.label = label;
    }

    @Override
    public String label() {
      return label;
    }
  }

  enum Transition implements MachineTransition<State> {
    COMMAND_BEGUN(State.IDLE, State.BUSY),
    COMMAND_ENDED(State.BUSY, State.IDLE),
    QUEUE_BEGUN(State.IDLE, State.QUEUING),
    QUEUE_EMPTIED(State.QUEUING, State.IDLE),
    QUEUE_STOPPED(State.QUEUING, State.AWAIT_LOG_READ),
    FIRST_TAG_REFUSED(State.IDLE, State.AWAIT_LOG_READ),
    LOG_REQUESTED(State.AWAIT_LOG_READ, State.BUSY),
    SRST_SET(null, State.SOFT_RESET),
    SRST_CLEARED(State.SOFT_RESET, State.IDLE),
    HARDWARE_RESET(null, State.IDLE);

    private final Edge<State> edge;

    Transition(@Nullable State from, State to) {
      edge = new Edge<>(from, to, "9.3.3");
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  /** The ATA device server, and the link layer below. */
  public interface Device {
    /** How many bytes the host has to send for a command. */
    int dataOutLength(AtaCommand command);

    /** May answer before it returns. */
    void execute(AtaCommand command, Consumer<AtaResult> done);

    /** Every command has been aborted. */
    void abortAll();

    /** SRST has been cleared. A device that hangs sends no signature. */
    default boolean completesSoftReset() {
      return true;
    }

    /** A COMRESET, a SRST or the loss of the link, which may have found commands outstanding. */
    default void wasReset(boolean hadCommands) {}

    /** A command ends with an error, whether of the server or of its data's transfer. */
    default void commandFailed(AtaCommand command, AtaResult result) {}

    default void fisFailed(FisError error) {}

    /** There may be a FIS to send. */
    void wake();
  }

  /** What a disk has in its registers after a reset; ERROR 01h means that its self-test passed. */
  private static final AtaResult SIGNATURE = AtaResult.ofFis(Fis.diskSignature());

  private static final AtaResult ABORTED = AtaResult.failed(AtaResult.ABORTED);
  private static final AtaResult DAMAGED =
      AtaResult.failed(AtaResult.INTERFACE_CRC | AtaResult.ABORTED);

  /** Whose FIS the link layer has. */
  private enum Sender {
    NOBODY,
    STATUSES,
    DATA_PHASE
  }

  private final Device device;
  private final DataPhase dataPhase;
  private long carried;

  /** Register and Set Device Bits FISes, which go ahead of a transfer that has not begun. */
  private final Deque<byte[]> statuses = new ArrayDeque<>(2);

  private int queueDepth = Fis.TAGS;
  private int activeTags;

  /** Null until the first NCQ error. */
  private byte @Nullable [] errorLog;

  /** Counts the times that all commands were aborted, so that late results can be told. */
  private int generation;

  /** Nobody's too, if what was being sent has been aborted since. */
  private Sender inFlight = Sender.NOBODY;

  public DeviceTransport(Site site, Device device) {
    super(site, Layer.TRANSPORT, State.IDLE, Transition.class);
    this.device = device;
    dataPhase = new DataPhase(site, new TransferEnds());
  }

  /** How many tags the device has; zero for no NCQ. */
  public void setQueueDepth(int depth) {
    queueDepth = depth;
  }

  /** Aborts everything, as a COMRESET or a loss of power does. */
  public void reset() {
    forgetEverything();
    if (state() != State.IDLE) {
      take(Transition.HARDWARE_RESET);
    }
  }

  /** Sends the Register - Device to Host FIS that ends a reset. */
  public void sendSignature() {
    sendRegisters(SIGNATURE, /* interrupt= */ false);
  }

  /** Whether no command is outstanding. */
  public boolean isIdle() {
    return state() != State.BUSY && state() != State.QUEUING && statuses.isEmpty();
  }

  // Transmitting

  @Override
  public int nextFisLength() {
    return isStatusNext() ? statuses.getFirst().length : dataPhase.nextFisLength();
  }

  /** Only a DMA Setup FIS can wait: the host may send no command during a transfer. */
  @Override
  public boolean canWaitForHost() {
    return !isStatusNext() && dataPhase.state() == DataPhase.State.SEND_DMA_SETUP;
  }

  private boolean isStatusNext() {
    return !statuses.isEmpty() && !dataPhase.ownsLink();
  }

  @Override
  public void carries(long transmission) {
    carried = transmission;
  }

  @Override
  public void writeFis(byte[] into) {
    if (isStatusNext()) {
      byte[] status = statuses.getFirst();
      System.arraycopy(status, 0, into, 0, status.length);
      inFlight = Sender.STATUSES;
    } else {
      dataPhase.writeFis(into);
      inFlight = Sender.DATA_PHASE;
    }
    FisCodec.trace(site, TraceEvent.Kind.TRANSMITTED, into, nextFisLength(), carried);
  }

  /** A status is sent again until it is accepted. */
  @Override
  public void fisTransmitted(boolean accepted) {
    Sender sender = inFlight;
    inFlight = Sender.NOBODY;
    if (sender == Sender.STATUSES && accepted) {
      statuses.removeFirst();
    } else if (sender == Sender.DATA_PHASE && accepted) {
      dataPhase.fisAccepted();
    } else if (sender == Sender.DATA_PHASE) {
      dataPhase.fisRefused();
    }
    beginTransferIfDue();
  }

  @Override
  public void errorReceived() {
    boolean isData =
        inFlight == Sender.DATA_PHASE && dataPhase.state() == DataPhase.State.SEND_DATA;
    device.fisFailed(new FisError(/* isToHost= */ true, isData, /* isDamaged= */ true));
  }

  private void beginTransferIfDue() {
    if (statuses.isEmpty()) {
      dataPhase.beginNext();
    }
  }

  // Receiving

  @Override
  public boolean fisReceived(byte[] fis, int length) {
    int type = Fis.TYPE.get(fis);
    if (!Fis.isWellFormed(fis, length)
        || (type != Fis.DATA && type != Fis.REGISTER_HOST_TO_DEVICE)) {
      return false;
    }
    FisCodec.trace(site, TraceEvent.Kind.RECEIVED, fis, length, carried);
    if (type == Fis.DATA) {
      dataPhase.dataFisReceived(fis, length - Fis.HEADER_BYTES);
    } else if (Fis.IS_COMMAND.get(fis)) {
      commandReceived(FisCodec.command(fis));
    } else {
      controlReceived((Fis.CONTROL.get(fis) & Fis.SOFT_RESET) != 0);
    }
    beginTransferIfDue();
    return true;
  }

  @Override
  public void fisDamaged() {
    dataPhase.fisDamaged();
  }

  @Override
  public void errorTransmitted(boolean damaged) {
    boolean isData = dataPhase.state() == DataPhase.State.AWAIT_DATA;
    device.fisFailed(new FisError(/* isToHost= */ false, isData, damaged));
  }

  private void controlReceived(boolean softReset) {
    if (softReset) {
      forgetEverything();
      take(Transition.SRST_SET);
    } else if (state() == State.SOFT_RESET) {
      take(Transition.SRST_CLEARED);
      if (device.completesSoftReset()) {
        sendSignature();
      }
    }
  }

  private void commandReceived(AtaCommand command) {
    switch (state()) {
      case IDLE, QUEUING -> admit(command);
      case AWAIT_LOG_READ -> {
        if (readsErrorLog(command)) {
          take(Transition.LOG_REQUESTED);
          sendDeviceBits(AtaResult.good(), /* completedTags= */ ~0, /* interrupt= */ false);
          begin(command);
        } else {
          sendRegisters(ABORTED, /* interrupt= */ true);
        }
      }
      case BUSY, SOFT_RESET -> {}
    }
  }

  private void admit(AtaCommand command) {
    if (command.isQueued() && queueDepth == 0) {
      sendRegisters(ABORTED, /* interrupt= */ true);
    } else if (breaksQueuing(command)) {
      stopQueuing(command, ABORTED);
      sendRegisters(ABORTED, /* interrupt= */ true);
    } else if (command.isQueued()) {
      if (state() == State.IDLE) {
        take(Transition.QUEUE_BEGUN);
      }
      activeTags |= 1 << command.tag();
      sendRegisters(AtaResult.good(), /* interrupt= */ false);
      begin(command);
    } else {
      take(Transition.COMMAND_BEGUN);
      begin(command);
    }
  }

  private boolean readsErrorLog(AtaCommand command) {
    return queueDepth > 0
        && command.code() == AtaCodes.READ_LOG_EXT
        && command.lba() == AtaCodes.NCQ_ERROR_LOG
        && command.count() == 1;
  }

  /** A tag that is too large or in use, or an ordinary command among queued ones. */
  private boolean breaksQueuing(AtaCommand command) {
    int tag = command.tag();
    return command.isQueued()
        ? tag >= queueDepth || (activeTags & 1 << tag) != 0
        : state() == State.QUEUING;
  }

  // Executing

  private void begin(AtaCommand command) {
    if (readsErrorLog(command)) {
      executed(
          command,
          AtaResult.good().withData(errorLog == null ? Fis.NCQ_ERROR_LOG.allocate() : errorLog));
      return;
    }
    int length = device.dataOutLength(command);
    if (length == 0) {
      execute(command);
    } else {
      dataPhase.receive(command, length);
    }
  }

  private void execute(AtaCommand command) {
    int generationAtStart = generation;
    device.execute(
        command,
        result -> {
          if (generation == generationAtStart) {
            executed(command, result);
            device.wake();
          }
        });
  }

  private void executed(AtaCommand command, AtaResult result) {
    byte[] data = result.data();
    if (data.length == 0 || !result.isGood()) {
      complete(command, result);
    } else {
      dataPhase.send(command, result, data);
      beginTransferIfDue();
    }
  }

  private void complete(AtaCommand command, AtaResult result) {
    if (!result.isGood()) {
      device.commandFailed(command, result);
    }
    if (!command.isQueued()) {
      take(Transition.COMMAND_ENDED);
      sendRegisters(result, /* interrupt= */ true);
    } else if (result.isGood()) {
      activeTags &= ~(1 << command.tag());
      if (activeTags == 0) {
        take(Transition.QUEUE_EMPTIED);
      }
      sendDeviceBits(result, 1 << command.tag(), /* interrupt= */ true);
    } else {
      stopQueuing(command, result);
      sendDeviceBits(result, 0, /* interrupt= */ true);
    }
  }

  private void stopQueuing(AtaCommand culprit, AtaResult result) {
    abortAll();
    errorLog = FisCodec.errorLog(culprit, result);
    take(state() == State.IDLE ? Transition.FIRST_TAG_REFUSED : Transition.QUEUE_STOPPED);
  }

  private void forgetEverything() {
    device.wasReset(state() == State.BUSY || state() == State.QUEUING);
    abortAll();
    statuses.clear();
    inFlight = Sender.NOBODY;
  }

  private void abortAll() {
    generation++;
    dataPhase.abort();
    inFlight = inFlight == Sender.DATA_PHASE ? Sender.NOBODY : inFlight;
    activeTags = 0;
    device.abortAll();
  }

  private void sendRegisters(AtaResult result, boolean interrupt) {
    byte[] fis = newStatus(Fis.REGISTER_DEVICE_TO_HOST, interrupt);
    FisCodec.setRegisters(fis, result);
  }

  private void sendDeviceBits(AtaResult result, int completedTags, boolean interrupt) {
    byte[] fis = newStatus(Fis.SET_DEVICE_BITS, interrupt);
    Fis.STATUS.set(fis, result.status() & ~Fis.BUSY_OR_DATA_REQUEST);
    Fis.ERROR.set(fis, result.error());
    Fis.S_ACTIVE.set(fis, completedTags);
  }

  private byte[] newStatus(int type, boolean interrupt) {
    byte[] fis = new byte[Fis.lengthOf(type)];
    Fis.begin(fis, type);
    Fis.INTERRUPT.set(fis, interrupt);
    statuses.addLast(fis);
    device.wake();
    return fis;
  }

  private final class TransferEnds implements DataPhase.Owner {
    @Override
    public void dataReceived(AtaCommand command) {
      execute(command);
    }

    @Override
    public void dataSent(AtaCommand command, AtaResult result) {
      if (AtaCodes.usesDma(command.code())) {
        complete(command, result);
      } else {
        take(Transition.COMMAND_ENDED); // The last PIO Setup FIS carried the status.
      }
    }

    @Override
    public void dataDamaged(AtaCommand command) {
      complete(command, DAMAGED);
    }
  }
}
