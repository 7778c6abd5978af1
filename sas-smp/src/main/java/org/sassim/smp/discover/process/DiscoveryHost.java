package org.sassim.smp.discover.process;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.DiscoveryContext;

/** The part of a {@link DiscoveryContext} that initiators and expanders share. */
public abstract class DiscoveryHost implements DiscoveryContext {
  private final Object owner;
  private final Scheduler scheduler;
  private @Nullable Discovery model;

  /** The owner is named in messages. */
  protected DiscoveryHost(Object owner, Scheduler scheduler) {
    this.owner = owner;
    this.scheduler = scheduler;
  }

  /** Takes the model, and starts it. */
  public final void run(Discovery made) {
    model = requireNonNull(made, "the discovery factory returned null");
    tell(Discovery::start);
  }

  /** Calls the model, if there is one, in a turn of its own. */
  public final void tell(Consumer<Discovery> news) {
    scheduler
        .completed(news)
        .onSuccess(
            unused -> {
              if (model != null && isPowered()) {
                news.accept(model);
              }
            });
  }

  @Override
  public final <R extends SmpResponse> Pending<R> smp(SasAddress target, SmpRequest<R> request) {
    return smp(target, request, SmpPatience.USUAL);
  }

  @Override
  public final <R extends SmpResponse> Pending<R> smp(
      SasAddress target, SmpRequest<R> request, Duration patience) {
    checkArgument(
        !patience.isNegative() && !patience.isZero(),
        "%s: a request needs a patience above zero, not %s",
        owner,
        patience);
    Promise<R> promise =
        scheduler.promise(() -> owner + "'s " + request.function() + " to " + target);
    if (isPowered()) {
      SmpPatience.limit(send(target, request), patience)
          .onSuccess(
              response -> {
                observe(target, request, response);
                promise.succeed(response);
              })
          .onFailure(
              cause -> {
                if (isPowered()) {
                  promise.fail(cause.failure());
                }
              });
    }
    return promise.pending();
  }

  @Override
  public final Scheduler scheduler() {
    return scheduler;
  }

  @Override
  public final void requestLogicalRate(int phy, LinkRate rate) {
    localPhy(phy).programLogicalRate(rate);
    localPhy(phy).linkReset();
  }

  /** Whether the device still has the power with which this context was made. */
  protected abstract boolean isPowered();

  protected abstract <R extends SmpResponse> Submission<R> send(
      SasAddress target, SmpRequest<R> request);

  /** One of {@link #phys}. */
  protected abstract LocalPhy localPhy(int phy);

  /** Sees each response before the model does. */
  protected void observe(SasAddress target, SmpRequest<?> request, SmpResponse response) {}

  /** Refuses a phy that is not among {@link #phys}. */
  protected final void checkPhy(int phy) {
    checkArgument(phys().contains(phy), "%s has no phy %s; its phys are %s", owner, phy, phys());
  }
}
