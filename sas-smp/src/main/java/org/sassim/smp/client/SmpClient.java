package org.sassim.smp.client;

import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.PortLayer;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.transport.smp.SmpInitiatorPort;

/**
 * Sends SMP requests through one SMP initiator port. Requests to one address go out in order; those
 * to different addresses do not wait for each other. A refusal is a response like any other.
 */
public final class SmpClient {
  private final Site site;
  private final SasAddress own;
  private final SmpInitiatorPort transport;
  private final Map<SasAddress, TargetQueue> queues = new LinkedHashMap<>();

  /** Becomes the only user of the port's SMP initiator role. */
  public SmpClient(Site site, PortLayer port) {
    this.site = site;
    own = port.sasAddress();
    transport = SmpInitiatorPort.attach(site, port);
  }

  /**
   * Sends any bytes as a frame, and hands back the response as it came. Neither has its CRC.
   *
   * @throws IllegalArgumentException if the bytes cannot be a frame
   */
  public Submission<byte[]> send(Route route, byte[] frame) {
    return queueTo(route).add(route, "SMP request", frame.clone(), response -> response);
  }

  /** Sends a typed request. A malformed response is a failure. */
  public <R extends SmpResponse> Submission<R> send(Route route, SmpRequest<R> request) {
    return queueTo(route).add(route, request.function(), request.bytes(), request::readResponse);
  }

  /** The response to a typed request, from its bytes. A malformed one is a failure. */
  public static <R extends SmpResponse> Pending<R> read(
      Scheduler scheduler, SmpRequest<R> request, Pending<byte[]> bytes) {
    Promise<R> response = scheduler.promise(request.function()::toString);
    bytes
        .onSuccess(frame -> TargetQueue.answer(response, request::readResponse, frame))
        .onFailure(cause -> response.fail(cause.failure()));
    return response.pending();
  }

  /** Fails every request made so far, as a loss of power does. */
  public void failAll(Failure failure) {
    queues.values().forEach(queue -> queue.failAll(failure));
  }

  private TargetQueue queueTo(Route route) {
    return queues.computeIfAbsent(
        route.destination(), address -> new TargetQueue(site, transport, own, address));
  }
}
