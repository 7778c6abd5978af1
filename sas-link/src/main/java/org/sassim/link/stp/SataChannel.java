package org.sassim.link.stp;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.Occupancy;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;

/**
 * SATA dwords on one hop, in both directions, with that hop's flow control (7.17.2). The hop is a
 * SATA link, or a SAS logical link during an STP connection.
 *
 * <p>The level of the STP flow control buffer is arithmetic: the dwords that its sink has yet to
 * take, less those that have yet to arrive. A timer stands at the next level that matters.
 */
public final class SataChannel {
  /** The time in which a phy of an end device or a bridge answers what it receives. */
  public static final long RESPONSE_TIME = 30 * Ticks.NANOSECOND;

  /** The buffer levels at which SATA_HOLD is asked for, and at which it ends. */
  private static final int HOLD_LEVEL = 96;

  private static final int RELEASE_LEVEL = 40;

  /** A sequence that has begun goes out before SATA_HOLD, and an ALIGN may too. */
  private static final int DWORDS_BEFORE_HOLD = 4;

  private static final int ROOM_AFTER_HOLD_ON_SATA_LINK = 21;
  private static final DwordSink NOBODY = primitive -> {};

  private final Site site;
  private final PhyEvents events;
  private Occupancy.Use use = Occupancy.Use.IDLE;
  private final long latency;
  private final boolean sataLink;
  private final SataTransmitter transmitter;
  private final Timer levelReached;
  private DwordSink sink = NOBODY;

  /** The channel whose buffer this one's transmitter empties. */
  private @Nullable SataChannel partner;

  private int capacity;
  private boolean throttles = true;

  /** The stretch that is arriving, and how much later than its run says. */
  private final Run incoming = new Run();

  private long incomingDelay;
  private boolean inFrame;
  private boolean holding;

  /** The sequence that is being received; null during the data dwords of a frame, and after. */
  private @Nullable Primitive received;

  private long receivedTransmission;

  private Runnable whenSyncReceived = () -> {};

  private SataChannel(Site site, PhyEvents events, RunOutlet outlet, long latency) {
    this.site = site;
    this.events = events;
    this.latency = latency;
    this.sataLink = outlet instanceof RunOutlet.OnSataLink;
    this.transmitter = new SataTransmitter(site, events, outlet, latency);
    this.levelReached = site.timer("its STP flow control buffer", this::regulate);
  }

  /** A channel for the STP connections of a logical phy. */
  public static SataChannel onSasLink(LogicalPhy phy) {
    return new SataChannel(
        phy.site(),
        phy.events(),
        new RunOutlet.OnSasLink(phy.transmitter()),
        Math.max(RESPONSE_TIME, phy.transmitter().latency()));
  }

  /** A channel for a SATA host phy or a SATA device phy. */
  public static SataChannel onSataLink(Site site, PhyEvents events, Consumer<Run> phy) {
    return new SataChannel(site, events, new RunOutlet.OnSataLink(phy), RESPONSE_TIME);
  }

  /** Tells observers what a SATA link, which has no SL or XL to do so, is doing from now on. */
  void setUse(Occupancy.Use next, long now) {
    events.occupancy().change(use, next, now);
    use = next;
  }

  /** Begins at the connection rate, or the rate of the SATA link. */
  public void start(LinkRate rate) {
    stop();
    int period = Ticks.perDword(rate);
    transmitter.start(period);
    int roomAfterHold = sataLink ? ROOM_AFTER_HOLD_ON_SATA_LINK : roomAfterHold(rate);
    capacity = HOLD_LEVEL + (int) (latency / period) + DWORDS_BEFORE_HOLD + roomAfterHold;
  }

  /** The connection or the link is gone, with all that was buffered. */
  public void stop() {
    transmitter.stop();
    attach(NOBODY);
    received = null;
    whenSyncReceived = () -> {};
  }

  /** Transmits nothing more, as after a CLOSE, but still receives. */
  public void stopTransmitting() {
    transmitter.stop();
  }

  /** Gives what arrives from now on to a sink, and abandons a frame in either direction. */
  public void attach(DwordSink newSink) {
    if (incoming.kind() == Run.Kind.STRETCH) {
      endStretch(site.now() - incomingDelay);
    }
    sink = newSink;
    partner = null;
    inFrame = false;
    holding = false;
    levelReached.stop();
    transmitter.discard();
    transmitter.setReceiverHold(null);
  }

  /** Has each of two channels transmit what the other receives, and is receiving already (J.14). */
  public static void join(SataChannel one, SataChannel other) {
    one.attach(other.transmitter);
    other.attach(one.transmitter);
    one.partner = other;
    other.partner = one;
    one.repeatReceived();
    other.repeatReceived();
  }

  /** Without throttling the channel never sends SATA_HOLD, and a slow sink makes it overflow. */
  public void setThrottling(boolean enabled) {
    throttles = enabled;
  }

  /** Runs an action both before and after each SATA_SYNC is passed on, until the channel stops. */
  public void whenSyncReceived(Runnable action) {
    whenSyncReceived = action;
  }

  /** Whether SATA_SYNC is being both transmitted and received. */
  public boolean isIdle() {
    return received == Primitive.SATA_SYNC
        && transmitter.lastRequestedSequence() == Primitive.SATA_SYNC;
  }

  /** The primitive sequence that is being received, if any. */
  public @Nullable Primitive received() {
    return received;
  }

  /** Begins a continued primitive sequence. */
  public void transmit(Primitive primitive) {
    transmitter.primitive(primitive);
  }

  /** Transmits a whole frame, with as many pauses as flow control asks for. */
  void transmit(Run frame) {

    transmitter.stretchBegan(frame);
  }

