package org.sassim.phy.sata;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.line.LineListener;
import org.sassim.phy.line.Pluggable;
import org.sassim.phy.line.Transceiver;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.OobSignal;
import org.sassim.phy.signal.RepeatedDwords;
import org.sassim.phy.wire.Run;

/**
 * The phy of a SATA device: its half of the SATA OOB and speed negotiation sequences (6.7.2). It
 * starts powered off.
 *
 * <p>It answers COMRESET with COMINIT and COMWAKE with COMWAKE, and then offers ALIGN (0) at each
 * of its rates, highest first, until the host sends the same. SAS does not define these states, so
 * they are no state machine of the standard.
 */
public final class SataDevicePhy implements Pluggable {
  /** How long each rate is offered: 2,048 dwords at 1.5 Gbps. */
  private static final long ALIGN_TIME = 2_048L * Ticks.perDword(LinkRate.G1);

  private enum State {
    OFF,
    RESET,
    AWAIT_COMWAKE,
    COMWAKE,
    SEND_ALIGN,
    READY,
    ASLEEP
  }

  private final Site site;
  private final LinkRate maxRate;
  private final Transceiver line;
  private final Timer alignTimeout;
  private final Timer notReady;
  private final PhyEvents events = new PhyEvents();
  private PhyLayer.@Nullable Client client;
  private State state = State.OFF;
  private LinkRate rate;
  private boolean takesComsasForComreset;
  private @Nullable SataPortSelector selector;

  public SataDevicePhy(Site site, LinkRate maxRate) {
    this.site = site;
    this.maxRate = maxRate;
    this.rate = maxRate;
    this.line = new Transceiver(site, new Messages());
    this.alignTimeout = site.timer("the host's ALIGN (0)", this::offerLowerRate);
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
    if (state == State.OFF) {
      line.setListening(true);
      announce();
    }
  }

  public void powerOff() {
    fallSilent(State.OFF);
    line.setListening(false);
  }

  /** Enters Partial or Slumber, as the link layers have agreed. They differ only in power. */
  public void sleep() {
    checkState(state == State.READY, "%s cannot save power while its link is down", site);
    state = State.ASLEEP;
    line.dwordReceiver().stop();
    line.transmitDcIdle();
  }

  /** Leaves Partial or Slumber. A phy that is awake ignores this. */
  public void wake() {
    if (state == State.ASLEEP) {
      transmitComwake();
    }
  }

  /** Transmits a run, or drops it if the link is not ready. */
  public void transmit(Run run) {
    if (state == State.READY) {
      line.transmit(0, run);
    }
  }

  /** The rate of the link, while it is ready. */
  public Optional<LinkRate> rate() {
    return state == State.READY ? Optional.of(rate) : Optional.empty();
  }

  public PhyEvents events() {
    return events;
  }

  void putBehind(SataPortSelector portSelector) {
    selector = portSelector;
  }

  /** Takes the link down and waits for the host. */
  void awaitReset() {
    if (state != State.OFF) {
      fallSilent(State.RESET);
    }
  }

  private void fallSilent(State next) {
    if (state == State.READY || state == State.ASLEEP) {
      notReady.trigger();
    }
    state = next;
    alignTimeout.stop();
    line.dwordReceiver().stop();
    line.transmitDcIdle();
  }

  /** Tells the host that something is there: the device, or just its port selector. */
  private void announce() {
    boolean reachable = selector == null || selector.isActive(this);
    fallSilent(reachable ? State.AWAIT_COMWAKE : State.RESET);
    rate = maxRate;
    line.transmitOob(reachable ? Oob.COMINIT : Oob.COMWAKE);
  }

  private void transmitComwake() {
    state = State.COMWAKE;
    line.transmitOob(Oob.COMWAKE);
  }

  private void offerRate() {
    state = State.SEND_ALIGN;
    line.dwordReceiver().stop();
    line.dwordReceiver().start(Set.of(rate));
    line.transmitDwords(rate, RepeatedDwords.ALIGN_0);
    line.pace().start(alignTimeout, ALIGN_TIME);
  }

  private void offerLowerRate() {
    if (rate == LinkRate.G1) {

      fallSilent(State.RESET);
    } else {
      rate = rate == LinkRate.G3 ? LinkRate.G2 : LinkRate.G1;
      offerRate();
    }
  }

  private void becomeReady() {
    state = State.READY;
    alignTimeout.stop();

    line.bringLinkUp(rate, LinkDwords.SATA);
    line.dwordReceiver().openLogicalLinks(1, client()::receiver);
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
      } else if (oob == Oob.COMWAKE && (state == State.AWAIT_COMWAKE || state == State.ASLEEP)) {
        transmitComwake();
      }
    }

    @Override
    public void oobTransmitted() {
      boolean wasCominit =
          line.signal() instanceof OobSignal sent
              && Oob.recognize(sent.idle(), sent.burst()) == Oob.COMINIT;
      if (state == State.COMWAKE) {
        offerRate();
      } else if (selector != null && wasCominit) {
        line.transmitOob(Oob.COMWAKE); // This is how a port selector shows itself.
      }
    }

    @Override
    public void primitiveReceived(Primitive primitive) {
      if (state == State.SEND_ALIGN && primitive == Primitive.ALIGN_0) {
        becomeReady();
      }
    }

    @Override
    public void invalidDword(boolean disparityError) {
      if (state == State.READY) {
        events.countInvalidDword(disparityError);
      }
    }

    @Override
    public void bufferOverflowed() {
      events.count(PhyEventSource.ELASTICITY_BUFFER_OVERFLOW);
    }

    @Override
    public void dwsLost(boolean incorrectMux) {
      line.dwordReceiver().resynchronize();
    }

    @Override
    public void dwsReset() {
      if (state == State.READY) {
        events.count(PhyEventSource.LOSS_OF_DWORD_SYNC);
        announce();
      }
    }
  }
}
