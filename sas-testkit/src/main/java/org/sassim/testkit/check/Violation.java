package org.sassim.testkit.check;

import java.time.Duration;
import org.sassim.phy.kernel.Ticks;

/** The checker's findings. */
record Violation(Rule rule, String device, int phy, Duration time, String text) implements Finding {
  @Override
  public String toString() {
    return "%s phy %s at %s: %s (%s, clause %s)"
        .formatted(device, phy, Ticks.format(Ticks.of(time)), text, rule, rule.clause());
  }
}
