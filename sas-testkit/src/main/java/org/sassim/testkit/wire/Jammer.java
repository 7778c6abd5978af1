package org.sassim.testkit.wire;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.EvictingQueue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.sassim.domain.Wires;
import org.sassim.domain.access.DomainAccess;
import org.sassim.link.frame.AddressFrames;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * Sits in a cable and tampers with chosen primitives and frames, as a hardware jammer does.
 *
 * <pre>{@code
 * Jammer jammer = Jammer.on(cable.from(disk));
 * jammer.onPrimitive(Primitive.ACK).nth(3).drop();
 * jammer.onFrame(0x01).atRandom(0.01).corrupt();
 * }</pre>
 *
 * <p>Whatever it does is in its {@link #log}, and in the trace as a note of the transmitting phy
 * that begins with {@link #TRACE_PREFIX}.
 */
public final class Jammer implements AutoCloseable {
  /** How the jammer's notes in a trace begin. */
  public static final String TRACE_PREFIX = "jammer ";

  private static final int LOG_CAPACITY = 10_000;

  /** Delimiters belong to their frame, and the others are no part of what a link layer sends. */
  private static final ImmutableSet<Primitive.Family> NOT_SENT_ALONE =
      Sets.immutableEnumSet(
          Primitive.Family.SOF,
          Primitive.Family.EOF,
          Primitive.Family.SOAF,
          Primitive.Family.EOAF,
          Primitive.Family.SATA_SOF,
          Primitive.Family.SATA_EOF,
          Primitive.Family.ALIGN,
          Primitive.Family.MUX,
          Primitive.Family.TRAIN,
          Primitive.Family.TRAIN_DONE);

  private final String name;
  private final List<JammedLane> lanes;
  private final Site site;
  private final SplittableRandom random;
  private final List<JamRule> rules = new ArrayList<>();
  private final EvictingQueue<String> log = EvictingQueue.create(LOG_CAPACITY);
  private final List<Timer> insertions = new ArrayList<>();
  private boolean closed;

  private Jammer(Wires wires) {
    name = "the jammer on " + wires;
    lanes = DomainAccess.get().lanes(wires).stream().map(JammedLane::of).toList();
    site = lanes.get(0).site();
    random = site.newRandom("jammer " + lanes.get(0).jammersEver());
    lanes.forEach(lane -> lane.add(this));
  }

  /** Puts a jammer, without rules, into a cable or some of its lanes and directions. */
  public static Jammer on(Wires wires) {
    return new Jammer(wires);
  }

  /** Begins a rule for the sequences of one primitive. */
  public JamTrigger onPrimitive(Primitive primitive) {
    checkSentAlone(primitive.family());
    return JamTrigger.ofPrimitives(this, primitive.toString(), primitive::equals);
  }

  /** Begins a rule for every version of a primitive, such as any OPEN_REJECT. */
  public JamTrigger onPrimitive(Primitive.Family family) {
    checkSentAlone(family);
    return JamTrigger.ofPrimitives(this, family.name(), primitive -> primitive.family() == family);
  }

  /** Begins a rule for SSP frames, SMP frames and FISes. */
  public JamTrigger onFrame() {
    return JamTrigger.ofFrames(this, "frame", opening -> opening != Primitive.SOAF);
  }

  /** Begins a rule for the frames whose first byte, the FRAME TYPE or the FIS type, is this. */
  public JamTrigger onFrame(int type) {
    checkArgument(type >= 0 && type <= 0xFF, "a frame type is one byte, but got %s", type);
    return onFrame().where(frame -> frame.length > 0 && frame[0] == (byte) type);
  }

  /** Begins a rule for OPEN address frames. */
  public JamTrigger onOpen() {
    return onAddressFrame("OPEN", AddressFrames::isOpen);
  }

  /** Begins a rule for IDENTIFY address frames. */
  public JamTrigger onIdentify() {
    return onAddressFrame("IDENTIFY", AddressFrames::isIdentify);
  }

  /**
   * Inserts a primitive sequence on each wire whose link is up, behind what has been sent so far.
   */
  public void insert(Primitive primitive) {
    checkOpen();
    requireNonNull(primitive);
    for (JammedLane lane : lanes) {
      if (lane.insert(primitive)) {
        record(lane.site(), "inserts " + primitive);
      }
    }
  }

  /** Calls {@link #insert} when {@code domain.now()} reaches a time. Settling waits for that. */
  public void insertAt(Duration time, Primitive primitive) {
    checkOpen();
    requireNonNull(primitive);
    long ticks = Ticks.of(time);
    checkArgument(
        !time.minus(Ticks.toDuration(site.now())).isNegative(),
        "%s cannot insert at %s: it is already %s",
        this,
        time,
        Ticks.toDuration(site.now()));
    Timer timer = site.timer("the jammer's time to insert " + primitive, () -> insert(primitive));
    timer.startAt(Math.max(ticks, site.now()));
    insertions.removeIf(earlier -> !earlier.isRunning());
    insertions.add(timer);
  }

  /** What the jammer did, oldest first, up to the last 10,000 times. */
  public List<String> log() {
    return ImmutableList.copyOf(log);
  }

  /** Takes the jammer out of the cable. What it has delayed still arrives. */
  @Override
  public void close() {
    closed = true;
    insertions.forEach(Timer::stop);
    lanes.forEach(lane -> lane.remove(this));
  }

  @Override
  public String toString() {
    return name;
  }

  JamRule add(JamRule rule) {
    checkOpen();
    rules.add(rule);
    return rule;
  }

  void remove(JamRule rule) {
    rules.remove(rule);
    lanes.forEach(JammedLane::faultEnded);
  }

  /** Lets each rule see a run. A rule's own code may add and remove rules. */
  void judge(Treatment treatment) {
    for (JamRule rule : ImmutableList.copyOf(rules)) {
      rule.judge(treatment);
    }
  }

  SplittableRandom random() {
    return random;
  }

  void record(Site lane, String deed) {
    log.add(Ticks.format(lane.now()) + ", " + lane + ": " + deed);
    lane.trace(
        Layer.PHY, TraceEvent.Kind.NOTE, new Detail.Fault(TRACE_PREFIX + deed, /* harms= */ true));
  }

  private JamTrigger onAddressFrame(String type, Predicate<byte[]> hasType) {
    return JamTrigger.ofFrames(this, type, Primitive.SOAF::equals)
        .where(frame -> frame.length > 0 && hasType.test(frame));
  }

  private void checkOpen() {
    checkState(!closed, "%s is closed; make a new one", this);
  }

  private static void checkSentAlone(Primitive.Family family) {
    checkArgument(
        !NOT_SENT_ALONE.contains(family),
        "a jammer never sees %s by itself; jam the frame, or hit the primitive with Wires.flip or Wires.burst",
        family);
  }
}
