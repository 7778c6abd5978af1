package org.sassim.phy.line;

import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.coding.Decoder;
import org.sassim.phy.coding.DwordKind;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.DcIdle;
import org.sassim.phy.signal.DwordPattern;
import org.sassim.phy.signal.DwordSignal;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.signal.Signal;
import org.sassim.phy.wire.Probe;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;
import org.sassim.phy.wire.RunReceiver;

/**
 * The SP_DWS receiver (6.9.2): it decodes the dwords that matter, and skips the others.
 *
 * <p>A dword matters if it can change something: the primitives that give dword synchronization,
 * the first few of a new pattern, a dword with a wrong bit, and those after it until the running
 * disparity, the descrambler and SP_DWS have recovered. Each is scrambled, encoded, damaged,
 * decoded and shown to SP_DWS, in an event of its own, one tick before the link layer would see it.
 * While the receiver is in sync on a lane without faults none matters, and runs go straight to the
 * link layer. On a bit-exact lane all matter, up to {@link #BIT_EXACT_DWORDS} after the last
 * change.
 *
 * <p>A <em>slot</em> is the time at which the transmitter began a dword.
 */
public final class DwordReceiver {
  /** How far a bit-exact lane follows a steady stream: two ALIGNs, or four training patterns. */
  public static final int BIT_EXACT_DWORDS = 256;

  private static final long NEVER = Noise.NEVER;
  private static final long SHORTEST_LOCK = Ticks.MICROSECOND;
  private static final long LONGEST_LOCK = 20 * Ticks.MICROSECOND;

  /** Of six primitives in a row, three belong to one redundant primitive sequence. */
  private static final int PRIMITIVES_REPORTED = 6;

  private static final int LAST_SIX = 0b111111;

  private final Site site;
  private final Pace pace;
  private final LineListener listener;
  private final SpDws dws;
  private final LogicalLinks links;
  private final BitPath bits = new BitPath();
  private final SplittableRandom lockTimes;
  private final Timer nextDword;
  private Noise noise;
  private long delay;

  private Signal signal = new DcIdle(0);
  private Set<LinkRate> acceptedRates = Set.of();
  private LinkRate rate = LinkRate.G1;

  /** The signal, if it is dwords at a rate that the receiver accepts. */
  private @Nullable DwordSignal dwords;

  private long lockedAt;
  private boolean fastPath;

  /** The slot after the last one that was looked at, and the slot that the timer stands for. */
  private long cursor;

  private long dueSlot;
  private long bitExactUntil;
  private int primitivesToReport;

  /** One bit for each of the last six dwords, set if it was TRAIN_DONE. */
  private int trainDones;

  DwordReceiver(Site site, Pace pace, LineListener listener, Probe probe) {
    this.site = site;
    this.pace = pace;
    this.listener = listener;
    this.dws = new SpDws(site, pace, listener::dwsReset);
    this.links = new LogicalLinks(site, probe);
    this.lockTimes = site.newRandom("lock times");
    this.nextDword = site.timer("a dword to decode", this::receiveDword);
    this.noise = new Noise(site);
  }

  /** Set Rate and Start DWS. The receiver locks to whichever of the rates arrives. */
  public void start(Set<LinkRate> rates) {
    acceptedRates = rates;
    dwords = null;
    tune();
    resynchronize();
  }

  /** Set Rate, to the rate that the receiver has locked to. */
  public void keepRate() {
    acceptedRates = Set.of(rate);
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
    acceptedRates = Set.of();
    dwords = null;
    fastPath = false;
    nextDword.stop();
  }

  /** Passes runs on from now on; if there are two logical links, from the first MUX on. */
  public void openLogicalLinks(int count, IntFunction<RunReceiver> receivers) {
    links.open(count, receivers, period(), delay);
    plan();
  }

  public boolean isSynchronized() {
    return dws.isSynchronized();
  }

  /** The rate of the dwords that the receiver last locked to. */
  public LinkRate rate() {
    return rate;
  }

