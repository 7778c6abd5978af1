package org.sassim.link.dword;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.jspecify.annotations.Nullable;
import org.sassim.link.frame.Crc;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.kernel.WorkAhead;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.wire.DirectLine;
import org.sassim.phy.wire.Dwords;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;

/**
 * Turns primitives and frames into runs, each in the next free dword period of its logical link.
 *
 * <p>Nothing is queued here. A run is handed to the phy at once with the time at which it starts,
 * so the order of the calls is the order on the wire.
 */
public final class DwordTransmitter {
  /** 7.9.4.2. */
  private static final int IDLE_DWORDS_AFTER_IDENTIFY = 3;

  private final Simulation simulation;
  private final PhyLayer phy;
  private final int logicalLink;
  private final long latency;
  private final FrameBuffer.Pool buffers = new FrameBuffer.Pool();
  private final Crc crc = new Crc();
  private final Run run = new Run();
  private final PrimitiveSpacing spacing = new PrimitiveSpacing();
  private final Timer frameEnd;

  int linkPeriod = Ticks.perDword(LinkRate.G1);
  private int period = linkPeriod;

  /** The end of the last run that nothing may cut. */
  long freeAt;

  /** The rest of the frame that is being sent, while {@link #frameEnd} runs. */
  private final Run stretch = new Run();

  private Runnable whenFrameTransmitted = () -> {};

  /** How far forwarded runs have fallen behind, because others took their place. */
  long forwardingLag;

  /** When the last forwarded run is over, if nothing cuts it. */
  long forwardedUntil;

  private boolean gathering;

  /** Whether {@link #run} has its place in time, and waits for followers. */
  private boolean gathered;

  /** The way to the far receiver, while it is known that nothing lies between. */
  private @Nullable DirectLine line;

  private final WorkAhead.Worker forgetLine = () -> line = null;

  /** Made for the first connection that an expander passes on here. */
  private @Nullable ShortCut shortCut;

  /**
   * A transmitter for one logical link.
   *
   * @param latency the delay of all that it sends: in an expander, the time to cross it
   */
  public DwordTransmitter(Site site, PhyLayer phy, int logicalLink, long latency) {
    this.simulation = site.simulation();
    this.phy = phy;
    this.logicalLink = logicalLink;
    this.latency = latency;
    this.frameEnd = site.timer("a frame to be transmitted", this::frameTransmitted);
  }

  /** Starts afresh, at the rate that the phy negotiated. */
  public void reset() {
    endShortCut();
    abandonFrame();
    linkPeriod = Ticks.perDword(phy.logicalRate());
    freeAt = 0;
    spacing.reset();
    stopRateMatching();
  }

  /** Spaces the dwords that follow for a connection (7.13). */
  public void startRateMatching(LinkRate connectionRate) {
    period = Math.max(linkPeriod, Ticks.perDword(connectionRate));
  }

  /** Returns to the logical link rate, as at the end of a connection. */
  public void stopRateMatching() {
    endShortCut();
    period = linkPeriod;
    forwardingLag = 0;
  }

  /**
   * Transmits a primitive sequence. It follows an address frame, goes inside any other frame of
   * this transmitter, and cuts a forwarded one.
   *
   * @return when its last dword is over
   */
  @CanIgnoreReturnValue
  public long send(Primitive primitive) {
    return send(primitive, Run.NOT_SENT);
  }

  /** The same for a sequence that an expander passes on, as the transmission that it received. */
  @CanIgnoreReturnValue
  public long send(Primitive primitive, long transmission) {
    if (gathered && primitive == Primitive.RRDY_NORMAL) {
      run.fold(simulation.newTransmission());
      freeAt = run.endWithFollowers();
      return freeAt;
    }
    transmitGathered();
    endShortCut();
    run.setPrimitives(primitive, primitive.sequence().transmitted());
    run.setTransmission(orNew(transmission));
    run.placeAtOrAfter(Math.max(earliestStart(), spacing.earliestStart(primitive)), period);
    freeAt = run.end();
    spacing.transmitted(run);
    gathered = gathering && run.isConnectionTraffic();
    if (!gathered) {
      transmitPrimitives();
    }
    return freeAt;
  }

