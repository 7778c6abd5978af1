package org.sassim.expander;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.device.ExpanderCore;
import org.sassim.phy.model.Pending;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpFunctions;
import org.sassim.smp.server.SmpConnection;
import org.sassim.transport.smp.MtTp;

/**
 * Hands the requests for an expander's SMP target port to its firmware, and sends the responses.
 */
public final class SmpTarget implements MtTp.Application {
  private final ExpanderCore expander;
  private @Nullable SmpFunctions firmware;
  private Duration responseTime = Duration.ZERO;

  SmpTarget(ExpanderCore expander) {
    this.expander = expander;
  }

  /** Names who answers, until power off. While nobody does, every request times out. */
  public void serveWith(@Nullable SmpFunctions functions) {
    firmware = functions;
  }

  public Duration responseTime() {
    return responseTime;
  }

  /** Holds each response back until so long after its request, as a slow processor does. */
  public void setResponseTime(Duration time) {
    responseTime = time;
  }

  @Override
  public void requestReceived(MtTp.Exchange exchange) {
    SmpFunctions serving = firmware;
    if (serving == null) {
      return;
    }
    SmpExchange request =
        new ReceivedRequest(
            exchange.request(),
            new SmpConnection(
                exchange.initiator(),
                expander.phyConnectedToSmpTarget(),
                expander.zoneGroupConnectedToSmpTarget(),
                action -> exchange.whenEnded(() -> runInPowerCycleOf(serving, action)),
                exchange::responseWasTransmitted));
    runInPowerCycleOf(
        serving,
        () ->
            heldBack(serving.serve(request))
                .onSuccess(response -> exchange.respond(response.clone()))
                .onFailure(reason -> exchange.discard()));
  }

  private Pending<byte[]> heldBack(Pending<byte[]> response) {
    return responseTime.isZero()
        ? response
        : expander.site().scheduler().delay(responseTime).then(due -> response);
  }

  private void runInPowerCycleOf(SmpFunctions serving, Runnable action) {
    expander
        .site()
        .runModelLater(
            () -> {
              if (serving.equals(firmware)) {
                action.run();
              }
            });
  }
}
