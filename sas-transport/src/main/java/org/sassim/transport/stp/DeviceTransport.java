package org.sassim.transport.stp;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.stp.SataLink;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.Fis;

/**
 * The SATA transport layer and command protocols of a device: PIO, DMA and NCQ, with the NCQ error
 * log and soft reset. It fetches a command's data, has a server execute it, and returns the result.
 */
public final class DeviceTransport implements SataLink.Transport {
  /** The ATA device server, and the link layer below. */
  public interface Device {
    /** How many bytes the host has to send for a command. */
    int dataOutLength(AtaCommand command);

    /** May answer before it returns. */
    void execute(AtaCommand command, Consumer<AtaResult> done);

    /** Every command has been aborted. */
    void abortAll();

    /** There may be a FIS to send. */
    void wake();
  }

  /** What a disk has in its registers after a reset; ERROR 01h means that its self-test passed. */
  private static final AtaResult SIGNATURE = AtaResult.ofFis(Fis.diskSignature());

  private static final AtaResult ABORTED = AtaResult.failed(AtaResult.ABORTED);
  private static final AtaResult DAMAGED =
      AtaResult.failed(AtaResult.INTERFACE_CRC | AtaResult.ABORTED);
  private static final int DATA_REQUEST = 0x58;
  private static final int BUSY = 0xD0;
  private static final int PIO_BLOCK_BYTES = 512;

  private enum Step {
    DMA_SETUP,
    DMA_ACTIVATE,
    PIO_SETUP,
    SEND_DATA,
    AWAIT_DATA
  }

  /** The data of one command on its way. */
  private static final class Transfer {
    final AtaCommand command;
    final byte[] data;

    /** Null if the data goes to the device. */
    final @Nullable AtaResult result;

    Step step;
    boolean begun;
    int offset;

    Transfer(AtaCommand command, byte[] data, @Nullable AtaResult result) {
      this.command = command;
      this.data = data;
      this.result = result;
      this.step = command.isQueued() ? Step.DMA_SETUP : stepForNextBlock();
    }

    Step stepForNextBlock() {
      if (!AtaCodes.usesDma(command.code())) {
        return Step.PIO_SETUP;
      }
      return result == null ? Step.DMA_ACTIVATE : Step.SEND_DATA;
    }

    int nextBlock() {
      return Math.min(
          data.length - offset,
          AtaCodes.usesDma(command.code()) ? Fis.MOST_DATA_BYTES : PIO_BLOCK_BYTES);
    }
  }

  private final Site site;
  private final Device device;

  /** Register and Set Device Bits FISes, which go ahead of a transfer that has not begun. */
  private final Deque<byte[]> statuses = new ArrayDeque<>(2);

  private final Deque<Transfer> transfers = new ArrayDeque<>(2);
  private int queueDepth = Fis.TAGS;
  private int activeTags;
  private boolean busyWithCommand;
  private boolean inSoftReset;
  private byte[] errorLog = Fis.NCQ_ERROR_LOG.allocate();
  private boolean awaitsLogRead;

  /** Counts the times that all commands were aborted, so that late results can be told. */
  private int generation;

  /** The status or transfer whose FIS the link layer has, unless it was aborted since. */
  private @Nullable Object inFlight;

  public DeviceTransport(Site site, Device device) {
    this.site = site;
    this.device = device;
  }

  /** How many tags the device has; zero for no NCQ. */
  public void setQueueDepth(int depth) {
    queueDepth = depth;
  }

  /** Aborts everything, as a COMRESET or a loss of power does. */
  public void reset() {
    abortAll();
    statuses.clear();
    inFlight = null;
    inSoftReset = false;
    awaitsLogRead = false;
  }

  /** Sends the Register - Device to Host FIS that ends a reset. */
  public void sendSignature() {
    sendRegisters(SIGNATURE, /* interrupt= */ false);
  }

  /** Whether no command is outstanding. */
  public boolean isIdle() {
    return activeTags == 0 && !busyWithCommand && statuses.isEmpty();
  }

  @Override
  public int nextFisLength() {
    Transfer transfer = transferInTurn();
    if (transfer == null) {
      return statuses.isEmpty() ? 0 : statuses.getFirst().length;
    }
    return switch (transfer.step) {
      case DMA_SETUP -> Fis.lengthOf(Fis.DMA_SETUP);
      case DMA_ACTIVATE -> Fis.lengthOf(Fis.DMA_ACTIVATE);
      case PIO_SETUP -> Fis.lengthOf(Fis.PIO_SETUP);
      case SEND_DATA -> Fis.HEADER_BYTES + transfer.nextBlock();
      case AWAIT_DATA -> 0;
    };
  }

