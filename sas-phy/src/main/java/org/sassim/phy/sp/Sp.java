package org.sassim.phy.sp;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.line.LineListener;
import org.sassim.phy.line.Transceiver;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.trace.Layer;

/**
 * SP (6.8), which runs the phy reset sequence.
 *
 * <p>This class holds the machine's variables and the requests that any state obeys. The states are
 * in groups, as their clause is: {@link OobStates}, {@link WindowStates}, {@link TrainingStates},
 * {@link ReadyStates} and {@link SataStates}.
 */
final class Sp extends StateMachine<SpState, SpTransition> {
  /** Why SP0 is entered. */
  enum Cause {
    POWER_ON,
    HARD_RESET,
    MANAGEMENT_RESET,
    /** The link layer's request, or any transition of 6.8.3 to 6.8.7. */
    OTHER,
    DISABLE,
    PHY_TEST,
    POWER_OFF;

    boolean originatesReset() {
      return compareTo(DISABLE) < 0;
    }
  }

  /** How long after the loss of its link a phy still expects an answer to its COMINIT. */
  private static final long ANSWER_TIME = Ticks.MILLISECOND;

  final Transceiver line;
  final HotPlug hotPlug;
  final PhyEvents events = new PhyEvents(site);
  final WindowStates windows;
  final SataStates sata;
  private final OobStates oob;
  private final TrainingStates training;
  private final ReadyStates ready;
  private final Timer notReady;
  private PhyLayer.@Nullable Client client;
  private SpStates group;

  /** The hardware's settings within the programmed rates. */
  PhySettings programmed;

  /** What was programmed when the current or last negotiation began. */
  PhySettings settings;

  Cause cause = Cause.POWER_OFF;
  NegotiatedRate resetStatus = NegotiatedRate.UNKNOWN;
  ResetReason reason = ResetReason.POWER_ON;
  boolean mgmtReset;
  boolean sataDeviceAttached;
  boolean portSelectorAttached;

  // The outcome of speed negotiation.
  LinkRate rate = LinkRate.G1;
  boolean ssc;
  boolean multiplexing;
  int transmittedCapabilities;
  int receivedCapabilities;

  /** From Phy Layer Ready until SP0. */
  boolean linkUp;

  /** Whether the link layer's runs go out, which in a power management state they do not. */
  boolean transmitting;

  private long answerDueAt;

  Sp(Site site, PhySettings settings) {
    super(site, Layer.PHY, SpState.SP0, SpTransition.class);
    this.programmed = settings;
    this.settings = settings;
    this.line = new Transceiver(site, new Messages());
    this.hotPlug = new HotPlug(this, site);
    this.oob = new OobStates(this);
    this.windows = new WindowStates(this, site);
    this.training = new TrainingStates(this, site);
    this.ready = new ReadyStates(this);
    this.sata = new SataStates(this, site);
    this.group = oob;
    // A request must return before its confirmation.
    this.notReady = timer("Phy Layer Not Ready", () -> client().notReady());
  }

  void attach(PhyLayer.Client newClient) {
    client = newClient;
  }

  PhyLayer.Client client() {
    return requireNonNull(client, "no link layer is attached");
  }

  /** Starts again in SP0 because of a request. */
  void reset(Cause newCause) {
    cause = newCause;
    if (cause != Cause.OTHER) {
      mgmtReset = cause == Cause.MANAGEMENT_RESET;
    }
    hotPlug.freshStart();
    group.leave();
    take(SpTransition.ANY_TO_SP0);
  }

  void transmitPortSelectionSignal() {
    cause = Cause.OTHER;
    hotPlug.freshStart();
    group.leave();
    take(SpTransition.ANY_TO_SP25);
  }

  void go(SpTransition transition) {
    cause = Cause.OTHER;
    take(transition);
  }

  /** Takes a transition before which ResetStatus is set. */
  void go(SpTransition transition, NegotiatedRate status) {
    resetStatus = status;
    go(transition);
  }

  /** Gives up speed negotiation, by a transition to SP1 (6.7.4.2.4). */
  void fail(SpTransition transition, NegotiatedRate status) {
    if (status == NegotiatedRate.PHY_RESET_PROBLEM) {
      events.count(PhyEventSource.PHY_RESET_PROBLEM);
    }
    hotPlug.attemptFailed();
    go(transition, status);
  }

