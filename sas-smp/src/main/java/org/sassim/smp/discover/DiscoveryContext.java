package org.sassim.smp.discover;

import java.time.Duration;
import java.util.List;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.topology.Topology;

/**
 * All that a {@link Discovery} can see and do. It lasts until the device loses power; from then on
 * it changes nothing, and its requests never end. Only the library implements this interface.
 */
public interface DiscoveryContext {
  /** The port or expander that discovers, as its IDENTIFY address frames describe it. */
  Topology.Device device();

  /** The identifiers of its phys, lowest first. */
  List<Integer> phys();

  /** One of those phys, as DISCOVER would report it now. Nothing is sent. */
  DiscoverResponse phy(int identifier);

  /** Sends a request, which may wait 5 s for a connection. A refusal is a response. */
  <R extends SmpResponse> Pending<R> smp(SasAddress target, SmpRequest<R> request);

  /** Sends a request, which fails if it has no connection within {@code patience}. */
  <R extends SmpResponse> Pending<R> smp(
      SasAddress target, SmpRequest<R> request, Duration patience);

  /**
   * Asks for logical links of this rate on one of the device's own phys, and resets its link
   * (4.7.3). The link is multiplexed if both ends support that, and one asks for less than its
   * rate.
   *
   * @throws IllegalStateException if the phy does not support multiplexing
   */
  void requestLogicalRate(int phy, LinkRate rate);

  /** The device's time. */
  Scheduler scheduler();
}
