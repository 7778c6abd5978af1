package org.sassim.phy.cable;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.BitAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.line.Noise;
import org.sassim.phy.line.Outlet;
import org.sassim.phy.line.Transceiver;
import org.sassim.phy.signal.DcIdle;
import org.sassim.phy.signal.DwordSignal;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.signal.OobSignal;
import org.sassim.phy.signal.Signal;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;

/**
 * One direction of a cable, and its faults. A fault changes only what arrives: bits are flipped, or
 * nothing comes. Whatever follows from that is the receiver's doing.
 */
public final class Lane {
  /** At one half, the bits say nothing any more. */
  private static final double HIGHEST_ERROR_RATE = 0.5;

  private static final double HIGHEST_CLOCK_ERROR = 100_000;

  private record InFlight(Signal signal, long arrival) {}

  private final Transceiver from;
  private final Transceiver to;
  private final Site site;
  private final Noise noise;
  private final Outlet outlet = new Carrier();
  private final ArrayDeque<InFlight> signals = new ArrayDeque<>(2);
  private final Timer nextArrival;
  private final Timer nextFlap;
  private final Timer burstEnd;
  private @Nullable Interposer interposer;
  private long delay;
  private boolean plugged;
  private boolean removed;
  private boolean cut;
  private boolean flappedDown;

  /** Whether signals get through: it is plugged in, not cut and not in the gap of a flap. */
  private boolean conducts;

  private long flapDownTime;
  private long flapUpTime;
  private int flapsLeft;
  private int capabilityErrors;

  Lane(Transceiver from, Transceiver to, long delay) {
    this.from = from;
    this.to = to;
    this.site = from.site().part("to " + to.site());
    this.noise = new Noise(site);
    this.nextArrival = site.timer("a signal to cross the cable", this::deliverSignal);
    this.nextFlap = site.timer("the cable to stop flapping", this::flapOver);
    this.burstEnd = site.timer("a burst of errors to end", this::tellBothEnds);
    setDelay(delay);
  }

  /** Makes each bit wrong with this probability, at every link rate, busy or idle. */
  public void setBitErrorRate(double errorsPerBit) {
    for (LinkRate rate : LinkRate.values()) {
      setBitErrorRate(rate, errorsPerBit);
    }
  }

  /** Sets the bit error rate for one physical link rate only, as of a marginal cable. */
  public void setBitErrorRate(LinkRate rate, double errorsPerBit) {
    checkArgument(
        errorsPerBit >= 0 && errorsPerBit <= HIGHEST_ERROR_RATE,
        "the bit error rate from %s must be between 0 and 0.5, but got %s",
        site,
        errorsPerBit);
    boolean better = errorsPerBit < noise.errorRate(rate);
    noise.setErrorRate(rate, errorsPerBit);
    tellReceiver();
    if (better) {
      tellBothEnds();
    }
  }

  /** Flips one bit, once, when its run comes. */
  public void flip(BitAddress address) {
    noise.flip(address);
    tellReceiver();
  }

  /** Garbles the bits from now on for a time: the first is wrong, and each other by even chance. */
  public void burst(Duration length) {
    long end = site.now() + positive(length, "a burst");
    noise.burstUntil(end);
    burstEnd.startAt(Math.max(arrivalOfBitsSentBy(end), burstEnd.deadline()));
    tellReceiver();
  }

  /** Inverts a bit of the next SNW-3, from 0 for START to 31 for PARITY. */
  public void flipCapabilityBit(int bit) {
    checkArgument(bit >= 0 && bit < Integer.SIZE, "SNW-3 has bits 0 to 31, but got %s", bit);
    capabilityErrors ^= OobSignal.ONE_CELL >>> bit;
  }

  /**
   * Moves the stream by one dword, so that the logical links of a multiplexed link change places.
   */
  public void slipDword() {
    if (!removed) {
      to.lineReceiver().slip();
    }
  }

  /** Makes the transmitter's clock this much faster than the receiver's. */
  public void setClockError(double partsPerMillion) {
    checkArgument(
        partsPerMillion >= 0 && partsPerMillion <= HIGHEST_CLOCK_ERROR,
        "the clock error from %s must be between 0 and 100,000 ppm, but got %s",
        site,
        partsPerMillion);
    noise.setClockError(partsPerMillion);
    tellReceiver();
  }

  /** Lets nothing through until {@link #heal}. */
  public void cut() {
    cut = true;
    updateContact();
  }

  /** Loses contact now and regains it, a number of times. Settling waits for the last. */
  public void flap(Duration down, Duration up, int times) {
    checkArgument(times > 0, "a cable flaps at least once, but got %s times", times);
    long downTime = positive(down, "the time without contact");
    flapUpTime = positive(up, "the time with contact");
    flapDownTime = downTime;
    flapsLeft = times;
    flappedDown = false;
    flapOver();
  }

  /** Ends every fault of this lane. */
  public void heal() {
    cut = false;
    flappedDown = false;
    capabilityErrors = 0;
    nextFlap.stop();
    if (burstEnd.isRunning()) {
      burstEnd.startAt(arrivalOfBitsSentBy(site.now()));
    }
    noise.clear();
    tellReceiver();
    updateContact();
    tellBothEnds();
  }

