package org.sassim.smp.server;

import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpFunctions;

/** The library's own firmware, behind the interface that a user's model has. */
public final class BuiltInFunctions implements SmpFunctions {
  private final Scheduler scheduler;
  private final SmpServer server;

  public BuiltInFunctions(Scheduler scheduler, SmpServer server) {
    this.scheduler = scheduler;
    this.server = server;
  }

  @Override
  public Pending<byte[]> serve(SmpExchange exchange) {
    Promise<byte[]> response = scheduler.promise(exchange::toString);
    server
        .respond(
            exchange.request(),
            new SmpConnection(
                exchange.requester(),
                exchange.connectionPhy(),
                exchange.requesterZoneGroup(),
                exchange::afterResponse,
                exchange::responseWasSent))
        .ifPresentOrElse(response::succeed, () -> response.fail("it is no SMP request"));
    return response.pending();
  }
}