  /** Whether this sequence is on the wire, and no frame waits before it. */
  boolean hasTransmitted(Primitive primitive) {
    return transmitter.lastRequestedSequence() == primitive;
  }

  /** Ends a frame early, so that the next primitive goes out at once. */
  void abandonFrame() {
    transmitter.discard();
  }

  /** Takes a run from the link, and returns false if it is a primitive for SL or XL. */
  public boolean receive(Run run) {
    if (incoming.kind() == Run.Kind.STRETCH) {
      endStretch(run.start());
    }
    boolean taken = true;
    switch (run.kind()) {
      case STRETCH -> stretchBegan(run);
      case INVALID -> error();
      case PRIMITIVES -> taken = primitiveReceived(run.primitive(), run.transmission());
    }
    if (inFrame || holding) {
      regulate();
    } else if (taken) {
      run.absorbFollowers();
    }
    return taken;
  }

  private boolean primitiveReceived(Primitive primitive, long transmission) {
    switch (primitive.family()) {
      case ERROR -> error();
      case SATA_HOLD, SATA_HOLDA -> {
        received = primitive;
        setHeld(!inFrame && primitive == Primitive.SATA_HOLD);
      }
      // A device may ignore SATA_DMAT, and delimiters that come alone are the work of a fault.
      case SATA_CONT, SATA_DMAT, SATA_SOF, SATA_EOF -> {}
      case SATA_SYNC,
          SATA_X_RDY,
          SATA_R_RDY,
          SATA_R_IP,
          SATA_WTRM,
          SATA_R_OK,
          SATA_R_ERR,
          SATA_PMREQ_P,
          SATA_PMREQ_S,
          SATA_PMACK,
          SATA_PMNAK ->
          sequenceBegan(primitive, transmission);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void sequenceBegan(Primitive primitive, long transmission) {
    receivedTransmission = transmission;

    received = primitive;
    leaveFrame();
    setHeld(false);
    if (primitive == Primitive.SATA_SYNC) {
      whenSyncReceived.run();
      sink.primitive(primitive, transmission);
      whenSyncReceived.run();
    } else {
      sink.primitive(primitive, transmission);
    }
  }

  private void repeatReceived() {
    if (received != null && received != Primitive.SATA_HOLD && received != Primitive.SATA_HOLDA) {
      sink.primitive(received, receivedTransmission);
    }
  }

  private void stretchBegan(Run run) {
    if (run.firstDword() == 0 && run.frame().opening() == Primitive.SATA_SOF) {
      inFrame = true;
      events.count(PhyEventSource.RECEIVED_SATA_FRAME);
    }
    if (inFrame) { // Other data dwords belong to a continued primitive sequence.
      received = null;
      incoming.copyFrom(run);
      incoming.frame().retain();
      incomingDelay = site.now() - run.start();
      sink.stretchBegan(run);
    }
  }

  private void endStretch(long time) {
    int dwords = incoming.dwordsBefore(time);
    FrameBuffer frame = incoming.frame();
    if (incoming.firstDword() + dwords == frame.wireDwords()) {
      leaveFrame();
    }
    sink.stretchEnded(incoming, dwords);
    incoming.setInvalid(0);
    frame.release();
  }

  private void leaveFrame() {
    inFrame = false;
    holding = false;
    levelReached.stop();
    transmitter.setReceiverHold(null);
  }

  /** Invalid dwords in a continued primitive sequence do no harm to a paused frame (7.17.3). */
  private void error() {
    if (!inFrame || received == null) {
      sink.error();
    }
  }

  private void setHeld(boolean held) {
    if (transmitter.setHoldReceived(held) && partner != null) {
      partner.regulate();
    }
  }

  private void regulate() {
    if (!inFrame) {
      return;
    }
    int expected =
        incoming.kind() == Run.Kind.STRETCH
            ? incoming.dwords() - incoming.dwordsBefore(site.now() - incomingDelay)
            : 0;
    int level = sink.backlog() - expected;
    if (level > capacity) {
      overflow();
      return;
    }
    holding = throttles && level >= (holding ? RELEASE_LEVEL + 1 : HOLD_LEVEL);
    Primitive answer = received == Primitive.SATA_HOLD ? Primitive.SATA_HOLDA : null;
    transmitter.setReceiverHold(holding ? Primitive.SATA_HOLD : answer);
    awaitNextLevel(level, expected);
  }

  private void awaitNextLevel(int level, int expected) {
    long drain = sink.drainPeriod();
    long fill = incoming.period();
    int rise = (holding || !throttles ? capacity + 1 : HOLD_LEVEL) - level;
    if (expected >= rise && drain > fill) {
      levelReached.start(rise * fill * drain / (drain - fill));
    } else if (holding && expected == 0 && drain != DwordSink.STALLED) {
      levelReached.start((level - RELEASE_LEVEL) * drain);
    } else {
      levelReached.stop();
    }
  }

  /** The rest of the frame is lost, so its receiver will answer SATA_R_ERR. */
  private void overflow() {
    events.count(PhyEventSource.SATA_FLOW_CONTROL_BUFFER_OVERFLOW);
    site.trace(Layer.LINK, TraceEvent.Kind.NOTE, "the STP flow control buffer overflowed");
    if (incoming.kind() == Run.Kind.STRETCH) {
      endStretch(site.now() - incomingDelay - incoming.period());
    }
    leaveFrame();
    sink.error();
  }

  /** 7.17.2. */
  private static int roomAfterHold(LinkRate connectionRate) {
    return switch (connectionRate) {
      case G1 -> 24;
      case G2 -> 28;
      case G3 -> 36;
    };
  }
}