  /** Shows the 40 bits of each dword that the receiver decodes. Bit 39 is the first to arrive. */
  void watchBits(LongConsumer watcher) {
    noise.watchBits(watcher);
  }

  /** The place of the transmitting phy, named after this lane. */
  public Site site() {
    return site;
  }

  /** What the runs of this lane pass through, if anything. */
  public @Nullable Interposer interposer() {
    return interposer;
  }

  /**
   * Hands every run to an interposer from now on, which calls {@link #deliver} for what shall
   * arrive.
   */
  public void setInterposer(Interposer newInterposer) {
    site.simulation().workAhead().takeBack();
    interposer = newInterposer;
  }

  /** Lets a run arrive, as if the transmitter had sent it. */
  public void deliver(int logicalLink, Run run) {
    if (conducts) {
      to.lineReceiver().accept(logicalLink, run);
    } else if (run.kind() == Run.Kind.PRIMITIVES
        && run.primitive().family() == Primitive.Family.BROADCAST) {
      // Nothing acknowledges a Broadcast, and a gap of under 1 ms resets no link (6.9.1).
      site.trace(Layer.PHY, TraceEvent.Kind.NOTE, "no contact: " + run.primitive() + " is lost");
    }
  }

  /** The time of a dword on each logical link; zero while the transmitter's link is down. */
  public int dwordPeriod() {
    return from.signal() instanceof DwordSignal dwords
            && dwords.pattern() instanceof LinkDwords traffic
        ? Ticks.perDword(dwords.rate()) * traffic.logicalLinks()
        : 0;
  }

  /** A fault has ended, so that settling waits for both phys to try again. */
  public void tellBothEnds() {
    if (!removed) {
      from.surroundingsChanged();
      to.surroundingsChanged();
    }
  }

  Outlet outlet() {
    return outlet;
  }

  void setPlugged(boolean newPlugged) {
    plugged = newPlugged;
    updateContact();
  }

  /** The receiver hears at once that nothing more comes, before another cable can reach it. */
  void remove() {
    removed = true;
    signals.clear();
    nextArrival.stop();
    to.receive(new DcIdle(site.now()), delay);
  }

  /** Joins the phys again, after {@link #remove}. */
  void install() {
    removed = false;
    tellReceiver();
  }

  void setDelay(long ticks) {
    delay = ticks;
    tellReceiver();
  }

  void setBitExact(boolean bitExact) {
    noise.setBitExact(bitExact);
    tellReceiver();
  }

  /** Late enough for the last dword to have been decoded, on any link. */
  private long arrivalOfBitsSentBy(long time) {
    return time + delay + 2L * Ticks.perDword(LinkRate.G1);
  }

  private void flapOver() {
    flappedDown = !flappedDown;
    if (flappedDown) {
      nextFlap.start(flapDownTime);
    } else if (--flapsLeft > 0) {
      nextFlap.start(flapUpTime);
    }
    updateContact();
  }

  private void updateContact() {
    boolean conductedBefore = conducts;
    conducts = plugged && !cut && !flappedDown;
    if (conducts != conductedBefore) {
      site.simulation().workAhead().takeBack();
      tellBothEnds();
      send(conducts ? from.signal() : new DcIdle(site.now()));
    }
  }

  private void tellReceiver() {
    if (!removed) {
      to.lineReceiver().setLane(noise, delay);
    }
  }

  private void send(Signal signal) {
    if (interposer != null) {
      interposer.signalChanged();
    }
    signals.addLast(new InFlight(signal, site.now() + delay));
    from.pace().startAt(nextArrival, signals.getFirst().arrival());
  }

  private void deliverSignal() {
    Signal signal = signals.removeFirst().signal();
    if (!signals.isEmpty()) {
      from.pace().startAt(nextArrival, signals.getFirst().arrival());
    }
    to.receive(signal, delay);
  }

  private static long positive(Duration duration, String what) {
    long ticks = Ticks.of(duration);
    checkArgument(ticks > 0, "%s must be longer than zero", what);
    return ticks;
  }

  @Override
  public String toString() {
    return "the lane from " + site;
  }

  /** The lane as its two phys see it. */
  private final class Carrier implements Outlet {
    @Override
    public void carry(Signal signal) {
      if (!conducts) {
        return;
      }
      if (signal instanceof OobSignal bits && bits.cells() != OobSignal.ONE_CELL) {
        send(bits.withCells(bits.cells() ^ capabilityErrors));
        capabilityErrors = 0;
      } else {
        send(signal);
      }
    }

    @Override
    public void carry(int logicalLink, Run run) {
      if (interposer == null) {
        deliver(logicalLink, run);
      } else {
        Interposer equipment = interposer;
        run.unfoldTo(part -> equipment.carry(logicalLink, part));
      }
    }

    @Override
    public @Nullable RunQueue directQueue(int logicalLink) {
      return interposer == null && conducts ? to.lineReceiver().calmQueue(logicalLink) : null;
    }

    @Override
    public boolean isHeard() {
      return conducts && to.isListening();
    }

    @Override
    public void audienceChanged() {
      from.surroundingsChanged();
    }
  }
}
