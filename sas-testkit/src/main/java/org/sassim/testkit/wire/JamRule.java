package org.sassim.testkit.wire;

import java.util.function.Consumer;
import java.util.function.Predicate;

/** An armed rule of a {@link Jammer}. */
public final class JamRule {
  private final Jammer jammer;
  private final String subject;
  private final Predicate<Treatment> matches;
  private final JamTrigger.Schedule schedule;
  private final String deed;
  private final Consumer<Treatment> action;
  private long seen;
  private long hits;

  /** The deed has {@code %s} where the primitive or frame is named. */
  JamRule(
      Jammer jammer,
      String subject,
      Predicate<Treatment> matches,
      JamTrigger.Schedule schedule,
      String deed,
      Consumer<Treatment> action) {
    this.jammer = jammer;
    this.subject = subject;
    this.matches = matches;
    this.schedule = schedule;
    this.deed = deed;
    this.action = action;
  }

  /** How often the rule has acted. Assert on it, so that a test cannot pass without its fault. */
  public long hits() {
    return hits;
  }

  /** Disarms the rule. */
  public void remove() {
    jammer.remove(this);
  }

  @Override
  public String toString() {
    return jammer + " " + deed.replace("%s", subject) + " (hits: " + hits + ")";
  }

  void judge(Treatment run) {
    if (run.start() < schedule.notBefore() || !matches.test(run) || ++seen < schedule.first()) {
      return;
    }
    if (schedule.probability() == 1 || jammer.random().nextDouble() < schedule.probability()) {
      jammer.record(run.site(), deed.replace("%s", run.toString()));
      action.accept(run);
      if (++hits >= schedule.times()) {
        remove();
      }
    }
  }
}
