package org.sassim.domain.driver;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.sassim.domain.driver.ssp.SspDriver;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.discover.process.SmpPatience;
import org.sassim.smp.topology.Topology;

/** The ways to SSP target ports: their routes, and the phys that can hard reset them (4.4.2). */
record TargetPaths(HostAdapter adapter, SasAddress own, Supplier<HostDriver> driver)
    implements SspDriver.Paths {
  /** The other phys of a wide port have followed by then, so no new command slips in before. */
  private static final Duration SETTLING_TIME = Duration.ofMillis(10);

  /** Tags and commands belong to one I_T nexus, even if another address now has the better way. */
  @Override
  public Route routeTo(SasAddress target) {
    Route best = driver.get().routeTo(target);
    SasAddress source =
        best.phy().isPresent()
            ? adapter.phy(best.phy().getAsInt()).sasAddress()
            : best.source().orElse(own);
    return source.equals(own) ? best : Route.to(target).from(own);
  }

  @Override
  public Pending<Void> hardReset(SasAddress port) {
    Promise<Void> done = adapter.scheduler().promise(() -> "the hard reset of " + port);
    Runnable settle = () -> adapter.scheduler().delay(SETTLING_TIME).onSuccess(done::succeed);
    Optional<LocalPhy> own =
        adapter.phys().stream()
            .filter(phy -> phy.partner().filter(far -> far.sasAddress().equals(port)).isPresent())
            .findFirst();
    Optional<Topology.Phy> remote = phyAttachedTo(driver.get().topology(), port);
    if (own.isPresent()) {
      own.get().hardReset();
      settle.run();
    } else if (remote.isEmpty()) {
      done.fail("discovery has found no phy attached to it");
    } else {
      SmpRequest<?> request = Smp.phyControl(remote.get().identifier(), PhyOperation.HARD_RESET);
      SmpPatience.limit(
              adapter.smp(driver.get().routeTo(remote.get().sasAddress()), request),
              SmpPatience.USUAL)
          .onFailure(cause -> done.fail(cause.failure()))
          .onSuccess(
              response -> {
                if (response.isAccepted()) {
                  settle.run();
                } else {
                  done.fail(
                      Failure.of(
                          Failure.Kind.REFUSED, "its expander answered " + response.result()));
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