  /** Only a DMA Setup FIS can wait: the host may send no command during a transfer. */
  @Override
  public boolean canWaitForHost() {
    Transfer transfer = transferInTurn();
    return transfer != null && transfer.step == Step.DMA_SETUP;
  }

  private @Nullable Transfer transferInTurn() {
    Transfer first = transfers.peekFirst();
    return first != null && !first.begun && !statuses.isEmpty() ? null : first;
  }

  @Override
  public void writeFis(byte[] into) {
    Transfer transfer = transferInTurn();
    if (transfer == null) {
      byte[] status = statuses.getFirst();
      System.arraycopy(status, 0, into, 0, status.length);
      inFlight = status;
    } else {
      writeStep(into, transfer);
      inFlight = transfer;
    }
    FisCodec.trace(site, TraceEvent.Kind.TRANSMITTED, into, nextFisLength());
  }

  private static void writeStep(byte[] into, Transfer transfer) {
    switch (transfer.step) {
      case DMA_SETUP -> {
        Fis.begin(into, Fis.DMA_SETUP);
        Fis.TO_HOST.set(into, transfer.result != null);
        Fis.DMA_BUFFER_IDENTIFIER.set(into, transfer.command.tag());
        Fis.DMA_TRANSFER_COUNT.set(into, transfer.data.length);
      }
      case DMA_ACTIVATE -> Fis.begin(into, Fis.DMA_ACTIVATE);
      case PIO_SETUP -> writePioSetup(into, transfer);
      case SEND_DATA, AWAIT_DATA -> {
        Fis.begin(into, Fis.DATA);
        System.arraycopy(
            transfer.data, transfer.offset, into, Fis.HEADER_BYTES, transfer.nextBlock());
      }
    }
  }

  private static void writePioSetup(byte[] into, Transfer transfer) {
    AtaResult result = transfer.result;
    boolean last = transfer.offset + transfer.nextBlock() == transfer.data.length;
    Fis.begin(into, Fis.PIO_SETUP);
    FisCodec.setRegisters(into, result == null ? AtaResult.good() : result);
    Fis.STATUS.set(into, DATA_REQUEST);
    Fis.TO_HOST.set(into, result != null);
    Fis.INTERRUPT.set(into, result != null || transfer.offset > 0);
    Fis.ENDING_STATUS.set(into, result != null && last ? result.status() : BUSY);
    Fis.PIO_TRANSFER_COUNT.set(into, transfer.nextBlock());
  }

  /** Any FIS but a Data FIS is sent again until it is accepted. */
  @Override
  public void fisTransmitted(boolean accepted) {
    Object sent = inFlight;
    inFlight = null;
    if (sent instanceof Transfer transfer) {
      if (accepted) {
        advance(transfer);
      } else if (transfer.step == Step.SEND_DATA) {
        transfers.removeFirst();
        complete(transfer.command, DAMAGED);
      }
    } else if (sent != null && accepted) {
      statuses.removeFirst();
    }
  }

  private void advance(Transfer transfer) {
    transfer.begun = true;
    switch (transfer.step) {
      case DMA_SETUP -> transfer.step = transfer.stepForNextBlock();
      case DMA_ACTIVATE, PIO_SETUP ->
          transfer.step = transfer.result == null ? Step.AWAIT_DATA : Step.SEND_DATA;
      case SEND_DATA, AWAIT_DATA -> {
        transfer.offset += transfer.nextBlock();
        transfer.step = transfer.stepForNextBlock();
        if (transfer.offset == transfer.data.length) {
          endTransfer(transfers.removeFirst());
        }
      }
    }
  }

  private void endTransfer(Transfer transfer) {
    if (transfer.result == null) {
      execute(transfer.command.withDataOut(transfer.data));
    } else if (AtaCodes.usesDma(transfer.command.code())) {
      complete(transfer.command, transfer.result);
    } else {
      busyWithCommand = false; // The last PIO Setup FIS carried the status.
    }
  }

