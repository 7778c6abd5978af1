package org.sassim.testkit.generate;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.Wires;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.support.Countdown;
import org.sassim.testkit.support.JavaText;

/**
 * Something that goes wrong in a domain, and mends after a time. Immutable. It names its device, so
 * it fits every domain that is built alike, and its {@code toString} is the Java that makes it.
 */
public final class Fault {
  /** What goes wrong. Later releases may add kinds. */
  public enum Kind {
    /** The cable at the phy is pulled, with all its lanes. */
    UNPLUG,
    /** Nothing that the phy transmits arrives. */
    CUT,
    /** One in 100,000 bits that the phy transmits is wrong. */
    BIT_ERRORS,
    /** All that the phy transmits is garbled. */
    BURST,
    /** The phy starts a link reset sequence. */
    LINK_RESET,
    /** The phy hard resets the attached port. */
    HARD_RESET,
    /** The device has no power. */
    POWER_OFF
  }

  private static final double BIT_ERROR_RATE = 1e-5;
  private static final Duration LONGEST_WAIT_FOR_FRAMES = Duration.ofMillis(200);

  private final Kind kind;
  private final String device;
  private final int phy;
  private final Duration at;
  private final int frames;

  /** Null for a fault that stays until it is mended. */
  private final @Nullable Duration length;

  private Fault(
      Kind kind, String device, int phy, Duration at, int frames, @Nullable Duration length) {
    checkArgument(
        !at.isNegative() && frames >= 0, "a fault of %s cannot begin in the past", device);
    checkArgument(
        length == null || length.toNanos() > 0,
        "a fault of %s must last longer than %s",
        device,
        length);
    this.kind = requireNonNull(kind);
    this.device = requireNonNull(device);
    this.phy = phy;
    this.at = at;
    this.frames = frames;
    this.length = length;
  }

  /** A fault that begins when it is injected, and lasts 1 ms. */
  public static Fault of(Kind kind, String device, int phy) {
    return new Fault(kind, device, phy, Duration.ZERO, 0, Duration.ofMillis(1));
  }

  /** Begins so long after it is injected. */
  public Fault at(Duration time) {
    return new Fault(kind, device, phy, time, frames, length);
  }

  /**
   * From its time on, first lets so many SSP, SMP and SATA frames pass anywhere in the domain, for
   * at most 200 ms. This puts a fault into the middle of a discovery or a command.
   */
  public Fault afterFrames(int count) {
    return new Fault(kind, device, phy, at, count, length);
  }

  /** Mends after this time. A reset takes none. */
  public Fault lasting(Duration time) {
    return new Fault(kind, device, phy, at, frames, requireNonNull(time));
  }

  /**
   * Stays until {@link #mend}. The explorer calls that once the domain has settled without the
   * cable or the device, and it has checked what the hosts then see.
   *
   * @throws IllegalStateException unless the kind is UNPLUG or POWER_OFF
   */
  public Fault untilMended() {
    checkState(
        kind == Kind.UNPLUG || kind == Kind.POWER_OFF,
        "only UNPLUG and POWER_OFF can stay until mended, and not %s",
        kind);
    return new Fault(kind, device, phy, at, frames, null);
  }

  /** What goes wrong. */
  public Kind kind() {
    return kind;
  }

  /** The name of the device. */
  public String device() {
    return device;
  }

  /** The time from its injection until it begins, or begins to count frames. */
  public Duration time() {
    return at;
  }

  /**
   * Schedules the fault. The result comes when it has mended, or has begun if it stays. The domain
   * does not settle before.
   */
  @CanIgnoreReturnValue
  public Pending<Void> inject(Domain domain) {
    Phy place = domain.device(device).phy(phy);
    checkArgument(
        kind == Kind.POWER_OFF || place.cable().isPresent(), "%s has no cable for %s", place, this);
    Scheduler scheduler = domain.scheduler();
    return scheduler
        .delay(at)
        .then(due -> awaitFrames(domain))
        .then(
            begun -> {
              begin(place);
              return length == null
                  ? scheduler.delay(Duration.ZERO)
                  : scheduler.delay(length).onSuccess(over -> mend(domain));
            });
  }

  /** Undoes the damage now, if there is any. */
  public void mend(Domain domain) {
    Phy place = domain.device(device).phy(phy);
    switch (kind) {
      case POWER_OFF -> place.device().powerOn();
      case UNPLUG -> place.cable().ifPresent(Cable::plug);
      case CUT -> place.cable().ifPresent(cable -> cable.from(place).heal());
      case BIT_ERRORS -> place.cable().ifPresent(cable -> cable.from(place).setBitErrorRate(0));
      case BURST, LINK_RESET, HARD_RESET -> {}
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fault && toString().equals(other.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  @Override
  public String toString() {
    return "Fault.of(Fault.Kind.%s, %s, %s)".formatted(kind, JavaText.of(device), phy)
        + (at.isZero() ? "" : ".at(" + JavaText.of(at) + ")")
        + (frames == 0 ? "" : ".afterFrames(" + frames + ")")
        + (kind == Kind.LINK_RESET || kind == Kind.HARD_RESET
            ? ""
            : length == null ? ".untilMended()" : ".lasting(" + JavaText.of(length) + ")");
  }

  private Pending<Boolean> awaitFrames(Domain domain) {
    if (frames == 0) {
      return domain.scheduler().completed(true);
    }
    TraceFilter payloads =
        TraceFilter.WIRE
            .kinds(TraceEvent.Kind.TRANSMITTED)
            .and(event -> event.frame().map(WireFrame::kind).filter(Fault::isPayload).isPresent());
    Countdown countdown = new Countdown(domain, payloads, frames, this::toString);
    Promise<Boolean> ready = domain.scheduler().promise(this::toString);
    Consumer<@Nullable Object> go =
        cause -> {
          countdown.cancel();
          if (!ready.pending().isDone()) {
            ready.succeed(true);
          }
        };
    countdown.pending().onSuccess(go);
    domain.scheduler().delay(LONGEST_WAIT_FOR_FRAMES).onSuccess(go);
    return ready.pending();
  }

  private static boolean isPayload(WireFrame.Kind frame) {
    return frame == WireFrame.Kind.SSP
        || frame == WireFrame.Kind.SMP
        || frame == WireFrame.Kind.FIS;
  }

  private void begin(Phy place) {
    Optional<Wires> out = place.cable().map(cable -> cable.from(place));
    switch (kind) {
      case POWER_OFF -> place.device().powerOff();
      case UNPLUG -> place.cable().ifPresent(Cable::unplug);
      case CUT -> out.ifPresent(Wires::cut);
      case BIT_ERRORS -> out.ifPresent(wires -> wires.setBitErrorRate(BIT_ERROR_RATE));
      case BURST -> out.ifPresent(wires -> wires.burst(requireNonNull(length)));
      case LINK_RESET, HARD_RESET -> reset(place);
    }
  }

  private void reset(Phy place) {
    if (!place.device().isPowered()) {
      return;
    }
    if (kind == Kind.HARD_RESET) {
      place.hardReset();
    } else {
      place.linkReset();
    }
  }
}
