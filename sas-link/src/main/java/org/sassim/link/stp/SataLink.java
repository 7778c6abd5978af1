package org.sassim.link.stp;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.Occupancy;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;

/**
 * The SATA link layer state machine (7.17.8): it sends and receives one FIS at a time. It outlives
 * connections, and works on whichever channel it is given. SATA's states for SATA_HOLD are those of
 * the channel.
 *
 * <p>A FIS is asked for only when SATA_R_RDY has come, so a collision or a connection that closes
 * under SATA_X_RDY leaves nothing to take back.
 */
public final class SataLink extends StateMachine<SataLink.State, SataLink.Transition>
    implements DwordSink {
  /** The states, under the names that SATA gives them. */
  public enum State implements MachineState {
    NO_COMM("L_NoComm"),
    IDLE("L_IDLE"),
    SEND_CHECK_READY("L_SendChkRdy"),
    SEND_DATA("L_SendData"),
    RECEIVE_CHECK_READY("L_RcvChkRdy"),
    RECEIVE_DATA("L_RcvData"),
    RECEIVE_EOF("L_RcvEOF"),
    GOOD_END("L_GoodEnd"),
    BAD_END("L_BadEnd"),
    PM_REQUEST("L_TPMPartial"),
    PM_DENY("L_PMDeny");

    private final String label;

    State(String label) {
      this.label = label;
    }

    @Override
    public String label() {
      return label;
    }
  }

  /** The transitions. SAS gives none of them a subclause. */
  public enum Transition implements MachineTransition<State> {
    CONNECTED(State.NO_COMM, State.IDLE),
    DISCONNECTED(null, State.NO_COMM),
    FIS_WAITING(State.IDLE, State.SEND_CHECK_READY),
    R_RDY_RECEIVED(State.SEND_CHECK_READY, State.SEND_DATA),
    X_RDY_RECEIVED(null, State.RECEIVE_CHECK_READY),
    SOF_RECEIVED(State.RECEIVE_CHECK_READY, State.RECEIVE_DATA),
    EOF_RECEIVED(State.RECEIVE_DATA, State.RECEIVE_EOF),
    FIS_ACCEPTED(State.RECEIVE_EOF, State.GOOD_END),
    FIS_REFUSED(null, State.BAD_END),
    PM_REQUESTED(State.IDLE, State.PM_REQUEST),
    PMREQ_RECEIVED(State.IDLE, State.PM_DENY),
    SYNCHRONIZE(null, State.IDLE);

    private final Edge<State> edge;

    Transition(@Nullable State from, State to) {
      edge = new Edge<>(from, to, "7.17.8");
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  /** When both ends send SATA_X_RDY, the host gives way. */
  public enum End {
    HOST,
    DEVICE
  }

  /** The SATA transport layer. It may call {@link #wake} from any of these. */
  public interface Transport {
    /** The length of the FIS that it would send now, or zero. */
    int nextFisLength();

    /** Names the {@link Run#transmission} of the FIS that is written or received next. */
    default void carries(long transmission) {}

    /** Writes that FIS from index 0 of a dirty array. {@link #fisTransmitted} follows. */
    void writeFis(byte[] into);

    /** SATA_R_OK came; or SATA_R_ERR, SATA_SYNC or the end of the channel. */
    void fisTransmitted(boolean accepted);

    /** A FIS with a good CRC, valid only during the call. Returns false for SATA_R_ERR. */
    boolean fisReceived(byte[] fis, int length);

    /** A frame was answered with SATA_R_ERR because it was damaged, or it was given up. */
    default void fisDamaged() {}

    /** The FIS that it wrote got SATA_R_ERR. {@link #fisTransmitted} follows. */
    default void errorReceived() {}

    /** A frame gets SATA_R_ERR: because it was damaged on its way, or else for its form. */
    default void errorTransmitted(boolean damaged) {}

    /** In a device: whether the host may send a command before the FIS that is next. */
    default boolean canWaitForHost() {
      return false;
    }

    /** SATA_SYNC goes both ways, and there is nothing to send. */
    default void linkIdle() {}
  }

  /**
   * A fault can take both copies of a primitive, and the link would then stand still. So a sequence
   * that gets no answer is begun again, which 7.17.3 allows, a few times and ever later.
   */
  private static final long FIRST_REPETITION = 100 * Ticks.MICROSECOND;

  private static final int REPETITIONS = 4;

  /**
   * How long a device stays silent for a host that lost a collision. A device wins them all, so one
   * with data to send would otherwise get no new command until its queue is empty.
   */
  private static final long HOSTS_TURN = 2 * Ticks.MICROSECOND;

  private final End end;
  private final Transport transport;
  private final FrameBuffer.Pool buffers = new FrameBuffer.Pool();
  private final Run frame = new Run();
  private final FisAssembler assembler;
  private final Timer repetition = timer("an answer from the other end", this::repeat);
  private final Timer drained = timer("its device to take a FIS", this::answerFis);
  private final Timer turn = timer("its turn to transmit", this::proceed);
  private final Timer hostsTurn = timer("the host to send a command", this::proceed);
  private @Nullable SataChannel channel;

  /** Whether the other end is known to have finished the last exchange. */
  private boolean peerReady;

  /** Whether the host has given way since it last sent a FIS. */
  private boolean hostWaits;

  private int repetitions;
  private long arriving;

  public SataLink(Site site, End end, Transport transport) {
    super(site, Layer.LINK, State.NO_COMM, Transition.class);
    this.end = end;
    this.transport = transport;
    this.assembler = new FisAssembler(site);
  }

  /** Makes this a slow receiver, which needs so many ticks for each dword. */
  public void setDrainPeriod(int ticks) {
    assembler.setDrainPeriod(ticks);
  }

  /** Takes over a channel that has been started. */
  public void connect(SataChannel newChannel) {
    channel = newChannel;
    newChannel.attach(this);
    peerReady = newChannel.received() == Primitive.SATA_SYNC;
    take(Transition.CONNECTED);
    if (newChannel.received() == Primitive.SATA_X_RDY) {
      primitive(Primitive.SATA_X_RDY);
    }
  }

  /** Gives up the channel, and returns whether that left the fate of a FIS in doubt. */
  public boolean disconnect() {
    State last = state();
    if (last == State.NO_COMM) {
      return false;
    }
    channel().setUse(Occupancy.Use.IDLE, site.now());
    channel = null;
    take(Transition.DISCONNECTED);
    reportUnfinished(last);
    return last == State.SEND_DATA
        || last == State.RECEIVE_DATA
        || last == State.RECEIVE_EOF
        || last == State.GOOD_END
        || last == State.BAD_END;
  }

  /** The transport layer may have a FIS now. */
  public void wake() {
    if (state() == State.IDLE) {
      turn.trigger();
    }
  }

  /** Whether a connection may be closed now (7.17.6). */
  public boolean isIdle() {
    return state() == State.IDLE && peerReady;
  }

  /** Asks for the Partial state if the link is idle. Nothing in a SAS domain grants it (7.10). */
  public void requestPartial() {
    if (isIdle()) {
      take(Transition.PM_REQUESTED);
    }
  }

  @Override
  public void primitive(Primitive primitive) {
    peerReady = primitive == Primitive.SATA_SYNC || primitive == Primitive.SATA_X_RDY;
    noteUse();
    switch (state()) {
      case IDLE -> receivedInIdle(primitive);
      case SEND_CHECK_READY -> receivedInSendCheckReady(primitive);
      case SEND_DATA -> receivedInSendData(primitive);
      case RECEIVE_CHECK_READY, RECEIVE_DATA -> receivedBeforeEof(primitive);
      case RECEIVE_EOF, GOOD_END, BAD_END, PM_DENY -> {
        if (peerReady) {
          synchronize(primitive);
        }
      }
      case PM_REQUEST -> {
        if (primitive != Primitive.SATA_SYNC) {
          synchronize(primitive);
        }
      }
      case NO_COMM -> {}
    }
  }

  private void receivedInIdle(Primitive primitive) {
    switch (primitive) {
      case SATA_X_RDY -> take(Transition.X_RDY_RECEIVED);
      case SATA_PMREQ_P, SATA_PMREQ_S -> take(Transition.PMREQ_RECEIVED);
      case SATA_SYNC -> proceed();
      default -> take(Transition.SYNCHRONIZE);
    }
  }

  private void receivedInSendCheckReady(Primitive primitive) {
    if (primitive == Primitive.SATA_R_RDY) {
      take(transport.nextFisLength() > 0 ? Transition.R_RDY_RECEIVED : Transition.SYNCHRONIZE);
    } else if (primitive == Primitive.SATA_X_RDY && end == End.HOST) {
      take(Transition.X_RDY_RECEIVED);
    } else if (primitive == Primitive.SATA_X_RDY) {
      hostWaits = true;
    }
  }

  private void receivedInSendData(Primitive primitive) {
    if (primitive == Primitive.SATA_R_OK) {
      take(Transition.SYNCHRONIZE);
      transport.fisTransmitted(true);
    } else if (primitive == Primitive.SATA_R_ERR || peerReady) {
      if (primitive == Primitive.SATA_R_ERR) {
        transport.errorReceived();
      }
      channel().abandonFrame();
      synchronize(primitive);
    }
  }

  private void receivedBeforeEof(Primitive primitive) {
    if (primitive == Primitive.SATA_WTRM) {
      take(Transition.FIS_REFUSED);
      transport.errorTransmitted(/* damaged= */ true);
      transport.fisDamaged();
    } else if (primitive == Primitive.SATA_SYNC
        || (primitive == Primitive.SATA_X_RDY && state() == State.RECEIVE_DATA)) {
      synchronize(primitive);
    }
  }

  /** Returns to idle. SATA_X_RDY implies a SATA_SYNC before it that was lost. */
  private void synchronize(Primitive cause) {
    State last = state();
    take(Transition.SYNCHRONIZE);
    reportUnfinished(last);
    if (cause == Primitive.SATA_X_RDY) {
      take(Transition.X_RDY_RECEIVED);
    }
  }

  private void reportUnfinished(State last) {
    if (last == State.SEND_DATA) {
      transport.fisTransmitted(false);
    } else if (last == State.RECEIVE_DATA || last == State.RECEIVE_EOF) {
      transport.fisDamaged();
    }
  }

  @Override
  public void stretchBegan(Run stretch) {
    if (state() == State.RECEIVE_CHECK_READY && stretch.firstDword() == 0) {
      arriving = stretch.transmission();
      take(Transition.SOF_RECEIVED);
    }
    if (state() == State.RECEIVE_DATA) {
      assembler.expect(stretch);
    }
  }

  @Override
  public void stretchEnded(Run stretch, int dwords) {
    if (state() == State.RECEIVE_DATA && assembler.add(stretch, dwords)) {
      take(Transition.EOF_RECEIVED);
    }
  }

  @Override
  public void error() {
    if (state() == State.RECEIVE_DATA) {
      assembler.damage();
    }
  }

  @Override
  public int backlog() {
    return assembler.backlog();
  }

  @Override
  public int drainPeriod() {
    return assembler.drainPeriod();
  }

  @Override
  protected void enter(State entered) {
    drained.stop();
    turn.stop();
    hostsTurn.stop();
    repetitions = 0;
    if (entered == State.NO_COMM) {
      repetition.stop();
      return;
    }
    repetition.start(FIRST_REPETITION);
    noteUse();
    switch (entered) {
      case SEND_DATA -> transmitFis();
      case RECEIVE_EOF -> drained.startAt(Math.max(site.now(), assembler.drainedAt()));
      default -> channel().transmit(sequenceOf(entered));
    }
    if (entered == State.RECEIVE_DATA) {
      hostWaits = false;
      assembler.begin();
    } else if (entered == State.IDLE && peerReady) {
      turn.trigger();
    }
  }

  private static Primitive sequenceOf(State state) {
    return switch (state) {
      case NO_COMM, IDLE -> Primitive.SATA_SYNC;
      case SEND_CHECK_READY -> Primitive.SATA_X_RDY;
      case SEND_DATA -> Primitive.SATA_WTRM;
      case RECEIVE_CHECK_READY -> Primitive.SATA_R_RDY;
      case RECEIVE_DATA, RECEIVE_EOF -> Primitive.SATA_R_IP;
      case GOOD_END -> Primitive.SATA_R_OK;
      case BAD_END -> Primitive.SATA_R_ERR;
      case PM_REQUEST -> Primitive.SATA_PMREQ_P;
      case PM_DENY -> Primitive.SATA_PMNAK;
    };
  }

  private void proceed() {
    if (!peerReady) {
      return;
    }
    if (hostWaits && transport.canWaitForHost()) {
      hostWaits = false;
      hostsTurn.start(HOSTS_TURN);
    }
    if (hostsTurn.isRunning()) {
      return;
    }
    if (transport.nextFisLength() > 0) {
      take(Transition.FIS_WAITING);
    } else {
      repetition.stop();
      transport.linkIdle();
    }
  }

  private void transmitFis() {
    int dwords = transport.nextFisLength() / Integer.BYTES;
    FrameBuffer buffer = buffers.take(Primitive.SATA_SOF, dwords + 1, Primitive.SATA_EOF);
    frame.setTransmission(site.simulation().newTransmission());
    transport.carries(frame.transmission());
    transport.writeFis(buffer.bytes());
    SataCrc.append(buffer.bytes(), dwords);
    frame.setStretch(buffer, 0, buffer.wireDwords());
    channel().transmit(frame);
    buffer.release();
    channel().transmit(Primitive.SATA_WTRM);
  }

  private void answerFis() {
    boolean intact = assembler.isIntact();
    transport.carries(arriving);
    boolean accepted = intact && transport.fisReceived(assembler.bytes(), assembler.length());
    take(accepted ? Transition.FIS_ACCEPTED : Transition.FIS_REFUSED);
    if (!accepted) {
      transport.errorTransmitted(!intact);
    }
    if (!intact) {
      transport.fisDamaged();
    }
  }

  private void repeat() {
    if (state() == State.IDLE) {
      peerReady = true; // Its SATA_SYNC must have been lost.
      proceed();
      return;
    }
    if (state() != State.SEND_DATA || channel().hasTransmitted(Primitive.SATA_WTRM)) {
      channel().transmit(sequenceOf(state()));
    }
    if (++repetitions < REPETITIONS) {
      repetition.start(FIRST_REPETITION << (2 * repetitions));
    }
  }

  private SataChannel channel() {
    return requireNonNull(channel);
  }

  /** A host's phy may carry STP connections, which its SL counts, so only a device counts here. */
  private void noteUse() {
    if (end == End.DEVICE && channel != null) {
      channel.setUse(
          switch (state()) {
            case IDLE -> peerReady ? Occupancy.Use.IDLE : Occupancy.Use.CONNECTED;
            case SEND_CHECK_READY -> Occupancy.Use.HELD;
            case NO_COMM, PM_REQUEST, PM_DENY -> Occupancy.Use.IDLE;
            default -> Occupancy.Use.CONNECTED;
          },
          site.now());
    }
  }
}