  @Override
  public boolean fisReceived(byte[] fis, int length) {
    int type = Fis.TYPE.get(fis);
    if (!Fis.isWellFormed(fis, length)
        || (type != Fis.DATA && type != Fis.REGISTER_HOST_TO_DEVICE)) {
      return false;
    }
    FisCodec.trace(site, TraceEvent.Kind.RECEIVED, fis, length);
    if (type == Fis.DATA) {
      dataReceived(fis, length - Fis.HEADER_BYTES);
    } else if (!Fis.IS_COMMAND.get(fis)) {
      controlReceived((Fis.CONTROL.get(fis) & Fis.SOFT_RESET) != 0);
    } else if (!inSoftReset && !busyWithCommand) { // A busy device does not look at a command.
      commandReceived(FisCodec.command(fis));
    }
    return true;
  }

  @Override
  public void fisDamaged() {
    Transfer transfer = transfers.peekFirst();
    if (transfer != null && transfer.step == Step.AWAIT_DATA) {
      complete(transfers.removeFirst().command, DAMAGED);
    }
  }

  private void dataReceived(byte[] fis, int bytes) {
    Transfer transfer = transfers.peekFirst();
    if (transfer == null || transfer.step != Step.AWAIT_DATA || bytes != transfer.nextBlock()) {
      fisDamaged();
      return;
    }
    System.arraycopy(fis, Fis.HEADER_BYTES, transfer.data, transfer.offset, bytes);
    advance(transfer);
  }

  private void controlReceived(boolean softReset) {
    if (softReset) {
      reset();
    } else if (inSoftReset) {
      sendSignature();
    }
    inSoftReset = softReset;
  }

  private void commandReceived(AtaCommand command) {
    boolean readsLog = readsErrorLog(command) && queueDepth > 0;
    if (awaitsLogRead ? !readsLog : command.isQueued() && queueDepth == 0) {
      sendRegisters(ABORTED, /* interrupt= */ true);
    } else if (breaksQueuing(command)) {
      stopQueuing(command, ABORTED);
      sendRegisters(ABORTED, /* interrupt= */ true);
    } else if (command.isQueued()) {
      activeTags |= 1 << command.tag();
      sendRegisters(AtaResult.good(), /* interrupt= */ false);
      begin(command);
    } else {
      busyWithCommand = true;
      if (readsLog) {
        readErrorLog(command);
      } else {
        begin(command);
      }
    }
  }

  private static boolean readsErrorLog(AtaCommand command) {
    return command.code() == AtaCodes.READ_LOG_EXT
        && command.lba() == AtaCodes.NCQ_ERROR_LOG
        && command.count() == 1;
  }

  /** A tag that is too large or in use, or an ordinary command among queued ones. */
  private boolean breaksQueuing(AtaCommand command) {
    int tag = command.tag();
    return command.isQueued() ? tag >= queueDepth || (activeTags & 1 << tag) != 0 : activeTags != 0;
  }

  private void readErrorLog(AtaCommand command) {
    if (awaitsLogRead) {
      awaitsLogRead = false;
      sendDeviceBits(AtaResult.good(), ~0, /* interrupt= */ false);
    }
    executed(command, AtaResult.good().withData(errorLog));
  }

  private void begin(AtaCommand command) {
    int length = device.dataOutLength(command);
    if (length == 0) {
      execute(command);
    } else {
      transfers.addLast(new Transfer(command, new byte[length], null));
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
      int padded = (data.length + Integer.BYTES - 1) & -Integer.BYTES;
      transfers.addLast(
          new Transfer(
              command, padded == data.length ? data : Arrays.copyOf(data, padded), result));
    }
  }

  private void complete(AtaCommand command, AtaResult result) {
    if (!command.isQueued()) {
      busyWithCommand = false;
      sendRegisters(result, /* interrupt= */ true);
    } else if (result.isGood()) {
      activeTags &= ~(1 << command.tag());
      sendDeviceBits(result, 1 << command.tag(), /* interrupt= */ true);
    } else {
      stopQueuing(command, result);
      sendDeviceBits(result, 0, /* interrupt= */ true);
    }
  }

  /** After an NCQ error the device does nothing more until the host has read the log. */
  private void stopQueuing(AtaCommand culprit, AtaResult result) {
    abortAll();
    errorLog = FisCodec.errorLog(culprit, result);
    awaitsLogRead = true;
  }

  private void abortAll() {
    generation++;
    transfers.clear();
    inFlight = inFlight instanceof Transfer ? null : inFlight;
    activeTags = 0;
    busyWithCommand = false;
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
}
