package org.sassim.domain;

import java.time.Duration;
import java.util.Optional;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.topology.Topology;

/** How an initiator hard resets a target port: through the phy that is attached to it (4.4.2). */
final class PortResets {
  /** The other phys of a wide port have followed by then, so no new command slips in before. */
  private static final Duration SETTLING_TIME = Duration.ofMillis(10);

  private PortResets() {}

  static Pending<Void> hardReset(Initiator host, Topology discovered, SasAddress port) {
    Promise<Void> done = host.promise("hard reset", port);
    Runnable settle = () -> host.scheduler().delay(SETTLING_TIME).onSuccess(done::succeed);
    Optional<Phy> own =
        host.phys().stream()
            .filter(
                phy -> phy.link().attached().filter(id -> id.sasAddress().equals(port)).isPresent())
            .findFirst();
    Optional<Topology.Phy> remote = phyAttachedTo(discovered, port);
    if (own.isPresent()) {
      own.get().hardReset();
      settle.run();
    } else if (remote.isEmpty()) {
      done.fail("discovery has found no phy attached to it");
    } else {
      host.smp(
              Target.at(remote.get().sasAddress()),
              Smp.phyControl(remote.get().identifier(), PhyOperation.HARD_RESET))
          .onFailure(cause -> done.fail(cause.reason()))
          .onSuccess(
              response -> {
                if (response.isAccepted()) {
                  settle.run();
                } else {
                  done.fail("its expander answered " + response.result());
                }
              });
    }
    return done.pending();
  }

  private static Optional<Topology.Phy> phyAttachedTo(Topology topology, SasAddress port) {
    return topology.links().stream()
        .filter(
            link ->
                link.first().sasAddress().equals(port) || link.second().sasAddress().equals(port))
        .map(link -> link.first().sasAddress().equals(port) ? link.second() : link.first())
        .findFirst();
  }
}
