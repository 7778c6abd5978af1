package org.sassim.port;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;

/** A request of firmware that has outlived its power. It ends only if it is forgotten. */
public class Unsent<T extends @Nullable Object> extends Submitted<T> {
  public Unsent(Site site) {
    super(site, () -> "a request that firmware of " + site + " made after its loss of power");
  }

  @Override
  public final boolean wasTransmitted() {
    return false;
  }

  @Override
  public final Optional<Primitive> openReject() {
    return Optional.empty();
  }

  @Override
  protected final void withdraw() {}
}
