package org.sassim.testkit.wire;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;

/**
 * The first half of a jammer's rule: what it matches, and when. An action completes the rule and
 * arms it. Immutable.
 *
 * <p>Unless it is told otherwise, a rule acts once, on the first match. Matches are counted over
 * all the jammer's wires, from the moment the rule is armed.
 */
public final class JamTrigger {
  private static final long FOR_EVER = Long.MAX_VALUE;

  /** When a rule acts. Its times are zero unless they were given, and then it acts once. */
  record Schedule(long notBefore, long first, long times, double probability) {}

  private final Jammer jammer;
  private final String subject;
  private final boolean frames;
  private final Predicate<Treatment> matches;
  private final Schedule schedule;

  private JamTrigger(
      Jammer jammer,
      String subject,
      boolean frames,
      Predicate<Treatment> matches,
      Schedule schedule) {
    this.jammer = jammer;
    this.subject = subject;
    this.frames = frames;
    this.matches = matches;
    this.schedule = schedule;
  }

  static JamTrigger ofPrimitives(Jammer jammer, String subject, Predicate<Primitive> chosen) {
    return new JamTrigger(
        jammer,
        subject,
        false,
        run -> !run.isFrame() && chosen.test(run.firstPrimitive()),
        new Schedule(0, 1, 0, 1));
  }

  static JamTrigger ofFrames(Jammer jammer, String subject, Predicate<Primitive> opening) {
    return new JamTrigger(
        jammer,
        subject,
        true,
        run -> run.isFrame() && opening.test(run.firstPrimitive()),
        new Schedule(0, 1, 0, 1));
  }

  /** Matches only the frames that pass a test, which gets their bytes without the CRC. */
  public JamTrigger where(Predicate<byte[]> test) {
    checkFrames("where");
    requireNonNull(test);
    return new JamTrigger(jammer, subject, frames, matches.and(run -> run.passes(test)), schedule);
  }

  /** Matches only once {@code domain.now()} has reached a time. */
  public JamTrigger after(Duration time) {
    return with(new Schedule(Ticks.of(time), schedule.first, schedule.times, schedule.probability));
  }

  /** Begins with this match, where 1 is the first. */
  public JamTrigger nth(long match) {
    checkArgument(match > 0, "matches are counted from 1, but got %s", match);
    return with(new Schedule(schedule.notBefore, match, schedule.times, schedule.probability));
  }

  /** Acts this many times. */
  public JamTrigger times(long times) {
    checkArgument(times > 0, "a rule acts at least once, but got %s times", times);
    return with(new Schedule(schedule.notBefore, schedule.first, times, schedule.probability));
  }

  /** Acts until the rule is removed. */
  public JamTrigger always() {
    return times(FOR_EVER);
  }

  /**
   * Acts on each match with a probability, drawn from the domain's seed, and without end unless
   * {@link #times} is given.
   */
  public JamTrigger atRandom(double probability) {
    checkArgument(
        probability >= 0 && probability <= 1,
        "a probability is between 0 and 1, but got %s",
        probability);
    return with(
        new Schedule(
            schedule.notBefore,
            schedule.first,
            schedule.times == 0 ? FOR_EVER : schedule.times,
            probability));
  }

  /** Sends idle dwords in its place. */
  public JamRule drop() {
    return arm("drops %s", Treatment::drop);
  }

  /**
   * Inverts a random bit of a frame and keeps the old CRC, or makes the first dword of a primitive
   * sequence invalid.
   */
  public JamRule corrupt() {
    return arm("corrupts %s", run -> run.corrupt(jammer.random()));
  }

  /** Holds it back, and with it all that follows, until idle dwords have made up for the time. */
  public JamRule delay(Duration time) {
    long ticks = Ticks.of(time);
    return arm("delays %s by " + Ticks.format(ticks), run -> run.delay(ticks));
  }

  /** Sends a primitive sequence just before it. */
  public JamRule insertBefore(Primitive primitive) {
    requireNonNull(primitive);
    return arm("inserts " + primitive + " before %s", run -> run.before().add(primitive));
  }

  /** Sends a primitive sequence just after it. */
  public JamRule insertAfter(Primitive primitive) {
    requireNonNull(primitive);
    return arm("inserts " + primitive + " after %s", run -> run.after().add(primitive));
  }

  /** Sends a primitive sequence in its place. */
  public JamRule replaceWith(Primitive primitive) {
    requireNonNull(primitive);
    return arm(
        "replaces %s with " + primitive,
        run -> {
          run.drop();
          run.before().add(primitive);
        });
  }

  /** Lets code change the bytes of a frame, and gives it a fresh CRC. */
  public JamRule rewrite(Consumer<byte[]> change) {
    checkFrames("rewrite");
    requireNonNull(change);
    return arm("rewrites %s", run -> run.rewrite(change));
  }

  /** Overwrites a field and gives the frame a fresh CRC. A frame that is too short is no match. */
  public JamRule rewrite(int offset, int... bytes) {
    checkFrames("rewrite");
    checkArgument(
        offset >= 0 && bytes.length > 0,
        "a field has an offset of 0 or more and at least one byte, but got %s bytes at %s",
        bytes.length,
        offset);
    byte[] field = new byte[bytes.length];
    for (int index = 0; index < bytes.length; index++) {
      checkArgument(
          bytes[index] >= 0 && bytes[index] <= 0xFF,
          "a byte is between 0 and 255, but got %s",
          bytes[index]);
      field[index] = (byte) bytes[index];
    }
    return where(frame -> frame.length - field.length >= offset)
        .rewrite(frame -> System.arraycopy(field, 0, frame, offset, field.length));
  }

  @Override
  public String toString() {
    return subject;
  }

  private JamRule arm(String deed, Consumer<Treatment> action) {
    return jammer.add(new JamRule(jammer, subject, matches, schedule, deed, action));
  }

  private JamTrigger with(Schedule newSchedule) {
    return new JamTrigger(jammer, subject, frames, matches, newSchedule);
  }

  private void checkFrames(String method) {
    checkState(frames, "%s is a primitive, and %s() is for frames", subject, method);
  }
}
