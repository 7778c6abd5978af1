package org.sassim.testkit;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.function.Predicate;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.support.Countdown;

/**
 * Describes trace events, for assertions and for actions at exact points. Immutable.
 *
 * <pre>{@code
 * EventPattern.frame("DISCOVER request").with("PHY IDENTIFIER", 5).receivedBy(jbod)
 *     .nth(domain, 3).onSuccess(event -> cable.unplug());
 * }</pre>
 */
public final class EventPattern implements Predicate<TraceEvent> {
  private final TraceFilter filter;
  private final String description;

  private EventPattern(TraceFilter filter, String description) {
    this.filter = filter;
    this.description = description;
  }

  /** One version of a primitive, transmitted or received. */
  public static EventPattern primitive(Primitive primitive) {
    return onWire(
        primitive.toString(), event -> event.primitive().filter(primitive::equals).isPresent());
  }

  /** Any version of a primitive, transmitted or received. */
  public static EventPattern primitive(Primitive.Family family) {
    return onWire(
        family.toString(),
        event -> event.primitive().map(Primitive::family).filter(family::equals).isPresent());
  }

  /** Any frame of a kind, transmitted or received. */
  public static EventPattern frame(WireFrame.Kind kind) {
    return onWire(
        kind + " frame",
        event -> event.frame().map(WireFrame::kind).filter(kind::equals).isPresent());
  }

  /** A frame by its name in the trace, such as {@code XFER_RDY} or {@code DISCOVER request}. */
  public static EventPattern frame(String name) {
    return onWire(
        name, event -> event.frame().map(WireFrame::name).filter(name::equals).isPresent());
  }

  /** A state machine enters a state, such as {@code SL_CC3:Connected}. */
  public static EventPattern entering(String state) {
    return new EventPattern(
        TraceFilter.ALL
            .kinds(TraceEvent.Kind.TRANSITION)
            .and(event -> event.transition().orElseThrow().to().equals(state)),
        "entering " + state);
  }

  /** A phy finishes its phy reset sequence. */
  public static EventPattern linkUp() {
    return new EventPattern(TraceFilter.ALL.kinds(TraceEvent.Kind.LINK_UP), "link up");
  }

  /** A phy loses its link. */
  public static EventPattern linkDown() {
    return new EventPattern(TraceFilter.ALL.kinds(TraceEvent.Kind.LINK_DOWN), "link down");
  }

  /** Any event whose text contains this one. */
  public static EventPattern text(String part) {
    return matching('"' + part + '"', event -> event.text().contains(part));
  }

  /** Any event that meets a condition, which messages call by the description. */
  public static EventPattern matching(String description, Predicate<? super TraceEvent> condition) {
    return new EventPattern(TraceFilter.ALL.and(condition), description);
  }

  /** Only a frame in which the field of this name has this value. */
  public EventPattern with(String field, long value) {
    return narrowed(
        filter.and(
            event ->
                event
                    .frame()
                    .flatMap(frame -> frame.field(field))
                    .filter(found -> found.value() == value)
                    .isPresent()),
        "with " + field + " " + value);
  }

  /** Only at this device. */
  public EventPattern at(Device device) {
    return narrowed(filter.and(TraceFilter.ALL.at(device)), "at " + device);
  }

  /** Only at this phy. */
  public EventPattern at(Phy phy) {
    return narrowed(filter.and(TraceFilter.ALL.at(phy)), "at " + phy);
  }

  /** Only as this device transmits it. */
  public EventPattern transmittedBy(Device device) {
    return narrowed(
        at(device).filter.kinds(TraceEvent.Kind.TRANSMITTED), "transmitted by " + device);
  }

  /** Only as this device receives it. */
  public EventPattern receivedBy(Device device) {
    return narrowed(at(device).filter.kinds(TraceEvent.Kind.RECEIVED), "received by " + device);
  }

  /** The next such event. */
  public Pending<TraceEvent> next(Domain domain) {
    return nth(domain, 1);
  }

  /**
   * The n-th such event from now, counted from 1. Its callbacks run in the instant in which the
   * event is over, and may change the domain. The domain may settle without it.
   */
  public Pending<TraceEvent> nth(Domain domain, int n) {
    checkArgument(n > 0, "the first %s is number 1, so there is no number %s", this, n);
    return new Countdown(domain, filter, n, () -> this + (n == 1 ? "" : ", number " + n)).pending();
  }

  @Override
  public boolean test(TraceEvent event) {
    return filter.test(event);
  }

  @Override
  public String toString() {
    return description;
  }

  private static EventPattern onWire(String description, Predicate<TraceEvent> condition) {
    return new EventPattern(TraceFilter.WIRE.and(condition), description);
  }

  private EventPattern narrowed(TraceFilter narrower, String words) {
    return new EventPattern(narrower, description + " " + words);
  }
}
