package org.sassim.smp.client;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.PortLayer;
import org.sassim.smp.SmpException;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.transport.smp.SmpFailure;
import org.sassim.transport.smp.SmpFrames;
import org.sassim.transport.smp.SmpInitiatorPort;

/**
 * Sends SMP requests through one SMP initiator port. Each request ends exactly once, and never
 * before the call that made it has returned. Requests to one address go out in order; those to
 * different addresses do not wait for each other. A refusal is a response like any other.
 */
public final class SmpClient {
  /** Longer than the usual I_T nexus loss time, so that the port layer's reason comes first. */
  static final long USUAL_PATIENCE = 5 * Ticks.SECOND;

  private final Site site;
  private final SmpInitiatorPort transport;
  private final Map<SasAddress, TargetQueue> queues = new LinkedHashMap<>();

  /** Becomes the only user of the port's SMP initiator role. */
  public SmpClient(Site site, PortLayer port) {
    this.site = site;
    transport = SmpInitiatorPort.attach(site, port);
  }

  /**
   * Sends any bytes as a frame, and hands back the response as it came. Neither has its CRC.
   *
   * @throws IllegalArgumentException if the bytes cannot be a frame
   */
  public void send(
      SasAddress target,
      byte[] frame,
      Consumer<byte[]> onResponse,
      Consumer<SmpFailure> onFailure) {
    SmpFrames.checkFrame(frame);
    queueTo(target).add(frame.clone(), USUAL_PATIENCE, onResponse, onFailure);
  }

  /** Sends a typed request. A malformed response is a failure. */
  public <R extends SmpResponse> void send(
      SasAddress target,
      SmpRequest<R> request,
      Consumer<? super R> onResponse,
      Consumer<SmpFailure> onFailure) {
    send(target, request, USUAL_PATIENCE, onResponse, onFailure);
  }

  /** Sends a typed request, which may wait so long for its turn, and so long for a connection. */
  public <R extends SmpResponse> void send(
      SasAddress target,
      SmpRequest<R> request,
      long patienceTicks,
      Consumer<? super R> onResponse,
      Consumer<SmpFailure> onFailure) {
    byte[] frame = request.bytes();
    SmpFrames.checkFrame(frame);
    Consumer<byte[]> reader =
        bytes -> {
          R response;
          try {
            response = request.readResponse(bytes);
          } catch (SmpException malformed) {
            onFailure.accept(SmpFailure.of(SmpFailure.Kind.BAD_RESPONSE));
            return;
          }
          onResponse.accept(response);
        };
    queueTo(target).add(frame, patienceTicks, reader, onFailure);
  }

  /** Fails every request made so far, as a loss of power does. */
  public void reset() {
    queues.values().forEach(TargetQueue::cancelAll);
  }

  private TargetQueue queueTo(SasAddress target) {
    return queues.computeIfAbsent(target, address -> new TargetQueue(site, transport, address));
  }
}
