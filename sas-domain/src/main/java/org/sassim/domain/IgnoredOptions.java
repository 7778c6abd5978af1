package org.sassim.domain;

import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warns of a device's options that have no effect because of its other options. The device is still
 * built.
 */
final class IgnoredOptions {
  private static final Logger LOG = LoggerFactory.getLogger(IgnoredOptions.class);

  private final String device;
  private final Set<String> given;

  IgnoredOptions(String device, Set<String> given) {
    this.device = device;
    this.given = given;
  }

  /** Warns of each of these options that was given, if a condition holds. */
  void when(boolean condition, String reason, String... options) {
    for (String option : options) {
      if (condition && given.contains(option)) {
        LOG.warn("{} ignores the option {}, since {}", device, option, reason);
      }
    }
  }
}
