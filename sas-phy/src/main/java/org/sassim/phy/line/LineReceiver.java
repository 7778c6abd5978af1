package org.sassim.phy.line;

import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.coding.Decoder;
import org.sassim.phy.coding.DwordKind;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.DwordPattern;
import org.sassim.phy.signal.DwordSignal;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.signal.Signal;
import org.sassim.phy.wire.Probe;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;
import org.sassim.phy.wire.RunReceiver;

/**
 * The SP_DWS receiver (6.9.2): it decodes the dwords that its {@link SlotChooser} names, and skips
 * the others. Each is scrambled, encoded, damaged, decoded and shown to SP_DWS, in an event of its
 * own, one tick before the link layer would see it. While the receiver is in sync on a lane without
 * faults none is named, and runs take the fast path of its {@link LogicalLinks}.
 *
 * <p>A <em>slot</em> is the time at which the transmitter began a dword.
 */
public final class LineReceiver {
  private static final long NEVER = Noise.NEVER;

  private final Site site;
  private final Pace pace;
  private final LineListener listener;
  private final Tuner tuner;
  private final SpDws dws;
  private final LogicalLinks links;
  private final BitPath bits = new BitPath();
  private final PatternReports reports;
  private final SlotChooser chooser;
  private final Timer nextDword;
  private Noise noise;
  private long delay;

  /** The slot after the last one that was looked at. */
  private long cursor;

  /** The slot that the timer stands for. */
  private long dueSlot;

  LineReceiver(Site site, Pace pace, LineListener listener, Probe probe) {
    this.site = site;
    this.pace = pace;
    this.listener = listener;
    this.tuner = new Tuner(site);
    this.dws = new SpDws(site, pace, listener::dwsReset);
    this.links = new LogicalLinks(site, probe);
    this.reports = new PatternReports(listener);
    this.chooser = new SlotChooser(tuner, dws, links, bits, reports);
    this.nextDword = site.timer("a dword to decode", this::receiveDword);
    this.noise = new Noise(site);
  }

  /** Set Rate and Start DWS. The receiver locks to whichever of the rates arrives. */
  public void start(Set<LinkRate> rates) {
    tuner.accept(rates);
    resynchronize();
  }

  /** Set Rate, to the rate that the receiver has locked to. */
  public void keepRate() {
    tuner.keepRate();
  }

  /** Start DWS after DWS Lost. */
  public void resynchronize() {
    dws.start();
    plan();
  }

  /** Stop DWS. What was on its way to the link layer is lost. */
  public void stop() {
    dws.stop();
    links.close();
    tuner.accept(Set.of());
    nextDword.stop();
  }

  /** Passes runs on from now on; if there are two logical links, from the first MUX on. */
  public void openLogicalLinks(int count, IntFunction<RunReceiver> receivers) {
    links.open(count, receivers, tuner.period(), delay);
    plan();
  }

  public boolean isSynchronized() {
    return dws.isSynchronized();
  }

  /** The rate of the dwords that the receiver last locked to. */
  public LinkRate rate() {
    return tuner.rate();
  }

  /** Names the faults and the delay of the incoming lane, again whenever they change. */
  public void setLane(Noise laneNoise, long laneDelay) {
    noise = laneNoise;
    delay = laneDelay;
    links.setDelay(delay);
    chooser.changedAt(presentSlot());
    plan();
  }

  /** The lane has lost a dword, which only multiplexing notices. */
  public void slip() {
    leaveFastPath();
    links.slip(presentSlot());
    plan();
  }

  /** Takes a run as it leaves the transmitter. */
  public void accept(int link, Run run) {
    RunQueue queue = links.fastQueue(link);
    if (queue != null && run.kind() != Run.Kind.INVALID) {
      queue.add(run);
    } else if (link < links.count()) {
      leaveFastPath();
      run.unfoldTo(links.held(link)::hold);
      plan();
    }
  }

  /** Where {@link #accept} puts good runs, while it looks at none of their dwords. */
  public @Nullable RunQueue calmQueue(int link) {
    return links.fastQueue(link);
  }

  void arrive(Signal next) {
    if (tuner.traffic() != null) {
      links.cutAt(presentSlot());
      links.dropHeld();
    }
    tuner.follow(next);
    expectNewPattern();
    plan();
  }

  private void expectNewPattern() {
    reports.restart(tuner.traffic());
    chooser.changedAt(Math.max(presentSlot(), tuner.lockedAt()));
  }

  /** Chooses between the fast path and holding runs, and the next dword to look at. */
  private void plan() {
    if (!dws.isStarted()) {
      nextDword.stop();
      return;
    }
    long from = Math.max(presentSlot(), tuner.dwords() == null ? 0 : tuner.signalStart());
    if (chooser.isCalm() && noise.isSilentFrom(from, tuner.rate())) {
      links.tryFastPath(from);
    } else {
      leaveFastPath();
    }
    long awaited = chooser.nextAwaited(from, noise);
    dueSlot = Math.min(awaited, chooser.nextChore(from, noise));
    if (dueSlot == NEVER) {
      nextDword.stop();
    } else if (awaited != NEVER) {
      pace.startAt(nextDword, dueSlot + lag());
    } else {
      nextDword.startHousekeeping(dueSlot + lag() - site.now());
    }
  }

