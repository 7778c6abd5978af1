package org.sassim.transport.ssp.target;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;
import org.sassim.phy.trace.Layer;
import org.sassim.port.FrameRequest;
import org.sassim.port.PortFailures;
import org.sassim.port.PortLayer;
import org.sassim.port.Role;
import org.sassim.port.TransmissionStatus;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.ssp.FrameOutlet;
import org.sassim.transport.ssp.FrameType;
import org.sassim.transport.ssp.ResponseUnit;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.SspPeer;
import org.sassim.transport.ssp.XferRdyUnit;

/**
 * ST_TTS, the target transport server (9.2.6.3.3), for one command or task management function.
 *
 * <p>The Prepare states take no time, and the port layer cancels at once, so the Cancel argument of
 * the standard never arises.
 */
final class StTts extends StateMachine<StTts.State, StTts.Transition>
    implements FrameRequest.Sender, SspPeer.Tagged {
  enum State implements MachineState {
    TARGET_START("ST_TTS1:Target_Start"),
    TARGET_SEND_FRAME("ST_TTS2:Target_Send_Frame"),
    PREPARE_DATA_IN("ST_TTS3:Prepare_Data_In"),
    PREPARE_XFER_RDY("ST_TTS4:Prepare_Xfer_Rdy"),
    RECEIVE_DATA_OUT("ST_TTS5:Receive_Data_Out"),
    PREPARE_RESPONSE("ST_TTS6:Prepare_Response");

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
    HARD_RESET(null, State.TARGET_START, "9.2.6.3.3.1"),
    START_TO_DATA_IN(State.TARGET_START, State.PREPARE_DATA_IN, "9.2.6.3.3.2.2"),
    START_TO_XFER_RDY(State.TARGET_START, State.PREPARE_XFER_RDY, "9.2.6.3.3.2.3"),
    START_TO_DATA_OUT(State.TARGET_START, State.RECEIVE_DATA_OUT, "9.2.6.3.3.2.4"),
    START_TO_RESPONSE(State.TARGET_START, State.PREPARE_RESPONSE, "9.2.6.3.3.2.5"),
    SEND_TO_START(State.TARGET_SEND_FRAME, State.TARGET_START, "9.2.6.3.3.3.2"),
    SEND_TO_DATA_IN(State.TARGET_SEND_FRAME, State.PREPARE_DATA_IN, "9.2.6.3.3.3.3"),
    SEND_TO_DATA_OUT(State.TARGET_SEND_FRAME, State.RECEIVE_DATA_OUT, "9.2.6.3.3.3.4"),
    DATA_IN_TO_SEND(State.PREPARE_DATA_IN, State.TARGET_SEND_FRAME, "9.2.6.3.3.4.2"),
    XFER_RDY_TO_SEND(State.PREPARE_XFER_RDY, State.TARGET_SEND_FRAME, "9.2.6.3.3.5.2"),
    DATA_OUT_TO_START(State.RECEIVE_DATA_OUT, State.TARGET_START, "9.2.6.3.3.6.2"),
    DATA_OUT_TO_XFER_RDY(State.RECEIVE_DATA_OUT, State.PREPARE_XFER_RDY, "9.2.6.3.3.6.3"),
    RESPONSE_TO_SEND(State.PREPARE_RESPONSE, State.TARGET_SEND_FRAME, "9.2.6.3.3.7.2");

    private final Edge<State> edge;

    Transition(@Nullable State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private final StTfr router;
  private final SspPeer<StTts> peer;
  private final int tag;
  private final boolean isTask;
  private final FrameOutlet outlet;
  private final ReadData readData = new ReadData();
  private final Timer responseTimeout = timer("write data", this::initiatorResponseTimeout);
  private final Timer nextStep = timer("its turn to confirm a transfer", this::takeNextStep);
  private WriteData writeData = new WriteData(0);
  private int phyOfWriteData = -1;
  private boolean retriesEnabled;
  private @Nullable Consumer<DeliveryResult> transfer;
  private int retries;

  private boolean ended;
  private Runnable afterResponseAck = () -> {};

  /** The servers whose RESPONSE frames must be delivered before this one's. */
  private List<StTts> fence = ImmutableList.of();

  private boolean holdsUpAFence;

  StTts(Site site, PortLayer port, StTfr router, SspPeer<StTts> peer, int tag, boolean isTask) {
    super(site, Layer.TRANSPORT, State.TARGET_START, Transition.class);
    this.router = router;
    this.peer = peer;
    this.tag = tag;
    this.isTask = isTask;
    this.outlet = new FrameOutlet(site, port, Role.TARGET, peer.route(), this);
  }

  @Override
  public int tag() {
    return tag;
  }

  SasAddress initiator() {
    return peer.address();
  }

  boolean isTask() {
    return isTask;
  }

  /** Whether the application layer is done with it, though a RESPONSE frame may be on its way. */
  boolean hasEnded() {
    return ended;
  }

  // ST_TTS1:Target_Start

  void serveCommand(boolean retriesEnabled, int firstBurstBytes) {
    this.retriesEnabled = retriesEnabled;
    writeData = new WriteData(firstBurstBytes);
  }

  void sendDataIn(int length, DataSource data, Consumer<DeliveryResult> delivered) {
    if (!beginTransfer(length, delivered)) {
      return;
    }
    readData.begin(length, data);
    outlet.begin(FrameType.DATA, peer, tag, 0);
    take(Transition.START_TO_DATA_IN);
    prepareDataIn(false);
  }

  void receiveDataOut(byte[] buffer, Consumer<DeliveryResult> received) {
    if (!beginTransfer(buffer.length, received)) {
      return;
    }
    writeData.begin(buffer);
    if (writeData.reachesIntoFirstBurst()) {
      take(Transition.START_TO_DATA_OUT);
      nextStep.trigger();
    } else {
      take(Transition.START_TO_XFER_RDY);
      prepareXferRdy();
    }
  }

  /** Returns whether there are frames to move. */
  private boolean beginTransfer(int length, Consumer<DeliveryResult> confirmation) {
    if (ended) {
      return false;
    }
    checkState(transfer == null, "%s: tag %s already has a transfer under way", site, tag);
    checkArgument(length >= 0, "%s cannot transfer %s bytes", site, length);
    transfer = confirmation;
    retries = 0;
    if (length == 0) {
      nextStep.trigger();
    }
    return length > 0;
  }

  private void endTransfer(DeliveryResult result) {
    Consumer<DeliveryResult> confirmation = requireNonNull(transfer);
    returnToStart();
    confirmation.accept(result);
  }

  private void takeNextStep() {
    if (state() == State.RECEIVE_DATA_OUT) {
      checkWriteData();
    } else {
      endTransfer(DeliveryResult.SUCCESSFUL);
    }
  }

  // ST_TTS2:Target_Send_Frame

  @Override
  public void transmissionStatus(TransmissionStatus status) {
    outlet.book(status);
    switch (status) {
      case FRAME_TRANSMITTED -> frameTransmitted();
      case ACK_RECEIVED -> ackReceived();
      case NAK_RECEIVED -> frameFailed(DeliveryResult.NAK_RECEIVED);
      case ACK_NAK_TIMEOUT, CONNECTION_LOST_WITHOUT_ACK_NAK ->
          frameFailed(DeliveryResult.ACK_NAK_TIMEOUT);
    }
  }

  @Override
  public void transmissionFailed(Failure failure) {
    outlet.bookFailure();
    boolean noLink = failure.kind() == Failure.Kind.NO_LINK;
    if (PortFailures.isNexusLoss(failure) || (noLink && !outlet.waitForALink())) {
      router.nexusLost(peer);
    } else if (!noLink && failure.kind() != Failure.Kind.ABORTED) {
      // ABORTED means a hard reset or an expected loss of power, which the router handles.
      frameFailed(DeliveryResult.CONNECTION_FAILED);
    }
  }

  private void frameTransmitted() {

    if (outlet.type() == FrameType.DATA) {
      readData.frameTransmitted();
      if (readData.hasMore()) {
        take(Transition.SEND_TO_DATA_IN);
        prepareDataIn(false);
      }
    }
  }

  private void ackReceived() {
    if (outlet.type() == FrameType.RESPONSE) {
      cancel();
      afterResponseAck.run();
    } else if (outlet.type() == FrameType.XFER_RDY) {
      take(Transition.SEND_TO_DATA_OUT);
      restartResponseTimeout();
    } else if (outlet.isBalanced()) {
      // An ACK does not name its frame, so only a balance proves that none was lost (7.16.3).
      readData.balanced();
      retries = 0;
      if (readData.isDelivered()) {
        endTransfer(DeliveryResult.SUCCESSFUL);
      }
    }
  }

  private void frameFailed(DeliveryResult result) {
    FrameType type = outlet.type();
    outlet.cancel();
    if ((retriesEnabled || type == FrameType.RESPONSE) && retries++ < FrameOutlet.RETRIES) {
      retransmit(type);
    } else if (type == FrameType.RESPONSE) {
      cancel();
    } else {
      endTransfer(result);
    }
  }

  private void retransmit(FrameType type) {
    if (type == FrameType.DATA) {
      take(Transition.SEND_TO_DATA_IN);
      prepareDataIn(true);
      return;
    }
    if (type == FrameType.XFER_RDY) {
      writeData.assignTransferTag(outlet.frame(), router.nextTransferTag());
    }
    SspHeader.RETRANSMIT.set(outlet.frame(), true);
    outlet.transmit();
  }

  // ST_TTS3:Prepare_Data_In

  private void prepareDataIn(boolean retry) {
    readData.fill(outlet, retry, router.settings().maximumBurstBytes());
    take(Transition.DATA_IN_TO_SEND);
    outlet.transmit();
  }

  // ST_TTS4:Prepare_Xfer_Rdy

  private void prepareXferRdy() {
    retries = 0;
    outlet.begin(FrameType.XFER_RDY, peer, tag, XferRdyUnit.LAYOUT.length());
    writeData.askForBurst(outlet.frame(), router.settings().maximumBurstBytes(), retriesEnabled);
    writeData.assignTransferTag(outlet.frame(), router.nextTransferTag());
    take(Transition.XFER_RDY_TO_SEND);
    outlet.transmit();
  }

  // ST_TTS5:Receive_Data_Out

  boolean expectsData() {
    return !ended && (state() == State.RECEIVE_DATA_OUT || writeData.isInFirstBurst());
  }

  int transferTag() {
    return writeData.transferTag();
  }

  boolean hasSurplusWriteData() {
    return writeData.hasSurplus();
  }

  boolean hasWriteDataFrom(int phy) {
    return phy == phyOfWriteData;
  }

  void dataOutArrived(byte[] frame, int size, int phy) {
    phyOfWriteData = phy;
    writeData.accept(frame, size);
    if (state() == State.RECEIVE_DATA_OUT) {
      nextStep.stop();
      checkWriteData();
    }
  }

  private void checkWriteData() {
    if (!writeData.result().isSuccessful() || writeData.isComplete()) {
      writeData.finish();
      endTransfer(writeData.result());
    } else if (writeData.isBurstComplete()) {
      responseTimeout.stop();
      take(Transition.DATA_OUT_TO_XFER_RDY);
      prepareXferRdy();
    } else {
      restartResponseTimeout();
    }
  }

  private void restartResponseTimeout() {
    int milliseconds = router.settings().initiatorResponseTimeout();
    if (milliseconds > 0) {
      responseTimeout.start(milliseconds * Ticks.MILLISECOND);
    }
  }

  private void initiatorResponseTimeout() {
    endTransfer(DeliveryResult.INITIATOR_RESPONSE_TIMEOUT);
  }

  // ST_TTS6:Prepare_Response

  void sendStatus(ScsiStatus status, int qualifier, Sense sense) {
    if (ended) {
      return;
    }
    byte[] senseData = sense.bytes();
    byte[] frame = beginResponse(ResponseUnit.lengthFor(senseData));
    ResponseUnit.writeStatus(frame, status, qualifier, senseData);
    // A unit attention may speak of the commands whose frames went before it (10.2.1.4).
    outlet.setFence(sense.key() == SenseKey.UNIT_ATTENTION);
    transmitResponse();
  }

  void sendResponseCode(ResponseCode code, int additionalInformation) {
    if (ended) {
      return;
    }
    fence = new ArrayList<>(peer.servers().stream().filter(StTts::hasEnded).toList());
    fence.forEach(earlier -> earlier.holdsUpAFence = true);
    byte[] frame = beginResponse(ResponseUnit.WITH_RESPONSE_DATA.length());
    ResponseUnit.writeResponseData(frame, code, additionalInformation);
    outlet.setFence(true);
    if (fence.isEmpty()) {
      transmitResponse();
    }
  }

  void afterResponseAck(Runnable action) {
    afterResponseAck = action;
  }

  private byte[] beginResponse(int unitLength) {
    returnToStart();
    ended = true;
    retries = 0;
    outlet.begin(FrameType.RESPONSE, peer, tag, unitLength);
    return outlet.frame();
  }

  private void transmitResponse() {
    take(Transition.START_TO_RESPONSE);
    take(Transition.RESPONSE_TO_SEND);
    outlet.transmit();
  }

  // The ways back to ST_TTS1:Target_Start

  void hardReset() {
    take(Transition.HARD_RESET);
    cancel();
  }

  /** Stops its frames and frees its tag. */
  void cancel() {
    returnToStart();
    ended = true;
    peer.remove(this);
    if (holdsUpAFence) {
      peer.servers().forEach(later -> later.passFence(this));
    }
  }

  private void passFence(StTts earlier) {
    if (fence.contains(earlier) && fence.remove(earlier) && fence.isEmpty()) {
      transmitResponse();
    }
  }

  private void returnToStart() {
    outlet.cancel();
    responseTimeout.discard();
    nextStep.stop();
    transfer = null;
    if (state() == State.RECEIVE_DATA_OUT) {
      take(Transition.DATA_OUT_TO_START);
    } else if (state() == State.TARGET_SEND_FRAME) {
      take(Transition.SEND_TO_START);
    }
  }
}
