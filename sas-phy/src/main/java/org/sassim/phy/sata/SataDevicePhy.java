package org.sassim.phy.sata;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.line.LineListener;
import org.sassim.phy.line.Pluggable;
import org.sassim.phy.line.Transceiver;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.RepeatedDwords;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.wire.Run;

/**
 * The phy of a SATA device: its half of the SATA OOB and speed negotiation sequences (6.7.2). It
 * starts powered off.
 *
 * <p>It answers COMRESET with COMINIT and COMWAKE with COMWAKE, and then offers ALIGN (0) at each
 * of its rates, highest first, until the host sends the same. SAS leaves these states to SATA, so
 * their names and numbers are our own.
 */
public final class SataDevicePhy extends StateMachine<SataDevicePhy.State, SataDevicePhy.Transition>
    implements Pluggable {
  /** How long each rate is offered: 2,048 dwords at 1.5 Gbps. */
  private static final long ALIGN_TIME = 2_048L * Ticks.perDword(LinkRate.G1);

  enum State implements MachineState {
    OFF("DP0:Off"),
    /** Silent until a COMRESET is over. */
    RESET("DP1:Reset"),
    COMINIT("DP2:COMINIT"),
    AWAIT_COMWAKE("DP3:Await_COMWAKE"),
    COMWAKE("DP4:COMWAKE"),
    SEND_ALIGN("DP5:Send_ALIGN"),
    READY("DP6:Ready"),
    /** Partial or Slumber. */
    ASLEEP("DP7:Asleep");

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
    POWERED_OFF(null, State.OFF),
    RESET_BEGUN(null, State.RESET),
    RESET_ENDED(State.RESET, State.COMINIT),
    COMINIT_TRANSMITTED(State.COMINIT, State.AWAIT_COMWAKE),
    COMWAKE_RECEIVED(State.AWAIT_COMWAKE, State.COMWAKE),
    COMWAKE_TRANSMITTED(State.COMWAKE, State.SEND_ALIGN),
    RATE_UNANSWERED(State.SEND_ALIGN, State.SEND_ALIGN),
    NO_COMMON_RATE(State.SEND_ALIGN, State.RESET),
    ALIGN_RECEIVED(State.SEND_ALIGN, State.READY),
    PUT_TO_SLEEP(State.READY, State.ASLEEP),
    WOKEN(State.ASLEEP, State.COMWAKE);

    private final Edge<State> edge;

    Transition(@Nullable State from, State to) {
      edge = new Edge<>(from, to, "6.7.2");
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private final LinkRate maxRate;
  private final Transceiver line;
  private final Timer alignTimeout;
  private final Timer notReady;
  private final PhyEvents events = new PhyEvents(site);
  private PhyLayer.@Nullable Client client;
  private LinkRate rate;
  private boolean takesComsasForComreset;
  private @Nullable SataPortSelector selector;

  public SataDevicePhy(Site site, LinkRate maxRate) {
    super(site, Layer.PHY, State.OFF, Transition.class);
    this.maxRate = maxRate;
    this.rate = maxRate;
    this.line = new Transceiver(site, new Messages());
    this.alignTimeout = timer("the host's ALIGN (0)", this::offerLowerRate);
    this.notReady = site.timer("Phy Layer Not Ready", () -> client().notReady());
  }

  /** Names the link layer, once, before power on. It gets Ready (SATA) and Not Ready. */
  public void attach(PhyLayer.Client newClient) {
    client = newClient;
  }

  /** Makes this one of the devices that answer COMSAS with COMINIT (6.7.3). */
  public void takeComsasForComreset() {
    takesComsasForComreset = true;
  }

  @Override
  public Transceiver transceiver() {
    return line;
  }

  public void powerOn() {
    if (state() == State.OFF) {
      line.setListening(true);
      announce();
    }
  }

  public void powerOff() {
    if (state() != State.OFF) {
      takeLinkDown(Transition.POWERED_OFF);
    }
    line.setListening(false);
  }

  /** Enters Partial or Slumber, as the link layers have agreed. They differ only in power. */
  public void sleep() {
    checkState(state() == State.READY, "%s cannot save power while its link is down", site);
    take(Transition.PUT_TO_SLEEP);
  }

  /** Leaves Partial or Slumber. A phy that is awake ignores this. */
  public void wake() {
    if (state() == State.ASLEEP) {
      take(Transition.WOKEN);
    }
  }

  /** Transmits a run, or drops it if the link is not ready. */
  public void transmit(Run run) {
    if (state() == State.READY) {
      line.transmit(0, run);
    }
  }

  /** The rate of the link, while it is ready. */
  public Optional<LinkRate> rate() {
    return state() == State.READY ? Optional.of(rate) : Optional.empty();
  }

  public PhyEvents events() {
    return events;
  }

  void putBehind(SataPortSelector portSelector) {
    selector = portSelector;
  }

  /** Takes the link down and waits for the host. */
  void awaitReset() {
    if (state() != State.OFF) {
      takeLinkDown(Transition.RESET_BEGUN);
    }
  }

  @Override
  protected void enter(State entered) {
    alignTimeout.stop();
    switch (entered) {
      case OFF, RESET, ASLEEP -> {
        line.lineReceiver().stop();
        line.transmitDcIdle();
      }
      case COMINIT -> line.transmitOob(Oob.COMINIT);
      case AWAIT_COMWAKE -> {
        if (selector != null) {
          line.transmitOob(Oob.COMWAKE); // This is how a port selector shows itself.
        }
      }
      case COMWAKE -> line.transmitOob(Oob.COMWAKE);
      case SEND_ALIGN -> offerRate();
      case READY -> enterReady();
    }
  }

  private void takeLinkDown(Transition transition) {
    if (state() == State.READY || state() == State.ASLEEP) {
      notReady.trigger();
    }
    take(transition);
  }

  /** Tells the host that something is there: the device, or just its port selector. */
  private void announce() {
    if (state() != State.RESET) {
      takeLinkDown(Transition.RESET_BEGUN);
    }
    rate = maxRate;
    if (selector == null || selector.isActive(this)) {
      take(Transition.RESET_ENDED);
    } else {
      line.transmitOob(Oob.COMWAKE);
    }
  }

  private void offerRate() {
    line.lineReceiver().stop();
    line.lineReceiver().start(Set.of(rate));
    line.transmitDwords(rate, RepeatedDwords.ALIGN_0);
    line.pace().start(alignTimeout, ALIGN_TIME);
  }

  private void offerLowerRate() {
    if (rate == LinkRate.G1) {
      take(Transition.NO_COMMON_RATE);
    } else {
      rate = rate == LinkRate.G3 ? LinkRate.G2 : LinkRate.G1;
      take(Transition.RATE_UNANSWERED);
    }
  }

  private void enterReady() {
    line.bringLinkUp(rate, LinkDwords.SATA);
    line.lineReceiver().openLogicalLinks(1, client()::receiver);
    client().sataReady();
  }

  private boolean isComreset(Oob oob) {
    return oob == Oob.COMINIT || (oob == Oob.COMSAS && takesComsasForComreset);
  }

  private PhyLayer.Client client() {
    return requireNonNull(client, "no link layer is attached");
  }

  private final class Messages implements LineListener {
    @Override
    public void oobDetected(Oob oob) {
      if (isComreset(oob)) {
        awaitReset();
      }
      if (oob == Oob.COMINIT && selector != null) {
        selector.comresetDetected(SataDevicePhy.this);
      }
    }

    @Override
    public void oobCompleted(Oob oob) {
      if (isComreset(oob)) {
        announce();
      } else if (oob == Oob.COMWAKE && state() == State.AWAIT_COMWAKE) {
        take(Transition.COMWAKE_RECEIVED);
      } else if (oob == Oob.COMWAKE) {
        wake();
      }
    }

    @Override
    public void oobTransmitted() {
      if (state() == State.COMINIT) {
        take(Transition.COMINIT_TRANSMITTED);
      } else if (state() == State.COMWAKE) {
        take(Transition.COMWAKE_TRANSMITTED);
      }
    }

    @Override
    public void primitiveReceived(Primitive primitive) {
      if (state() == State.SEND_ALIGN && primitive == Primitive.ALIGN_0) {
        take(Transition.ALIGN_RECEIVED);
      }
    }

    @Override
    public void invalidDword(boolean disparityError) {
      if (state() == State.READY) {
        events.countInvalidDword(disparityError);
      }
    }

    @Override
    public void bufferOverflowed() {
      events.count(PhyEventSource.ELASTICITY_BUFFER_OVERFLOW);
    }

    @Override
    public void dwsLost(boolean incorrectMux) {
      line.lineReceiver().resynchronize();
    }

    @Override
    public void dwsReset() {
      if (state() == State.READY) {
        events.count(PhyEventSource.LOSS_OF_DWORD_SYNC);
        announce();
      }
    }
  }
}
