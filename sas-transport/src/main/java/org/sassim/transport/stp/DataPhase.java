package org.sassim.transport.stp;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.trace.Layer;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.Fis;

/**
 * The data transfers of a SATA device, by PIO, DMA or first-party DMA: one at a time, FIS by FIS.
 * SAS leaves these states to SATA, so their names and numbers are our own.
 */
final class DataPhase extends StateMachine<DataPhase.State, DataPhase.Transition> {
  enum State implements MachineState {
    IDLE("DT1:Idle"),
    SEND_DMA_SETUP("DT2:Send_DMA_Setup"),
    SEND_DMA_ACTIVATE("DT3:Send_DMA_Activate"),
    SEND_PIO_SETUP("DT4:Send_PIO_Setup"),
    SEND_DATA("DT5:Send_Data"),
    AWAIT_DATA("DT6:Await_Data");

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
    QUEUED_BEGUN(State.IDLE, State.SEND_DMA_SETUP),
    DMA_OUT_BEGUN(State.IDLE, State.SEND_DMA_ACTIVATE),
    DMA_IN_BEGUN(State.IDLE, State.SEND_DATA),
    PIO_BEGUN(State.IDLE, State.SEND_PIO_SETUP),
    QUEUED_OUT_SET_UP(State.SEND_DMA_SETUP, State.SEND_DMA_ACTIVATE),
    QUEUED_IN_SET_UP(State.SEND_DMA_SETUP, State.SEND_DATA),
    DMA_ACTIVATED(State.SEND_DMA_ACTIVATE, State.AWAIT_DATA),
    PIO_OUT_SET_UP(State.SEND_PIO_SETUP, State.AWAIT_DATA),
    PIO_IN_SET_UP(State.SEND_PIO_SETUP, State.SEND_DATA),
    MORE_DMA_OUT(State.AWAIT_DATA, State.SEND_DMA_ACTIVATE),
    MORE_PIO_OUT(State.AWAIT_DATA, State.SEND_PIO_SETUP),
    MORE_DMA_IN(State.SEND_DATA, State.SEND_DATA),
    MORE_PIO_IN(State.SEND_DATA, State.SEND_PIO_SETUP),
    ALL_RECEIVED(State.AWAIT_DATA, State.IDLE),
    ALL_SENT(State.SEND_DATA, State.IDLE),
    ABANDONED(null, State.IDLE);

    private final Edge<State> edge;