  /** Stop DWS and Phy Layer Not Ready. */
  void takeLinkDown() {
    if (linkUp) {
      answerDueAt = site.now() + ANSWER_TIME;
    }
    linkUp = false;
    site.simulation().workAhead().takeBack();
    transmitting = false;
    sataDeviceAttached = false;
    line.lineReceiver().stop();
    line.pace().start(notReady, 0);
  }

  /** Lets runs through to the link layer, at the rate that is now settled. */
  void startReceiver() {
    line.lineReceiver().openLogicalLinks(multiplexing ? 2 : 1, client()::receiver);
    client().startReceiver();
  }

  /** Begins the link layer's dwords. The caller confirms Phy Layer Ready. */
  void bringLinkUp(LinkDwords traffic) {
    linkUp = true;
    transmitting = true;
    resetStatus = NegotiatedRate.of(rate);
    hotPlug.freshStart();
    line.bringLinkUp(rate, traffic);
  }

  void setPortSelectorAttached(boolean attached) {
    if (portSelectorAttached != attached) {
      portSelectorAttached = attached;
      client().sataPortSelectorChanged();
    }
  }

  boolean isResetting() {
    if (linkUp
        || resetStatus == NegotiatedRate.PHY_RESET_PROBLEM
        || resetStatus == NegotiatedRate.UNSUPPORTED_PHY_ATTACHED) {
      return false;
    }
    return switch (state()) {
      case SP0, SP1 -> cause.originatesReset() && site.now() < answerDueAt;
      case SP2, SP26 -> false;
      default -> true;
    };
  }

  void hotPlugTimeout() {
    group.hotPlugTimeout();
  }

  Timer newTimer(String name, Runnable action) {
    return timer(name, action);
  }

  void start(Timer timer, long delay) {
    line.pace().start(timer, delay);
  }

  IllegalStateException unexpected(String message) {
    return brokenInvariant(message + " has no place here");
  }

  @Override
  protected void enter(SpState entered) {
    hotPlug.stop();
    SpStates next =
        switch (entered) {
          case SP0, SP1, SP2, SP3, SP4, SP5, SP6, SP7 -> oob;
          case SP8, SP9, SP10, SP11, SP12, SP13, SP14, SP27 -> windows;
          case SP28, SP29, SP30 -> training;
          case SP15, SP22 -> ready;
          case SP16, SP17, SP18, SP19, SP20, SP21, SP23, SP24, SP25, SP26 -> sata;
        };
    if (next != group) {
      group.leave();
      group = next;
    }
    group.enter(entered);
  }

  /** Hands each message to the group of the current state. */
  private final class Messages implements LineListener {
    @Override
    public void oobTransmitted() {
      group.oobTransmitted();
    }

    @Override
    public void oobDetected(Oob signal) {
      group.oobDetected(signal);
    }

    @Override
    public void oobCompleted(Oob signal) {
      group.oobCompleted(signal);
    }

    @Override
    public void syncAcquired() {
      group.syncAcquired();
    }

    @Override
    public void primitiveReceived(Primitive primitive) {
      group.primitiveReceived(primitive);
    }

    @Override
    public void trainDoneReceived() {
      group.trainDoneReceived();
    }

    @Override
    public void invalidDword(boolean disparityError) {
      if (linkUp) {
        events.countInvalidDword(disparityError);
      }
      group.invalidDword(disparityError);
    }

    @Override
    public void bufferOverflowed() {
      if (linkUp) {
        events.count(PhyEventSource.ELASTICITY_BUFFER_OVERFLOW);
      }
    }

    @Override
    public void noiseReceived() {
      group.noiseReceived();
    }

    @Override
    public void dwsLost(boolean incorrectMux) {
      group.dwsLost(incorrectMux);
    }

    @Override
    public void dwsReset() {
      group.dwsReset();
    }

    @Override
    public void surroundingsChanged() {
      hotPlug.surroundingsChanged();
      if (client != null) {
        client.surroundingsChanged();
      }
    }
  }
}
