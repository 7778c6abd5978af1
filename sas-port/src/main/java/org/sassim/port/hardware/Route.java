package org.sassim.port.hardware;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Ticks;

/**
 * Where a request goes, and how connections for it are opened. It is immutable; each refinement
 * returns a changed copy. A frame may also use a connection that is open already.
 *
 * <pre>{@code
 * Route route = Route.to(address).via(0).withRate(LinkRate.G2).withNexusLossTime(Duration.ZERO);
 * }</pre>
 */
public final class Route {
  /** The I_T nexus loss time that the standard recommends, 07D0h ms (10.2.7.4). */
  public static final Duration USUAL_NEXUS_LOSS_TIME = Duration.ofSeconds(2);

  private final SasAddress destination;
  private @Nullable SasAddress source;
  private OptionalInt phy = OptionalInt.empty();
  private @Nullable LinkRate rate;
  private boolean exactRate;
  private int width = 1;
  private @Nullable Duration nexusLossTime;
  private int connectionTag = OpenFrame.NO_CONNECTION_TAG;

  private Route(SasAddress destination) {
    this.destination = requireNonNull(destination);
  }

  /**
   * A route that leaves every choice to the port layer. That takes the port which last led there,
   * or else one that is attached to the destination, or else the first that has an expander.
   */
  public static Route to(SasAddress destination) {
    return new Route(destination);
  }

  /** By the port that holds this phy, or held it last, on whichever of its phys is free. */
  public Route via(int phy) {
    checkArgument(phy >= 0, "a route cannot leave by phy %s", phy);
    return with(copy -> copy.phy = OptionalInt.of(phy));
  }

  /** From this address of a device that has several. A phy, if one is named, decides instead. */
  public Route from(SasAddress source) {
    return with(copy -> copy.source = requireNonNull(source));
  }

  /**
   * At this connection rate, or at that of a slower link of the port. OPEN_REJECT (CONNECTION RATE
   * NOT SUPPORTED) then fails the request.
   */
  public Route withRate(LinkRate rate) {
    return withRate(rate, /* exact= */ true);
  }

  private Route withRate(LinkRate newRate, boolean exact) {
    return with(
        copy -> {
          copy.rate = requireNonNull(newRate);
          copy.exactRate = exact;
        });
  }

  /** At this connection rate, or at the next slower one whenever it is rejected (7.8.3). */
  public Route withMaxRate(LinkRate rate) {
    return withRate(rate, /* exact= */ false);
  }

  /** With up to so many SSP connections at once through an expander (7.12.2.1); by default one. */
  public Route withWidth(int connections) {
    checkArgument(connections > 0, "a route carries at least one connection, not %s", connections);
    return with(copy -> copy.width = connections);
  }

  /**
   * Tries an unreachable destination for so long (8.2.2.3.4), in place of the port's usual time.
   * With zero, the first OPEN_REJECT (NO DESTINATION) or open timeout fails the request.
   */
  public Route withNexusLossTime(Duration time) {
    Ticks.of(time);
    return with(copy -> copy.nexusLossTime = time);
  }

  /** With this INITIATOR CONNECTION TAG in place of FFFFh, except for SMP (7.8.3). */
  public Route withConnectionTag(int tag) {
    checkArgument(tag >= 0 && tag <= 0xFFFF, "a connection tag is from 0 to 65535, not %s", tag);
    return with(copy -> copy.connectionTag = tag);
  }

  /** The port at the other end. */
  public SasAddress destination() {
    return destination;
  }

  /** The device's own address, if one was chosen. */
  public Optional<SasAddress> source() {
    return Optional.ofNullable(source);
  }

  /** The phy whose port it leaves by, if one was chosen. */
  public OptionalInt phy() {
    return phy;
  }

  /** The connection rate to try first, if one was chosen. */
  public Optional<LinkRate> rate() {
    return Optional.ofNullable(rate);
  }

  /** Whether no slower rate may be tried. */
  public boolean isRateExact() {
    return exactRate;
  }

  /** How many SSP connections may be open at once. */
  public int width() {
    return width;
  }

  /** The I_T nexus loss time, if one was chosen. */
  public Optional<Duration> nexusLossTime() {
    return Optional.ofNullable(nexusLossTime);
  }

  /** The INITIATOR CONNECTION TAG. */
  public int connectionTag() {
    return connectionTag;
  }

  @Override
  public String toString() {
    return destination
        + (phy.isPresent() ? " via phy " + phy.getAsInt() : "")
        + (rate == null ? "" : (exactRate ? " at " : " at up to ") + rate);
  }

  private Route with(Consumer<Route> change) {
    Route copy = new Route(destination);
    copy.source = source;
    copy.phy = phy;
    copy.rate = rate;
    copy.exactRate = exactRate;
    copy.width = width;
    copy.nexusLossTime = nexusLossTime;
    copy.connectionTag = connectionTag;
    change.accept(copy);
    return copy;
  }
}
