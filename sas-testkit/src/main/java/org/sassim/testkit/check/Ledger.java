package org.sassim.testkit.check;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** What one logical phy owes its neighbor, and where its offences are reported. Times are in ns. */
final class Ledger {
  static final long MICROSECOND = 1_000;
  static final long MILLISECOND = 1_000_000;

  /** Long before the start of time, and safe to add to or subtract from. */
  static final long NEVER = Long.MIN_VALUE / 2;

  /**
   * A phy decides on a dword before that dword is on the wire. What arrives within this time before
   * a transmission may have come too late to count.
   */
  static final long REACTION_TIME = 2 * MICROSECOND;

  private record Debt(long due, String what) {}

  private final String device;
  private final int phy;
  private final Findings findings;
  private final Map<Rule, Debt> debts = new EnumMap<>(Rule.class);
  private long firstDue = Long.MAX_VALUE;
  private long lastOffenceAt = NEVER;

  Ledger(String device, int phy, Findings findings) {
    this.device = device;
    this.phy = phy;
    this.findings = findings;
  }

  /** Reports a transmission. The complaint completes "sent …". */
  void report(Rule rule, WireEvent sent, String complaint) {
    lastOffenceAt = Math.max(lastOffenceAt, sent.start());
    findings.add(
        new Violation(
            rule,
            device,
            phy,
            Duration.ofNanos(sent.start()),
            "sent " + name(sent) + " " + complaint));
  }

  /** Takes back what was reported for a time or later, and returns whether there was anything. */
  boolean retractFrom(long time) {
    if (lastOffenceAt < time) {
      return false;
    }
    lastOffenceAt = NEVER;
    findings.retract(device, phy, Duration.ofNanos(time));
    return true;
  }

  /** Reports {@code what} at a time, unless the debt is settled by then. */
  void owe(Rule rule, long due, String what) {
    debts.put(rule, new Debt(due, what));
    firstDue = Math.min(firstDue, due);
  }

  void settle(Rule rule) {
    debts.remove(rule);
  }

  void settleAll() {
    debts.clear();
  }

  /** Settles all that a connection or a request for one brought, but not the answer to a BREAK. */
  void settleConnection() {
    if (!debts.isEmpty()) {
      debts.keySet().removeIf(rule -> rule != Rule.BREAK_RESPONSE_TIME && rule != Rule.BREAK_REPLY);
    }
  }

  void collectOverdue(long now) {
    if (now <= firstDue) {
      return;
    }
    firstDue = Long.MAX_VALUE;
    for (Rule rule : List.copyOf(debts.keySet())) {
      Debt debt = requireNonNull(debts.get(rule));
      if (now > debt.due) {
        debts.remove(rule);
        findings.add(new Violation(rule, device, phy, Duration.ofNanos(debt.due), debt.what));
      } else {
        firstDue = Math.min(firstDue, debt.due);
      }
    }
  }

  private static String name(WireEvent event) {
    WireFrame frame = event.frame();
    return frame != null ? frame.name() : Objects.toString(event.primitive(), "dwords");
  }
}
