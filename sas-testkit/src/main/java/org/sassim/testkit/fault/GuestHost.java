package org.sassim.testkit.fault;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Cable;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;

/**
 * Another host, which comes to a free phy of a disk's expander, does something to the disk over the
 * wire, and leaves. It is a bare adapter, so it discovers nothing and recovers nothing.
 */
abstract class GuestHost implements Effect {
  private static final Duration TIME_TO_LINK = Duration.ofMillis(200);
  private static final Duration TIME_TO_CLOSE = Duration.ofNanos(10_000);
  private static final Duration PATIENCE = Duration.ofMillis(20);

  final Phy place;
  final Scheduler scheduler;
  private final Stage stage;
  private @Nullable Phy bay;
  private @Nullable HostAdapter adapter;
  private Runnable leave = () -> {};
  private Pending<Boolean> deed;
  private boolean struck;

  GuestHost(Stage stage, Phy place) {
    this.stage = stage;
    this.place = place;
    scheduler = stage.domain.scheduler();
    deed = scheduler.completed(false);
  }

  /** Blocking code that does the harm, and returns whether it could. */
  abstract boolean act();

  /** Blocking code that undoes it, also if it was done in part. */
  abstract void undo();

  @Override
  public final Optional<Pending<Boolean>> prepare() {
    bay = place.peer().filter(peer -> peer.device() instanceof Expander).orElse(null);
    Optional<Phy> free = Optional.ofNullable(bay).flatMap(peer -> stage.freePhy(peer.device()));
    return Optional.of(free.map(this::arriveAt).orElseGet(() -> scheduler.completed(false)));
  }

  @Override
  public final void begin() {
    deed = scheduler.compute("another host", this::act).onSuccess(done -> struck = done);
  }

  @Override
  public final void mend() {
    deed.then(done -> scheduler.start("another host", this::undo))
        .then(undone -> scheduler.delay(TIME_TO_CLOSE))
        .onSuccess(closed -> leave.run());
  }

  @Override
  public final boolean hasStruck() {
    return struck;
  }

  final HostAdapter adapter() {
    return requireNonNull(adapter);
  }

  /** The expander's phy to which the disk was cabled when the guest came. */
  final Phy bay() {
    return requireNonNull(bay);
  }

  /** Sends a request to the expander, and returns its response if it is accepted. */
  final <R extends SmpResponse> Optional<R> ask(SmpRequest<R> request) {
    return outcomeOf(adapter().smp(Route.to(bay().sasAddress()), request))
        .filter(SmpResponse::isAccepted);
  }

  /** Waits a short time for a request, and forgets it if it has not succeeded. */
  static <T> Optional<T> outcomeOf(Submission<T> request) {
    try {
      return Optional.of(request.timeout(PATIENCE).await());
    } catch (OperationFailedException failure) {
      request.forget();
      return Optional.empty();
    }
  }

  private Pending<Boolean> arriveAt(Phy free) {
    Promise<Boolean> linked = scheduler.promise(() -> "the link of another host");
    Initiator guest =
        stage.admit(
            "other host",
            name ->
                stage.domain.addInitiator(
                    name,
                    1,
                    options -> options.driver((bare, builtIn) -> new Driver(bare, linked))));
    Cable cable = stage.domain.connect(guest.phy(0), free);
    guest.powerOn();
    leave =
        () -> {
          guest.powerOff();
          cable.remove();
        };
    return linked
        .pending()
        .timeout(TIME_TO_LINK)
        .recover(
            noLink -> {
              leave.run();
              return scheduler.completed(false);
            });
  }

  private final class Driver extends HostDriver {
    private final Promise<Boolean> linked;

    Driver(HostAdapter bare, Promise<Boolean> linked) {
      adapter = bare;
      this.linked = linked;
    }

    @Override
    public void linkUp(int phy, LinkPartner partner) {
      if (!linked.pending().isDone()) {
        linked.succeed(true);
      }
    }
  }
}
