package org.sassim.domain;

import java.util.Locale;
import org.sassim.phy.trace.Layer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs a domain's events through SLF4J: each layer to a logger of its own, such as {@code
 * org.sassim.trace.link}. The level is TRACE, which no usual configuration shows.
 */
final class TraceLog {
  private static final String PREFIX = "org.sassim.trace.";

  private TraceLog() {}

  /** Follows the loggers that are enabled now. */
  static void attach(Domain domain) {
    for (Layer layer : Layer.values()) {
      Logger logger = LoggerFactory.getLogger(PREFIX + layer.name().toLowerCase(Locale.ROOT));
      if (logger.isTraceEnabled()) {
        domain.watch(TraceFilter.ALL.layers(layer), event -> logger.trace("{}", event));
      }
    }
  }
}
