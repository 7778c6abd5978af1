package org.sassim.smp.client;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.DiscoveryContext;

/** The part of a {@link DiscoveryContext} that initiators and expanders share. */
public abstract class FirmwareContext implements DiscoveryContext {
  private final Site site;
  private final SmpClient client;
  private @Nullable Discovery model;
  private boolean isOpen;

  protected FirmwareContext(Site site, SmpClient client) {
    this.site = site;
    this.client = client;
  }

  /** Makes the model and starts it. */
  public final void open(Supplier<Discovery> factory) {
    isOpen = true;
    model =
        site.callModel(() -> requireNonNull(factory.get(), "the discovery factory returned null"));
    tell(Discovery::start);
  }

  /** Cuts the model off, as a loss of power does. */
  public final void close() {
    isOpen = false;
    model = null;
  }

  /** Calls the model, outside every state machine. */
  public final void tell(Consumer<Discovery> news) {
    scheduler()
        .completed(news)
        .onSuccess(
            unused -> {
              if (model != null) {
                news.accept(model);
              }
            });
  }

  @Override
  public final <R extends SmpResponse> Pending<R> smp(SasAddress target, SmpRequest<R> request) {
    return smp(target, request, Ticks.toDuration(SmpClient.USUAL_PATIENCE));
  }

  @Override
  public final <R extends SmpResponse> Pending<R> smp(
      SasAddress target, SmpRequest<R> request, Duration patience) {
    checkArgument(
        !patience.isNegative() && !patience.isZero(),
        "%s: a request needs a patience above zero, not %s",
        site,
        patience);
    Promise<R> promise =
        scheduler().promise(() -> site + "'s " + request.function() + " to " + target);
    if (isOpen) {
      client.send(
          target,
          request,
          Ticks.of(patience),
          response -> {
            observe(target, request, response);
            promise.succeed(response);
          },
          failure -> {
            if (isOpen) {
              promise.fail(failure.toString());
            }
          });
    }
    return promise.pending();
  }

  @Override
  public final Scheduler scheduler() {
    return site.scheduler();
  }

  @Override
  public final void requestLogicalRate(int phy, LinkRate rate) {
    PhyLink link = link(phy);
    if (isOpen) {
      link.phy().management().programLogicalRate(requireNonNull(rate));
      link.linkReset();
    }
  }

  /** Sees each response before the model does. */
  protected void observe(SasAddress target, SmpRequest<?> request, SmpResponse response) {}

  /** The link layer of one of {@link #phys}. */
  protected abstract PhyLink link(int phy);

  /** Whether the device still has the power with which this context was made. */
  protected final boolean isOpen() {
    return isOpen;
  }

  /** Adds a line to the trace. */
  protected final void note(Supplier<String> text) {
    if (site.isTracing()) {
      site.trace(Layer.APPLICATION, TraceEvent.Kind.NOTE, text.get());
    }
  }

  /** Refuses a phy that is not among {@link #phys}. */
  protected final void checkPhy(int phy) {
    checkArgument(phys().contains(phy), "%s has no phy %s; its phys are %s", site, phy, phys());
  }
}
