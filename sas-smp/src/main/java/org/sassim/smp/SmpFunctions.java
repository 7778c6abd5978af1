package org.sassim.smp;

import org.sassim.phy.model.Pending;

/**
 * The SMP functions of an expander: its management device server (10.4). A model answers a request
 * itself, or passes it on to the functions that it wraps.
 *
 * <pre>{@code
 * options.smpFunctions((expander, builtIn) -> exchange ->
 *     expander.scheduler().delay(Duration.ofMillis(1)).then(done -> builtIn.serve(exchange)));
 * }</pre>
 */
@FunctionalInterface
public interface SmpFunctions {
  /**
   * Yields the response frame, of 4 to 1,024 bytes in whole dwords and without CRC. It is sent as
   * it is. If the result fails, or has not come in 1,900 microseconds, the connection is broken.
   * Blocking code goes into {@link org.sassim.phy.model.Scheduler#compute}.
   */
  Pending<byte[]> serve(SmpExchange exchange);
}