  /**
   * Lets the RRDYs that are sent until {@link #endGathering} travel in one run with the ACK, NAK or
   * RRDY before them. Only primitives may be sent meanwhile, and no time may pass.
   */
  public void beginGathering() {
    gathering = true;
  }

  public void endGathering() {
    gathering = false;
    transmitGathered();
  }

  /** Whether a primitive that is sent now would cut a forwarded frame. */
  public boolean isForwardingAFrame() {
    endShortCut();
    return earliestStart() < forwardedUntil;
  }

  /** Transmits an OPEN address frame, and runs the action when its EOAF is over. */
  public void send(OpenFrame open, Runnable whenTransmitted) {
    send(open, Run.NOT_SENT, whenTransmitted);
  }

  /** The same for a frame that an expander passes on, as the transmission that it received. */
  public void send(OpenFrame open, long transmission, Runnable whenTransmitted) {
    phy.events()
        .observe(PhyEventSource.PEAK_TRANSMITTED_PATHWAY_BLOCKED_COUNT, open.pathwayBlockedCount());
    phy.events()
        .observe(PhyEventSource.PEAK_TRANSMITTED_ARBITRATION_WAIT_TIME, open.arbitrationWaitTime());
    sendAddressFrame(open.encode(), transmission, whenTransmitted);
  }

  /** Transmits an IDENTIFY address frame, and runs the action when its EOAF is over. */
  public void send(IdentifyFrame identify, Runnable whenTransmitted) {
    sendAddressFrame(identify.encode(), Run.NOT_SENT, whenTransmitted);
    freeAt += (long) IDLE_DWORDS_AFTER_IDENTIFY * period;
  }

  /** Copies an SSP or SMP frame for {@link #send(FrameBuffer, Runnable)}, and adds its CRC. */
  public FrameBuffer prepare(byte[] frame, int length) {
    return prepare(Primitive.SOF, frame, length, Primitive.EOF);
  }

  /** Transmits a prepared frame, and runs the action when its last dword is over. */
  public void send(FrameBuffer frame, Runnable whenTransmitted) {
    sendFrame(frame, Run.NOT_SENT, whenTransmitted);
  }

  /** Forgets the frame that is being sent. Unless it is an address frame, the next run cuts it. */
  public void abandonFrame() {
    if (frameEnd.isRunning()) {
      frameEnd.stop();
      stretch.frame().release();
    }
  }

  /**
   * Passes on a run that another phy of an expander is receiving now. Its dwords keep their
   * spacing, so whatever cuts it there cuts it here at the same dword. Invalid dwords become one
   * ERROR (7.15.10.1).
   */
  public void forward(Run received) {
    run.copyFrom(received);
    run.dropFollowers(); // They arrive, and are forwarded, by themselves.
    transmit(placeReceivedAt(simulation.now()));
  }

  /**
   * Forwards the SSP traffic that another transmitter's logical phy receives without an event for
   * each run, if both links are sound and nothing counts their frames one by one.
   */
  public void openShortCutFrom(DwordTransmitter other) {
    if ((shortCut != null && shortCut.isOpen()) || !simulation.workAhead().isAllowed()) {
      return;
    }
    RunQueue source = other.phy.calmInlet(other.logicalLink);
    DirectLine onward = source == null ? null : directLine();
    if (source != null
        && onward != null
        && !other.phy.events().hasThreshold(PhyEventSource.RECEIVED_SSP_FRAME)
        && !phy.events().hasThreshold(PhyEventSource.TRANSMITTED_SSP_FRAME)) {
      if (shortCut == null) {
        shortCut = new ShortCut(this, phy.events());
      }
      shortCut.open(source, other.phy.events(), onward);
    }
  }

  /** Takes back what was forwarded ahead of its time, so that it arrives in events after all. */
  public void endShortCut() {
    if (shortCut != null) {
      shortCut.end();
    }
  }

  /** The run as it leaves, if it is received at a time. It is valid until the next call. */
  Run placeForwarded(Run received, long arrival) {
    run.copyFrom(received);
    return placeReceivedAt(arrival);
  }