  /** Names the faults and the delay of the incoming lane, again whenever they change. */
  public void setLane(Noise laneNoise, long laneDelay) {
    noise = laneNoise;
    delay = laneDelay;
    links.setDelay(delay);
    bitExactUntil = presentSlot() + (long) BIT_EXACT_DWORDS * period();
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
    if (link >= links.count()) {
      return;
    }
    if (fastPath && run.kind() != Run.Kind.INVALID) {
      links.queue(link).add(run);
    } else {
      leaveFastPath();
      links.held(link).hold(run);
      plan();
    }
  }

  /** Where {@link #accept} puts good runs, while it looks at none of their dwords. */
  public @Nullable RunQueue calmQueue(int link) {
    return fastPath && link < links.count() ? links.queue(link) : null;
  }

  void arrive(Signal next) {
    if (linkDwords() != null) {
      links.cutAt(presentSlot());
      links.dropHeld();
    }
    signal = next;
    tune();
    expectPrimitives();
    plan();
  }

  /** Follows the signal if its rate will do. Locking takes time, unless it goes on at that rate. */
  private void tune() {
    DwordSignal before = dwords;
    dwords =
        signal instanceof DwordSignal stream && acceptedRates.contains(stream.rate())
            ? stream
            : null;
    if (dwords != null && (before == null || before.rate() != dwords.rate())) {
      rate = dwords.rate();
      lockedAt = slotAtOrAfter(site.now() + lockTimes.nextLong(SHORTEST_LOCK, LONGEST_LOCK));
    }
  }

  private void expectPrimitives() {
    LinkDwords traffic = linkDwords();
    primitivesToReport = traffic == null || traffic == LinkDwords.SATA ? PRIMITIVES_REPORTED : 0;
    bitExactUntil = Math.max(presentSlot(), lockedAt) + (long) BIT_EXACT_DWORDS * period();
  }

  /** Chooses between the fast path and holding runs, and the next dword to look at. */
  private void plan() {
    if (!dws.isStarted()) {
      nextDword.stop();
      return;
    }
    long from = Math.max(presentSlot(), dwords == null ? 0 : dwords.start());
    if (!isCalm() || !noise.isSilentFrom(from, rate)) {
      leaveFastPath();
    } else if (!fastPath && links.count() > 0 && links.isSpentAt(from)) {
      links.dropHeld();
      fastPath = true;
    }
    long awaited = nextAwaitedSlot(from);
    dueSlot = Math.min(awaited, nextChoreSlot(from));
    if (dueSlot == NEVER) {
      nextDword.stop();
    } else if (awaited != NEVER) {
      pace.startAt(nextDword, dueSlot + lag());
    } else {
      nextDword.startHousekeeping(dueSlot + lag() - site.now());
    }
  }

  private void leaveFastPath() {
    if (fastPath) {
      fastPath = false;
      links.recallFrom(presentSlot());
    }
  }

  /** Whether good dwords would change nothing in the receiver. */
  private boolean isCalm() {
    return dws.isSynchronized()
        && !dws.isRecovering()
        && bits.isInStep()
        && (links.count() == 0 || links.isAligned());
  }

  /** The next slot that a settled domain cannot still have before it. */
  private long nextAwaitedSlot(long earliest) {
    if (dwords == null) {
      return dws.isHunting() ? NEVER : earliest;
    }
    long from = dws.isHunting() ? Math.max(earliest, lockedAt) : earliest;
    boolean inTraffic = linkDwords() != null;
    boolean awaitsMux = inTraffic && links.count() > 0 && !links.isAligned();
    if (dws.isRecovering() || (!dws.isHunting() && (awaitsMux || !bits.isInStep()))) {
      return from;
    }
    long next = NEVER;
    if (!dws.isSynchronized() || primitivesToReport > 0) {
      long primitive = dwords.pattern().nextControl(dwords.indexAt(from));
      next = primitive < 0 ? NEVER : dwords.timeOf(primitive);
    }
    if (inTraffic && !fastPath) {
      long dword = links.nextDwordFrom(from, noise.isBitExact() || !dws.isSynchronized(), noise);
      next = dword == NEVER ? next : Math.min(next, Math.max(from, slotAround(dword)));
    }
    return next;
  }

  /** The next slot that matters only because of random errors, or because the lane is bit-exact. */
  private long nextChoreSlot(long earliest) {
    if (dwords == null) {
      return NEVER;
    }
    long from = dws.isHunting() ? Math.max(earliest, lockedAt) : earliest;
    if (noise.isBitExact() && from < bitExactUntil) {
      return from;
    }
    long error = dws.isHunting() ? NEVER : noise.nextErrorFrom(from, rate);
    return Math.min(error == NEVER ? NEVER : slotAround(error), nextOverflowFrom(from));
  }

