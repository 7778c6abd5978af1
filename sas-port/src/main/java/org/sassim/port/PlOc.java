package org.sassim.port;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.connection.ConnectionConfirmations;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.frame.OpenRejects;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;
import org.sassim.phy.trace.Layer;

/**
 * PL_OC: decides for one port which connections to open, and which frame goes where (8.2.2).
 *
 * <p>Requests and messages only change what is pending. All decisions are taken in {@link
 * #dispatch}, an event of its own, so the link layer is never called from inside a confirmation and
 * a transport layer can offer its next frame before the connection is given up.
 */
final class PlOc extends StateMachine<PlOc.State, PlOc.Transition> {
  enum State implements MachineState {
    IDLE("PL_OC1:Idle"),
    OVERALL_CONTROL("PL_OC2:Overall_Control");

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
    PHY_ENABLED(State.IDLE, State.OVERALL_CONTROL, "8.2.2.2.2"),
    STOPPED(State.OVERALL_CONTROL, State.IDLE, "8.2.2.3.8");

    private final Edge<State> edge;

    Transition(State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private final SasPorts ports;
  private final FailedFrames failures;
  private final SasAddress attachedAddress;
  private final List<PlPm> phys = new ArrayList<>(1);
  private final Timer dispatcher = timer("its turn to dispatch frames", this::dispatch);

  /** Every nexus that has frames, and some that no longer have; served in turn. */
  private final Deque<DestinationQueue> line = new ArrayDeque<>(2);

  PlOc(Site site, SasPorts ports, FailedFrames failures, SasAddress attachedAddress) {
    super(site, Layer.PORT, State.IDLE, Transition.class);
    this.ports = ports;
    this.failures = failures;
    this.attachedAddress = attachedAddress;
  }

  boolean isAttachedTo(SasAddress address) {
    return attachedAddress.equals(address);
  }

  boolean hasPhys() {
    return !phys.isEmpty();
  }

  DestinationQueue nexus(Peer peer, Protocol protocol, Role role) {
    for (int i = 0; i < peer.nexuses.size(); i++) {
      DestinationQueue nexus = peer.nexuses.get(i);
      if (nexus.port == this && nexus.protocol == protocol && nexus.role == role) {
        return nexus;
      }
    }
    DestinationQueue nexus = new DestinationQueue(site, this, peer, protocol, role);
    peer.nexuses.add(nexus);
    return nexus;
  }

  void transmitFrame(Peer peer, FrameRequest request) {
    request.setOpenReject(null);
    DestinationQueue nexus = nexus(peer, request.protocol(), request.role());
    if (isSmpTarget(nexus) && phys.stream().noneMatch(phy -> phy.isInSmpExchange(nexus))) {
      failures.add(request.sender(), PortFailures.CONNECTION_CLOSED);
    } else if (!hasPhys()) {
      failures.add(request.sender(), PortFailures.NO_PHYS_IN_PORT);
    } else {
      nexus.frames.add(request);
      joinLine(nexus);
    }
  }

  void cancel(FrameRequest.Sender sender) {
    for (DestinationQueue nexus : line) {
      if (nexus.frames.removeIf(frame -> frame.sender().equals(sender))) {
        forgetIfDrained(nexus);
      }
    }
    phys.forEach(phy -> phy.cancel(sender));
  }

  void smpTransmitBreak(DestinationQueue nexus) {
    phys.stream().filter(phy -> phy.isInSmpExchange(nexus)).forEach(PlPm::smpTransmitBreak);
  }

  /** One phy is enough to carry a Broadcast to the attached port (4.1.13). */
  void transmitBroadcast(Primitive broadcast) {
    if (hasPhys()) {
      phys.get(0).link().transmitBroadcast(broadcast);
    }
  }

  void transmitBroadcast(Primitive broadcast, PhyLink via) {
    phys.stream()
        .filter(phy -> phy.runsOn(via))
        .findFirst()
        .ifPresent(phy -> phy.link().transmitBroadcast(broadcast));
  }

  void phyEnabled(PlPm phy) {
    if (!hasPhys()) {
      line.forEach(DestinationQueue::stopBackingOff);
    }
    phys.add(phy);
    resume();
  }

  void phyDisabled(PlPm phy) {
    phys.remove(phy);
    if (!hasPhys()) {
      stop();
      line.forEach(this::waitForAPhy);
    }
    wake();
  }

  /** HARD_RESET Received, Notify Received (Power Loss Expected) or power off (8.2.2.3.1). */
  void discardEverything(Failure why) {
    phys.forEach(phy -> phy.discardFrame(why));
    line.forEach(nexus -> failAll(nexus, why));
    stop();
    wake();
  }

  void connectionOpened(DestinationQueue nexus, boolean requested) {
    if (requested) {
      nexus.widthProbe.granted(nexus.phys, site.now());
    }
    nexus.forgetRejects();
    if (nexus.protocol == Protocol.STP) {
      nexus.frames.clear(); // They only asked for the connection.
    }

    nexus.startAfresh();
    wake();
  }

  /** Retry Frame: a frame that a connection did not carry goes first in the next. */
  void retryFrame(DestinationQueue nexus, FrameRequest request) {
    nexus.frames.add(0, request);
    joinLine(nexus);
  }

  void connectionClosed(DestinationQueue nexus) {
    if (isSmpTarget(nexus) && nexus.phys == 0) {
      failAll(nexus, PortFailures.CONNECTION_CLOSED);
    }
    wake();
  }

  /**
   * Retry Open or Unable To Connect, as table 162 sorts the rejects. One of the abandon class is an
   * I_T nexus loss (4.5), so it fails every frame that waits.
   */
  void openRejected(DestinationQueue nexus, OpenFrame open, Primitive reject) {
    nexus.rejected(reject);
    switch (OpenRejects.processedAs(reject)) {
      case OPEN_REJECT_RETRY -> {
        nexus.stopNexusLossTimer();
        nexus.retryReceived(ports.continueAwt());
        nexus.backOff(ports.rejectToOpenLimit());
      }
      case OPEN_REJECT_NO_DESTINATION -> unreachable(nexus, PortFailures.rejected(reject));
      case OPEN_REJECT_PATHWAY_BLOCKED -> {
        nexus.pathwayBlocked();
        if (nexus.isLost()) {
          failAll(nexus, nexus.loss());
        }
      }
      case OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED -> trySlower(nexus, open, reject);
      default -> failAll(nexus, PortFailures.rejected(reject));
    }
    forgetIfDrained(nexus);
  }

  void openFailed(DestinationQueue nexus, ConnectionConfirmations.OpenFailure failure) {
    switch (failure) {
      case OPEN_TIMEOUT_OCCURRED -> unreachable(nexus, PortFailures.OPEN_TIMEOUT_OCCURRED);
      case BREAK_RECEIVED -> unableToConnect(nexus, PortFailures.BREAK_RECEIVED);
      case PORT_LAYER_REQUEST -> {}
    }
    forgetIfDrained(nexus);
  }

  void backoffOver(DestinationQueue nexus) {
    if (hasPhys()) {
      wake();
    } else if (nexus.isLost()) {
      failAll(nexus, nexus.loss());
    } else {
      waitForAPhy(nexus);
    }
  }

  /** Something changed that may let a frame go, or a connection open or close. */
  void wake() {
    dispatcher.trigger();
  }

  private void resume() {
    if (state() == State.IDLE && hasPhys()) {
      take(Transition.PHY_ENABLED);
    }
    wake();
  }

  private void stop() {
    if (state() == State.OVERALL_CONTROL) {
      take(Transition.STOPPED);
    }
  }

  private void joinLine(DestinationQueue nexus) {
    if (!nexus.inLine) {
      nexus.inLine = true;
      line.addLast(nexus);
    }
    resume();
  }

  private void dispatch() {
    for (int i = 0; i < phys.size(); i++) {
      if (phys.get(i).takesFrames()) {
        feed(phys.get(i));
      }
    }
    for (int i = 0; i < phys.size(); i++) {
      if (phys.get(i).isFree()) {
        DestinationQueue next = nextInNeedOfAConnection();
        if (next == null) {
          return;
        }
        next.widthProbe.asked(next.phys, site.now());
        phys.get(i).txOpen(next);
      }
    }
  }

  private void feed(PlPm phy) {
    if (phy.isOvertime()) {
      phy.closeConnection();
      return;
    }
    int chosen = nextFrame(phy);
    if (chosen >= 0) {
      phy.txFrame(phy.nexus().takeFrame(chosen));
    } else {
      phy.nothingToSend();
    }
  }

  /**
   * The index of a frame, or -1. DATA that continues a stream goes first, as it needs no ACK
   * (7.16.5).
   */
  private int nextFrame(PlPm phy) {
    DestinationQueue nexus = phy.nexus();
    WaitingFrames frames = nexus.frames;
    int unfenced = unfenced(nexus, phy);
    int data = frames.indexOfData(phy.newestTag());
    boolean mayStream = data >= 0 && data < unfenced && phy.continuesStream(frames.get(data));
    if (mayStream && !frames.mayRepeat(phy.newestTag())) {
      return data;
    }
    int chosen = -1;
    for (int i = 0; i < unfenced && (chosen < 0 || mayStream); i++) {
      if (phy.continuesStream(frames.get(i))) {
        return i;
      }
      if (chosen < 0 && !isInFlight(nexus, frames.get(i), phy)) {
        chosen = i;
      }
      if (phy.carries(nexus, frames.get(i).tag())) {
        break; // This frame ends the stream, and later DATA of its tag must not overtake it.
      }
    }
    return chosen;
  }

  /** How many waiting frames, from the first, no fence holds back from a phy (8.2.2.3.6). */
  private int unfenced(DestinationQueue nexus, @Nullable PlPm sender) {
    boolean othersCarry = false;
    for (int i = 0; i < phys.size(); i++) {
      if (phys.get(i) != sender && phys.get(i).carriesFence(nexus)) {
        return 0;
      }
      othersCarry |= phys.get(i) != sender && phys.get(i).carries(nexus);
    }
    for (int i = 0; nexus.frames.hasFence() && i < nexus.frames.size(); i++) {
      if (nexus.frames.get(i).isFence()) {
        return i == 0 && !othersCarry ? 1 : i;
      }
    }
    return nexus.frames.size();
  }

  /** Whether another phy has frames with this tag, which this frame could overtake (8.2.2.3.6). */
  private boolean isInFlight(DestinationQueue nexus, FrameRequest frame, @Nullable PlPm except) {
    for (int i = 0; nexus.phys > 0 && i < phys.size(); i++) {
      if (phys.get(i) != except && phys.get(i).carries(nexus, frame.tag())) {
        return true;
      }
    }
    return false;
  }

  private @Nullable DestinationQueue nextInNeedOfAConnection() {
    for (int left = line.size(); left > 0; left--) {
      DestinationQueue nexus = line.removeFirst();
      nexus.inLine = !nexus.frames.isEmpty();
      if (nexus.inLine) {
        line.addLast(nexus);
        if (needsAConnection(nexus)) {
          return nexus;
        }
      }
    }
    return null;
  }

  private boolean needsAConnection(DestinationQueue nexus) {
    if (nexus.isBackingOff() || isSmpTarget(nexus)) {
      return false;
    }
    if (nexus.phys == 0) {
      return true;
    }
    return nexus.protocol == Protocol.SSP
        && hasRoomForAnother(nexus)
        && hasMoreFramesThan(opening(nexus), nexus);
  }

  /** A port opens no more connections than the pathway to their destination carries (7.12.2.1). */
  private boolean hasRoomForAnother(DestinationQueue nexus) {
    if (nexus.peer.address.equals(attachedAddress)) {
      return true;
    }
    return nexus.role == Role.INITIATOR
        ? nexus.phys < nexus.route().width()
        : nexus.widthProbe.allowsAnother(nexus.phys, site.now()) && opening(nexus) == 0;
  }

  /** Counts only the frames that could go out in a new connection. */
  private boolean hasMoreFramesThan(int count, DestinationQueue nexus) {
    int free = 0;
    int unfenced = unfenced(nexus, null);
    for (int i = 0; i < unfenced && free <= count; i++) {
      free += isInFlight(nexus, nexus.frames.get(i), null) ? 0 : 1;
    }
    return free > count;
  }

  private int opening(DestinationQueue nexus) {
    int count = 0;
    for (int i = 0; i < phys.size(); i++) {
      count += phys.get(i).isOpening(nexus) ? 1 : 0;
    }
    return count;
  }

  private void unreachable(DestinationQueue nexus, Failure why) {
    if (nexus.frames.isEmpty()) {
      return;
    }
    long nexusLossTime = ports.nexusLossTime(nexus.protocol, nexus.route());
    nexus.restartArbitration();
    if (nexusLossTime == 0) {
      unableToConnect(nexus, why);
    } else if (nexus.isLost()) {
      failAll(nexus, nexus.loss());
    } else {
      nexus.runNexusLossTimer(nexusLossTime);
      nexus.backOff(0);
    }
  }

  /** Frames outlast a link reset, but not the I_T nexus loss time (8.2.2.2.1). */
  private void waitForAPhy(DestinationQueue nexus) {
    if (!nexus.frames.isEmpty()) {
      nexus.runNexusLossTimer(ports.nexusLossTime(nexus.protocol, nexus.route()));
      nexus.awaitNexusLoss();
    }
  }

  private void trySlower(DestinationQueue nexus, OpenFrame open, Primitive reject) {
    LinkRate.ofCode(open.connectionRateCode() - 1)
        .filter(slower -> nexus.frames.isEmpty() || !nexus.route().isRateExact())
        .ifPresentOrElse(
            slower -> nexus.peer.rate = slower,
            () -> failAll(nexus, PortFailures.rejected(reject)));
  }

  private void unableToConnect(DestinationQueue nexus, Failure why) {
    nexus.startAfresh();
    if (!nexus.frames.isEmpty()) {
      failures.add(nexus.frames.remove(0).sender(), why);
    }
  }

  private void failAll(DestinationQueue nexus, Failure why) {
    nexus.frames.forEach(frame -> failures.add(frame.sender(), why));
    nexus.frames.clear();
    forgetIfDrained(nexus);
  }

  private void forgetIfDrained(DestinationQueue nexus) {
    if (nexus.frames.isEmpty()) {
      nexus.startAfresh();
      phys.stream().filter(phy -> phy.isOpening(nexus)).forEach(PlPm::cancelOpen);
    }
    wake();
  }

  private static boolean isSmpTarget(DestinationQueue nexus) {
    return nexus.protocol == Protocol.SMP && nexus.role == Role.TARGET;
  }
}
