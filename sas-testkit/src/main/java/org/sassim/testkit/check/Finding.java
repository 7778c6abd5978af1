package org.sassim.testkit.check;

import java.time.Duration;

/** A phy broke a rule. */
public interface Finding {
  /** The rule, which knows its clause. */
  Rule rule();

  /** The name of the device. */
  String device();

  /** The identifier of its phy. */
  int phy();

  /** When the phy broke the rule, or when its time to answer ran out. */
  Duration time();

  /** What it did. */
  String text();
}
