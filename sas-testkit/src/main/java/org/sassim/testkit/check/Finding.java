package org.sassim.testkit.check;

import java.time.Duration;
import org.sassim.phy.kernel.Ticks;

/**
 * A phy broke a rule.
 *
 * @param time when it did so, or when its time to answer ran out
 * @param text what it did
 */
public record Finding(Rule rule, String device, int phy, Duration time, String text) {
  @Override
  public String toString() {
    return "%s phy %s at %s: %s (%s, clause %s)"
        .formatted(device, phy, Ticks.format(Ticks.of(time)), text, rule, rule.clause());
  }
}