  private long nextOverflowFrom(long slot) {
    return dws.isSynchronized() && linkDwords() != null
        ? noise.nextOverflowFrom(slot, rate)
        : NEVER;
  }

  private void receiveDword() {
    long slot = dueSlot;
    if (slot != cursor) {
      bits.skipped();
      trainDones = 0;
    }
    cursor = slot + period();
    int link =
        links.count() == 2 ? (int) ((slot - Math.min(slot, signal.start())) / period() % 2) : 0;
    HeldRuns held = seek(slot, link);
    long arrived = dwords == null ? 0 : send(dwords, slot, held);

    Decoder decoder = bits.decoder();
    if (dws.isHunting()) {
      hunt(arrived);
    } else if (nextOverflowFrom(slot) == slot) {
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
    if (linkDwords() == null) {
      held.seekNothing(slot - links.shiftOf(link));
    } else {
      held.seek(slot - links.shiftOf(link), links.period());
    }
    return held;
  }

  /** The bits that the lane delivers for a slot. */
  private long send(DwordSignal stream, long slot, @Nullable HeldRuns held) {
    long index = stream.indexAt(slot);
    long errors = noise.errorsIn(slot, rate) | (held == null ? 0 : held.chosenErrors(noise));
    if (errors != 0 || (held != null && held.isInRun())) {
      bitExactUntil = cursor + (long) BIT_EXACT_DWORDS * period();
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
    boolean incorrectMux = dws.isSynchronized() && isIncorrectMux(primitive, link);
    if (incorrectMux) {
      dws.incorrectMuxReceived();
    }
    // The primitives of a training or test pattern mean nothing to the link layer (A.4).
    boolean forLinkLayer = kind == DwordKind.INVALID || (linkDwords() != null && !fastPath);
    if (held != null && forLinkLayer && (wasSynchronized || dws.isSynchronized())) {
      links.deliver(link, kind, dword);
    }

    trainDones = ((trainDones << 1) | (primitive == Primitive.TRAIN_DONE ? 1 : 0)) & LAST_SIX;
    if (kind == DwordKind.INVALID) {
      expectPrimitives();
      listener.invalidDword(bits.decoder().hadDisparityError());
    }
    if (wasSynchronized && !dws.isSynchronized()) {
      listener.dwsLost(incorrectMux);
    } else if (dws.isSynchronized()) {
      report(wasSynchronized, kind, held != null && held.isInRun() ? null : primitive);
    }
  }

  private boolean isIncorrectMux(@Nullable Primitive primitive, int link) {
    return primitive != null
        && primitive.family() == Primitive.Family.MUX
        && links.isIncorrect(primitive, link);
  }

  private void report(boolean wasSynchronized, DwordKind kind, @Nullable Primitive primitive) {
    if (!wasSynchronized) {
      expectPrimitives();
      listener.syncAcquired();
    }
    if (primitivesToReport > 0
        && dwords != null
        && kind != DwordKind.INVALID
        && dwords.pattern().isControl(dwords.indexAt(dueSlot))) {
      primitivesToReport--;
    }
    if (primitive != null) {
      listener.primitiveReceived(primitive);
    }
    if (Integer.bitCount(trainDones) >= Primitive.TRAIN_DONE.sequence().detectedAfter()) {
      listener.trainDoneReceived();
    }
  }

  private @Nullable LinkDwords linkDwords() {
    return dwords != null && dwords.pattern() instanceof LinkDwords traffic ? traffic : null;
  }

  private int period() {
    return Ticks.perDword(rate);
  }

  /** From a slot until the look at it. */
  private long lag() {
    return Math.max(period(), links.period()) + delay - 1;
  }

  /** The first slot that has been neither looked at nor skipped. */
  private long presentSlot() {
    return slotAtOrAfter(Math.max(cursor, site.now() - lag()));
  }

  private long slotAround(long time) {
    return time - time % period();
  }

  private long slotAtOrAfter(long time) {
    return slotAround(time + period() - 1);
  }
}
