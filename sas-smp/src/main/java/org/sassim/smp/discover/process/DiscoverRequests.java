package org.sassim.smp.discover.process;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.discover.DiscoveryContext;

/** The SMP requests of one port's process. Once the port is gone, no answer is passed on. */
final class DiscoverRequests {
  private final DiscoveryContext context;
  private boolean closed;

  DiscoverRequests(DiscoveryContext context) {
    this.context = context;
  }

  /**
   * Runs an asynchronous step for each item in turn. A step ends by running its second argument.
   */
  static <T> void inTurn(Iterator<T> items, BiConsumer<T, Runnable> step, Runnable then) {
    if (items.hasNext()) {
      step.accept(items.next(), () -> inTurn(items, step, then));
    } else {
      then.run();
    }
  }

  Duration now() {
    return context.scheduler().now();
  }

  <R extends SmpResponse> void send(
      Node target, SmpRequest<R> request, Consumer<R> onResponse, Consumer<Setback> onSetback) {
    context
        .smp(target.address, request, Patience.REQUEST)
        .onSuccess(response -> ifOpen(() -> onResponse.accept(response)))
        .onFailure(failure -> ifOpen(() -> onSetback.accept(Setback.failed(failure))));
  }

  /** Like {@link #send}, but a refusal is a setback too. */
  <R extends SmpResponse> void demand(
      Node target, SmpRequest<R> request, Consumer<R> onAccepted, Consumer<Setback> onSetback) {
    send(
        target,
        request,
        response -> {
          if (response.isAccepted()) {
            onAccepted.accept(response);
          } else {
            onSetback.accept(Setback.refused(response));
          }
        },
        onSetback);
  }

  /** Sends PHY CONTROL and goes on. Its effect, or the lack of one, shows in a later pass. */
  void control(Node target, int phy, PhyOperation operation, Runnable then) {
    send(
        target,
        target.inItsFormat(Smp.phyControl(phy, operation)),
        response -> then.run(),
        setback -> then.run());
  }

  void at(Duration time, Runnable action) {
    context
        .scheduler()
        .delay(Comparators.max(time.minus(now()), Duration.ZERO))
        .onSuccess(unused -> ifOpen(action));
  }

  void close() {
    closed = true;
  }

  private void ifOpen(Runnable action) {
    if (!closed) {
      action.run();
    }
  }
}