    Transition(@Nullable State from, State to) {
      edge = new Edge<>(from, to, "9.3.3");
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  /** Hears how each transfer ends, unless it was {@link #abort aborted}. */
  interface Owner {
    /** The command now has its write data. */
    void dataReceived(AtaCommand command);

    void dataSent(AtaCommand command, AtaResult result);

    /** A Data FIS was damaged or of the wrong size. Those are never sent again. */
    void dataDamaged(AtaCommand command);
  }

  // The STATUS of a PIO Setup FIS, and its E_STATUS while the command goes on.
  private static final int DATA_REQUEST = 0x58;
  private static final int BUSY = 0xD0;

  private static final int PIO_BLOCK_BYTES = 512;

  /** The data of one command. */
  private static final class Transfer {
    final AtaCommand command;
    final byte[] data;
    final boolean byDma;

    /** Null if the data goes to the device. */
    final @Nullable AtaResult result;

    int offset;

    Transfer(AtaCommand command, byte[] data, @Nullable AtaResult result) {
      this.command = command;
      this.data = data;
      this.result = result;
      byDma = AtaCodes.usesDma(command.code());
    }

    boolean isToHost() {
      return result != null;
    }

    int nextBlock() {
      return Math.min(data.length - offset, byDma ? Fis.MOST_DATA_BYTES : PIO_BLOCK_BYTES);
    }
  }

  private final Owner owner;

  /** The transfers in their order. Unless the machine is idle, the first is under way. */
  private final Deque<Transfer> transfers = new ArrayDeque<>(2);

  DataPhase(Site site, Owner owner) {
    super(site, Layer.TRANSPORT, State.IDLE, Transition.class);
    this.owner = owner;
  }

  /** Lines up the fetching of a command's write data. */
  void receive(AtaCommand command, int bytes) {
    transfers.addLast(new Transfer(command, new byte[bytes], null));
  }

  /** Lines up a command's read data, padded to whole dwords. */
  void send(AtaCommand command, AtaResult result, byte[] data) {
    int padded = (data.length + Integer.BYTES - 1) & -Integer.BYTES;
    transfers.addLast(
        new Transfer(command, padded == data.length ? data : Arrays.copyOf(data, padded), result));
  }

  /** Begins the next transfer, unless one is under way. */
  void beginNext() {
    Transfer next = transfers.peekFirst();
    if (next == null || state() != State.IDLE) {
      return;
    }
    if (next.command.isQueued()) {
      take(Transition.QUEUED_BEGUN);
    } else if (next.byDma) {
      take(next.isToHost() ? Transition.DMA_IN_BEGUN : Transition.DMA_OUT_BEGUN);
    } else {
      take(Transition.PIO_BEGUN);
    }
  }

  /** Drops every transfer. */
  void abort() {
    transfers.clear();
    if (state() != State.IDLE) {
      take(Transition.ABANDONED);
    }
  }

  /** Whether a transfer has the link to itself, so that no other FIS may come in between. */
  boolean ownsLink() {
    return state() != State.IDLE && state() != State.SEND_DMA_SETUP;
  }

  /** The length of the FIS that it would send now, or zero. */
  int nextFisLength() {
    return switch (state()) {
      case IDLE, AWAIT_DATA -> 0;
      case SEND_DMA_SETUP -> Fis.lengthOf(Fis.DMA_SETUP);
      case SEND_DMA_ACTIVATE -> Fis.lengthOf(Fis.DMA_ACTIVATE);
      case SEND_PIO_SETUP -> Fis.lengthOf(Fis.PIO_SETUP);
      case SEND_DATA -> Fis.HEADER_BYTES + transfers.getFirst().nextBlock();
    };
  }

  void writeFis(byte[] into) {
    Transfer transfer = transfers.getFirst();
    switch (state()) {
      case SEND_DMA_SETUP -> {
        Fis.begin(into, Fis.DMA_SETUP);
        Fis.TO_HOST.set(into, transfer.isToHost());
        Fis.DMA_BUFFER_IDENTIFIER.set(into, transfer.command.tag());
        Fis.DMA_TRANSFER_COUNT.set(into, transfer.data.length);
      }
      case SEND_DMA_ACTIVATE -> Fis.begin(into, Fis.DMA_ACTIVATE);
      case SEND_PIO_SETUP -> writePioSetup(into, transfer);
      case SEND_DATA -> {
        Fis.begin(into, Fis.DATA);
        System.arraycopy(
            transfer.data, transfer.offset, into, Fis.HEADER_BYTES, transfer.nextBlock());
      }
      case IDLE, AWAIT_DATA -> throw brokenInvariant("has no FIS to write");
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

  /** The FIS that it wrote got SATA_R_OK. */
  void fisAccepted() {
    Transfer transfer = transfers.getFirst();
    boolean toHost = transfer.isToHost();
    switch (state()) {
      case SEND_DMA_SETUP ->
          take(toHost ? Transition.QUEUED_IN_SET_UP : Transition.QUEUED_OUT_SET_UP);
      case SEND_DMA_ACTIVATE -> take(Transition.DMA_ACTIVATED);
      case SEND_PIO_SETUP -> take(toHost ? Transition.PIO_IN_SET_UP : Transition.PIO_OUT_SET_UP);
      case SEND_DATA -> blockSent(transfer);
      case IDLE, AWAIT_DATA -> throw brokenInvariant("has sent no FIS");
    }
  }

  /**
   * The FIS that it wrote did not get SATA_R_OK. Any FIS but a Data FIS is sent again until it is
   * accepted.
   */
  void fisRefused() {
    if (state() == State.SEND_DATA) {
      giveUp();
    }
  }

  void dataFisReceived(byte[] fis, int bytes) {
    if (state() != State.AWAIT_DATA) {
      return;
    }
    Transfer transfer = transfers.getFirst();
    if (bytes != transfer.nextBlock()) {
      giveUp();
      return;
    }
    System.arraycopy(fis, Fis.HEADER_BYTES, transfer.data, transfer.offset, bytes);
    transfer.offset += bytes;
    if (transfer.offset < transfer.data.length) {
      take(transfer.byDma ? Transition.MORE_DMA_OUT : Transition.MORE_PIO_OUT);
    } else {
      take(Transition.ALL_RECEIVED);
      owner.dataReceived(transfers.removeFirst().command.withDataOut(transfer.data));
    }
  }

  /** A frame arrived damaged, and can only have been the Data FIS if one is awaited. */
  void fisDamaged() {
    if (state() == State.AWAIT_DATA) {
      giveUp();
    }
  }

  private void blockSent(Transfer transfer) {
    transfer.offset += transfer.nextBlock();
    if (transfer.offset < transfer.data.length) {
      take(transfer.byDma ? Transition.MORE_DMA_IN : Transition.MORE_PIO_IN);
    } else {
      take(Transition.ALL_SENT);
      owner.dataSent(transfers.removeFirst().command, requireNonNull(transfer.result));
    }
  }

  private void giveUp() {
    take(Transition.ABANDONED);
    owner.dataDamaged(transfers.removeFirst().command);
  }
}