  private Run placeReceivedAt(long arrival) {
    long start = Ticks.firstPeriodFrom(arrival + latency, linkPeriod) * linkPeriod;
    forwardingLag = Math.max(forwardingLag, freeAt - start);
    run.setTransmission(orNew(run.transmission()));
    if (run.kind() == Run.Kind.INVALID) {
      run.setPrimitives(Primitive.ERROR, 1);
    }
    run.setTiming(start + forwardingLag, Math.max(run.period(), linkPeriod), run.alignPhase());
    forwardedUntil = run.endWithFollowers();
    // What this phy originates next must not overtake the run, whose first dword is beyond recall.
    freeAt = run.kind() == Run.Kind.STRETCH ? run.start() + linkPeriod : forwardedUntil;
    return run;
  }

  /** The delay of all that this transmitter sends. */
  public long latency() {
    return latency;
  }

  /** The end of the last run that nothing may cut. */
  public long freeAt() {
    return freeAt;
  }

  /** Transmits a run of an STP connection, whose flow control has placed it in time. */
  public void sendPlaced(Run placed) {
    transmit(placed);
    freeAt =
        placed.kind() == Run.Kind.STRETCH ? placed.start() + linkPeriod : placed.endWithFollowers();
  }

  private FrameBuffer prepare(Primitive opening, byte[] frame, int length, Primitive closing) {
    int dwords = length / Integer.BYTES;
    FrameBuffer buffer = buffers.take(opening, dwords + 1, closing);
    System.arraycopy(frame, 0, buffer.bytes(), 0, length);
    Dwords.set(buffer.bytes(), dwords, crc.of(buffer.bytes(), dwords));
    return buffer;
  }

  private void transmit(Run next) {
    DirectLine direct = directLine();
    if (direct != null && next.kind() != Run.Kind.INVALID) {
      direct.transmit(next);
    } else {
      phy.transmit(logicalLink, next);
    }
  }

  private @Nullable DirectLine directLine() {
    if (line == null && simulation.workAhead().isAllowed()) {
      line = phy.directLine(logicalLink);
      if (line != null) {
        simulation.workAhead().enlist(forgetLine);
      }
    }
    return line;
  }

  private void transmitGathered() {
    if (gathered) {
      gathered = false;
      transmitPrimitives();
    }
  }

  private void transmitPrimitives() {
    if (simulation.workAhead().isAllowed()) {
      transmit(run);
    } else {
      run.unfoldTo(this::transmit);
    }
    if (frameEnd.isRunning()) {
      resumeFrameCutAt(run.start());
    }
  }

  private long orNew(long transmission) {
    return transmission == Run.NOT_SENT ? simulation.newTransmission() : transmission;
  }

  private void sendFrame(FrameBuffer frame, long transmission, Runnable whenTransmitted) {
    endShortCut();
    abandonFrame();
    if (whenFrameTransmitted != whenTransmitted) {
      whenFrameTransmitted = whenTransmitted;
    }
    stretch.setTransmission(orNew(transmission));
    sendStretch(frame, 0);
  }

  private void sendAddressFrame(byte[] frame, long transmission, Runnable whenTransmitted) {
    sendFrame(
        prepare(Primitive.SOAF, frame, frame.length, Primitive.EOAF),
        transmission,
        whenTransmitted);
    freeAt = stretch.end(); // An address frame is never ended early (7.8.1).
  }

  private void resumeFrameCutAt(long time) {
    int sent = stretch.dwordsBefore(time);
    if (sent < stretch.dwords()) {
      sendStretch(stretch.frame(), stretch.firstDword() + sent);
    }
  }

  private void sendStretch(FrameBuffer frame, int firstDword) {
    stretch.setStretch(frame, firstDword, frame.wireDwords() - firstDword);
    stretch.placeAtOrAfter(earliestStart(), period);
    transmit(stretch);
    frameEnd.startAt(stretch.end());
  }

  private void frameTransmitted() {
    stretch.frame().release();
    whenFrameTransmitted.run();
  }

  private long earliestStart() {
    return Math.max(simulation.now() + latency + forwardingLag, freeAt);
  }
}
