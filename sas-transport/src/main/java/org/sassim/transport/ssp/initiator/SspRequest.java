package org.sassim.transport.ssp.initiator;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Failure;
import org.sassim.port.Submitted;
import org.sassim.port.hardware.Route;
import org.sassim.transport.scsi.SspSubmission;

/** A command or task management function from its submission to its end, through all its tries. */
final class SspRequest<T> extends Submitted<T> implements SspSubmission<T> {
  private final Site site;
  private final Function<SspRequest<T>, StIts> sender;
  private Consumer<Failure> whenUnacknowledged = failure -> {};
  private @Nullable StIts server;
  private boolean holdsWriteData;

  /** The sender starts a server for each try. */
  SspRequest(Site site, Object what, Route route, Function<SspRequest<T>, StIts> sender) {
    super(site, () -> site + "'s " + what + " to " + route.destination());
    this.site = site;
    this.sender = sender;
  }

  void send() {
    server = sender.apply(this);
    server.holdWriteData(holdsWriteData);
  }

  boolean isRepeat() {
    return server != null;
  }

  void unacknowledged(Failure failure) {
    site.runModelLater(() -> whenUnacknowledged.accept(failure));
  }

  @Override
  public void onUnacknowledged(Consumer<Failure> callback) {
    whenUnacknowledged = whenUnacknowledged.andThen(callback);
  }

  @Override
  public void resend() {
    if (!isDone()) {
      withdraw();
      send();
    }
  }

  @Override
  public void holdWriteData(boolean hold) {
    holdsWriteData = hold;
    if (!isDone()) {
      server().holdWriteData(hold);
    }
  }

  @Override
  public boolean wasTransmitted() {
    return server().wasTransmitted();
  }

  @Override
  public boolean wasAnswered() {
    return server().wasAnswered();
  }

  @Override
  public Optional<Primitive> openReject() {
    return server().openReject();
  }

  @Override
  protected void withdraw() {
    server().cancel();
  }

  private StIts server() {
    return requireNonNull(server);
  }
}
