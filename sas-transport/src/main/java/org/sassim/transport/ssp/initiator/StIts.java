package org.sassim.transport.ssp.initiator;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.model.Failure;
import org.sassim.phy.trace.Layer;
import org.sassim.port.FrameRequest;
import org.sassim.port.PortFailures;
import org.sassim.port.PortLayer;
import org.sassim.port.Role;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.hardware.Route;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.ssp.CommandUnit;
import org.sassim.transport.ssp.FrameOutlet;
import org.sassim.transport.ssp.FrameText;
import org.sassim.transport.ssp.FrameType;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.SspPeer;
import org.sassim.transport.ssp.TaskUnit;
import org.sassim.transport.ssp.XferRdyUnit;

/**
 * ST_ITS, the initiator transport server (9.2.6.2.3), for one command or task management function.
 *
 * <p>The Prepare states take no time, and the port layer cancels at once, so the Cancel and Return
 * To Start arguments of the standard never arise. A bidirectional command stays in ST_ITS2, where
 * XFER_RDY frames are served, and takes its read data there.
 */
final class StIts extends StateMachine<StIts.State, StIts.Transition>
    implements FrameRequest.Sender, SspPeer.Tagged {
  enum State implements MachineState {
    INITIATOR_START("ST_ITS1:Initiator_Start"),
    INITIATOR_SEND_FRAME("ST_ITS2:Initiator_Send_Frame"),
    PREPARE_COMMAND("ST_ITS3:Prepare_Command"),
    PREPARE_TASK("ST_ITS4:Prepare_Task"),
    PREPARE_DATA_OUT("ST_ITS5:Prepare_Data_Out"),
    RECEIVE_DATA_IN("ST_ITS6:Receive_Data_In");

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
    HARD_RESET(null, State.INITIATOR_START, "9.2.6.2.3.1"),
    START_TO_COMMAND(State.INITIATOR_START, State.PREPARE_COMMAND, "9.2.6.2.3.2.2"),
    START_TO_TASK(State.INITIATOR_START, State.PREPARE_TASK, "9.2.6.2.3.2.3"),
    SEND_TO_START(State.INITIATOR_SEND_FRAME, State.INITIATOR_START, "9.2.6.2.3.3.1"),
    SEND_TO_DATA_OUT(State.INITIATOR_SEND_FRAME, State.PREPARE_DATA_OUT, "9.2.6.2.3.3.2"),
    SEND_TO_DATA_IN(State.INITIATOR_SEND_FRAME, State.RECEIVE_DATA_IN, "9.2.6.2.3.3.3"),
    COMMAND_TO_SEND(State.PREPARE_COMMAND, State.INITIATOR_SEND_FRAME, "9.2.6.2.3.4.2"),
    TASK_TO_SEND(State.PREPARE_TASK, State.INITIATOR_SEND_FRAME, "9.2.6.2.3.5.2"),
    DATA_OUT_TO_SEND(State.PREPARE_DATA_OUT, State.INITIATOR_SEND_FRAME, "9.2.6.2.3.6.2"),
    DATA_IN_TO_START(State.RECEIVE_DATA_IN, State.INITIATOR_START, "9.2.6.2.3.7.2"),
    DATA_IN_TO_SEND(State.RECEIVE_DATA_IN, State.INITIATOR_SEND_FRAME, "9.2.6.2.3.7.3");

    private final Edge<State> edge;

    Transition(@Nullable State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private static final int UNIT = SspHeader.LENGTH;

  private final SspPeer<StIts> peer;
  private final int tag;
  private final FrameOutlet outlet;
  private @Nullable SspRequest<ScsiResult> commandClient;
  private @Nullable SspRequest<TaskResponse> taskClient;
  private DataIn dataIn = new DataIn(0, false);
  private DataOut dataOut = new DataOut(ByteBuffer.allocate(0), 0);
  private int retries;
  private boolean burstNeedsRetry;
  private boolean transmitted;
  private boolean answered;
  private boolean holdsWriteData;
  private @Nullable Runnable heldFrame;

  StIts(Site site, PortLayer port, SspPeer<StIts> peer, Route route, int tag) {
    super(site, Layer.TRANSPORT, State.INITIATOR_START, Transition.class);
    this.peer = peer;
    this.tag = tag;
    this.outlet = new FrameOutlet(site, port, Role.INITIATOR, route, this);
  }

  @Override
  public int tag() {
    return tag;
  }

  boolean wasTransmitted() {
    return transmitted;
  }

  boolean wasAnswered() {
    return answered;
  }

  Optional<Primitive> openReject() {
    return outlet.openReject();
  }

  private SspRequest<?> client() {
    return commandClient != null ? commandClient : requireNonNull(taskClient);
  }

  // ST_ITS1:Initiator_Start

  void sendCommand(ScsiRequest command, SspRequest<ScsiResult> client) {
    TlrControl tlrControl = command.tlrControl().orElse(TlrControl.MODE_PAGE);
    commandClient = client;
    // Unless retries are forbidden, the port cannot know that the target does not use them.
    dataIn = new DataIn(command.dataInLength(), tlrControl != TlrControl.DISABLE);
    dataOut = new DataOut(command.dataOut(), command.firstBurst());
    take(Transition.START_TO_COMMAND);
    prepareCommand(command);
  }

  void sendTask(TaskRequest request, SspRequest<TaskResponse> client) {
    taskClient = client;
    take(Transition.START_TO_TASK);
    prepareTask(request, client.isRepeat());
  }

  // ST_ITS2:Initiator_Send_Frame

  @Override
  public void transmissionStatus(TransmissionStatus status) {
    outlet.book(status);
    switch (status) {
      case FRAME_TRANSMITTED -> frameTransmitted();
      case ACK_RECEIVED -> ackReceived();
      case NAK_RECEIVED, ACK_NAK_TIMEOUT, CONNECTION_LOST_WITHOUT_ACK_NAK -> linkError(status);
    }
  }

  @Override
  public void transmissionFailed(Failure failure) {
    outlet.bookFailure();
    if (PortFailures.isNexusLoss(failure)) {
      peer.servers().forEach(server -> server.fail(failure));
    } else if (failure.kind() != Failure.Kind.NO_LINK || !outlet.waitForALink()) {
      fail(failure);
    }
  }

  private void frameTransmitted() {
    transmitted = true;
    if (outlet.type() == FrameType.DATA) {
      dataOut.frameTransmitted();
      if (!burstNeedsRetry && dataOut.hasMoreInBurst()) {
        sendDataOut(false);
      }
    } else if (dataIn.isExpected() && !dataOut.isExpected()) {
      take(Transition.SEND_TO_DATA_IN);
    }
  }

  private void ackReceived() {
    if (outlet.type() == FrameType.DATA) {
      retryBurstOnceIdle();
    } else if (dataOut.hasMoreInBurst()) {
      beginBurst();
    }
  }

  private void linkError(TransmissionStatus status) {
    boolean nak = status == TransmissionStatus.NAK_RECEIVED;
    if (outlet.type() == FrameType.DATA) {
      writeDataFailed(nak);
    } else if (nak) {
      requestFrameHadNak();
    } else {
      requestFrameUnacknowledged(status);
    }
  }

  private void requestFrameHadNak() {
    if (state() == State.RECEIVE_DATA_IN) {
      take(Transition.DATA_IN_TO_SEND);
    }
    if (retries++ == FrameOutlet.RETRIES) {
      fail(
          Failure.of(
              Failure.Kind.NAK, "NAK received for every try of the " + outlet.type() + " frame"));
      return;
    }
    SspHeader.RETRANSMIT.set(outlet.frame(), outlet.type() == FrameType.TASK);
    outlet.transmit();
  }

  /** The frame may have arrived, so the tag stays in use and answers stay valid (9.2.4.2). */
  private void requestFrameUnacknowledged(TransmissionStatus status) {
    if (!dataIn.isExpected() && !dataOut.isExpected()) {
      take(Transition.SEND_TO_START);
    }
    String reason = status + " for the " + outlet.type() + " frame";
    client().unacknowledged(Failure.of(Failure.Kind.UNACKNOWLEDGED, reason));
  }

  private void writeDataFailed(boolean nak) {
    if (dataOut.retriesEnabled() && retries < FrameOutlet.RETRIES) {
      burstNeedsRetry = true;
      retryBurstOnceIdle();
    } else {
      fail(nak ? DeliveryResults.DATA_OUT_NAK_RECEIVED : DeliveryResults.DATA_OUT_ACK_NAK_TIMEOUT);
    }
  }

  private void retryBurstOnceIdle() {
    if (burstNeedsRetry && outlet.isIdle()) {
      burstNeedsRetry = false;
      retries++;
      sendDataOut(true);
    }
  }

  void xferRdyArrived(byte[] frame, int size) {
    answered = true;
    Failure wrong;
    if (size != XferRdyUnit.LAYOUT.length()) {
      wrong = DeliveryResults.XFER_RDY_WRONG_SIZE;
    } else {
      wrong =
          dataOut.isExpected() ? dataOut.beginBurst(frame) : DeliveryResults.XFER_RDY_NOT_EXPECTED;
    }
    if (wrong != null) {
      fail(wrong);
      return;
    }
    // The XFER_RDY stands for every ACK that is still due, and replaces the burst before it.
    outlet.cancel();
    beginBurst();
  }

  private void beginBurst() {
    retries = 0;
    burstNeedsRetry = false;
    outlet.begin(FrameType.DATA, peer, tag, 0);
    SspHeader.TRANSFER_TAG.set(outlet.frame(), dataOut.transferTag());
    sendDataOut(false);
  }

  // ST_ITS3:Prepare_Command

  private void prepareCommand(ScsiRequest command) {
    byte[] cdb = command.cdb();
    outlet.begin(FrameType.COMMAND, peer, tag, CommandUnit.lengthForCdb(cdb.length));
    CommandUnit.write(outlet.frame(), command, cdb);
    CommandUnit.ENABLE_FIRST_BURST.set(outlet.frame(), UNIT, dataOut.hasMoreInBurst());
    outlet.setFence(command.attribute() != TaskAttribute.SIMPLE); // 10.2.1.2
    take(Transition.COMMAND_TO_SEND);
    outlet.transmit();
  }

  // ST_ITS4:Prepare_Task

  private void prepareTask(TaskRequest request, boolean retransmit) {
    outlet.begin(FrameType.TASK, peer, tag, TaskUnit.LAYOUT.length());
    byte[] frame = outlet.frame();
    SspHeader.RETRANSMIT.set(frame, retransmit);
    TaskUnit.write(frame, request.function(), request.lun(), request.tagToManage());
    outlet.setFence(true); // 10.2.1.12
    take(Transition.TASK_TO_SEND);
    outlet.transmit();
  }

  // ST_ITS5:Prepare_Data_Out

  void holdWriteData(boolean hold) {
    holdsWriteData = hold;
    Runnable held = heldFrame;
    if (!hold && held != null) {
      heldFrame = null;
      held.run();
    }
  }

  private void sendDataOut(boolean retry) {
    if (holdsWriteData) {
      heldFrame = () -> sendDataOut(retry);
      return;
    }
    take(Transition.SEND_TO_DATA_OUT);
    dataOut.fill(outlet, retry);
    take(Transition.DATA_OUT_TO_SEND);
    outlet.transmit();
  }

  // ST_ITS6:Receive_Data_In

  void dataInArrived(byte[] frame, int size) {
    answered = true;
    Failure wrong =
        dataIn.isExpected() ? dataIn.accept(frame, size) : DeliveryResults.DATA_NOT_EXPECTED;
    if (wrong != null) {
      fail(wrong);
    }
  }

  // The ways back to ST_ITS1:Initiator_Start

  void statusArrived(ScsiStatus status, int qualifier, Sense sense) {
    if (commandClient == null) {
      fail(DeliveryResults.MALFORMED_RESPONSE);
    } else if (status == ScsiStatus.GOOD && dataIn.hasGap()) {
      fail(DeliveryResults.DATA_OFFSET_ERROR);
    } else {
      cancel();
      ScsiResult result =
          new ScsiResult(status, qualifier, sense, dataIn.received(), dataOut.transmitted());
      commandClient.traceEnd(result.isGood(), result);
      commandClient.succeed(result);
    }
  }

  void responseCodeArrived(ResponseCode code, int additionalInformation) {
    if (code == ResponseCode.INVALID_FRAME) {
      fail(DeliveryResults.INVALID_FRAME);
    } else if (code == ResponseCode.OVERLAPPED_TAG_ATTEMPTED) {
      fail(DeliveryResults.OVERLAPPED_TAG_ATTEMPTED);
    } else if (taskClient == null) {
      fail(DeliveryResults.MALFORMED_RESPONSE);
    } else {
      cancel();
      TaskResponse response = new TaskResponse(code, additionalInformation);
      taskClient.traceEnd(FrameText.isSuccess(code), response);
      taskClient.succeed(response);
    }
  }

  void fail(Failure failure) {
    cancel();
    client().fail(failure);
  }

  void hardReset() {
    take(Transition.HARD_RESET);
    fail(PortFailures.HARD_RESET_RECEIVED);
  }

  /** Also the Return To Start message. */
  void cancel() {
    heldFrame = null;
    outlet.cancel();
    if (state() == State.RECEIVE_DATA_IN) {
      take(Transition.DATA_IN_TO_START);
    } else if (state() == State.INITIATOR_SEND_FRAME) {
      take(Transition.SEND_TO_START);
    }
    peer.remove(this);
  }
}