  private void leaveFastPath() {
    if (links.isOnFastPath()) {
      links.leaveFastPath(presentSlot());
    }
  }

  private void receiveDword() {
    long slot = dueSlot;
    if (slot != cursor) {
      bits.skipped();
      reports.skipped();
    }
    cursor = slot + tuner.period();
    int link = links.linkOf(slot, tuner.signalStart(), tuner.period());
    HeldRuns held = seek(slot, link);
    DwordSignal dwords = tuner.dwords();
    long arrived = dwords == null ? 0 : send(dwords, slot, held);
    Decoder decoder = bits.decoder();
    if (dws.isHunting()) {
      hunt(arrived);
    } else if (chooser.nextOverflow(slot, noise) == slot) {
      decoder.decode(arrived);
      overflow(link, held != null);
    } else {
      interpret(decoder.decode(arrived), link, held);
    }
    plan();
  }

  /** Finds the slot among the held runs, or returns null if the link layer does not listen. */
  private @Nullable HeldRuns seek(long slot, int link) {
    if (links.count() == 0) {
      return null;
    }
    HeldRuns held = links.held(link);
    if (tuner.traffic() == null) {
      held.seekNothing(slot - links.shiftOf(link));
    } else {
      held.seek(slot - links.shiftOf(link), links.period());
    }
    return held;
  }

  /** The bits that the lane delivers for a slot. */
  private long send(DwordSignal stream, long slot, @Nullable HeldRuns held) {
    long index = stream.indexAt(slot);
    long errors = noise.errorsIn(slot, rate()) | (held == null ? 0 : held.chosenErrors(noise));
    if (errors != 0 || (held != null && held.isInRun())) {
      chooser.changedAt(cursor);
    }
    DwordPattern pattern = stream.pattern();
    return held != null && pattern instanceof LinkDwords between
        ? bits.send(held.sentDword(between, index), held.sentControl(between, index), errors, noise)
        : bits.send(pattern.dword(index), pattern.isControl(index), errors, noise);
  }

  /** Find Dword: nothing counts until K28.5 and three good data characters. */
  private void hunt(long arrived) {
    boolean comma = bits.decoder().findComma(arrived);
    DwordKind kind = bits.decoder().decode(arrived);
    if (comma && kind == DwordKind.PRIMITIVE) {
      dws.dwordReceived(kind);
    } else if (kind == DwordKind.INVALID) {
      listener.noiseReceived();
    }
  }

  /** The dword finds the elasticity buffer full, and is lost as a deletable primitive would be. */
  private void overflow(int link, boolean linkLayerListens) {
    if (linkLayerListens) {
      links.deliver(link, DwordKind.PRIMITIVE, Primitive.ALIGN_0.code());
      links.slip(cursor);
    }
    listener.bufferOverflowed();
  }

  /** Shows a dword to SP_DWS and the link layer, and only then to SP, which may stop everything. */
  private void interpret(DwordKind kind, int link, @Nullable HeldRuns held) {
    int dword = bits.decoder().dword();
    Primitive primitive = kind == DwordKind.PRIMITIVE ? Primitive.ofCode(dword).orElse(null) : null;
    boolean wasSynchronized = dws.isSynchronized();
    if (kind == DwordKind.INVALID) {
      leaveFastPath();
    }
    dws.dwordReceived(kind);
    boolean incorrectMux = dws.isSynchronized() && links.isIncorrectMux(primitive, link);
    if (incorrectMux) {
      dws.incorrectMuxReceived();
    }
    // The primitives of a training or test pattern mean nothing to the link layer (A.4).
    boolean forLinkLayer =
        kind == DwordKind.INVALID || (tuner.traffic() != null && !links.isOnFastPath());
    if (held != null && forLinkLayer && (wasSynchronized || dws.isSynchronized())) {
      links.deliver(link, kind, dword);
    }
    reports.decoded(primitive);
    if (kind == DwordKind.INVALID) {
      expectNewPattern();
      listener.invalidDword(bits.decoder().hadDisparityError());
    }
    if (wasSynchronized && !dws.isSynchronized()) {
      listener.dwsLost(incorrectMux);
    } else if (dws.isSynchronized()) {
      report(wasSynchronized, kind, held != null && held.isInRun() ? null : primitive);
    }
  }

  private void report(boolean wasSynchronized, DwordKind kind, @Nullable Primitive primitive) {
    if (!wasSynchronized) {
      expectNewPattern();
      listener.syncAcquired();
    }
    DwordSignal dwords = tuner.dwords();
    reports.report(
        reports.areDue()
            && dwords != null
            && kind != DwordKind.INVALID
            && dwords.pattern().isControl(dwords.indexAt(dueSlot)),
        primitive);
  }

  /** From a slot until the look at it. */
  private long lag() {
    return Math.max(tuner.period(), links.period()) + delay - 1;
  }

  /** The first slot that has been neither looked at nor skipped. */
  private long presentSlot() {
    return tuner.slotAtOrAfter(Math.max(cursor, site.now() - lag()));
  }
}
