package org.sassim.domain;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.EnumSet;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * Chooses trace events. Immutable: each method returns a narrower filter. Events of a layer or a
 * kind that no filter wants are never made, so those two make a traced run cheaper.
 *
 * <pre>{@code
 * domain.trace(TraceFilter.ALL.layers(Layer.LINK).at(host).at(jbod.phy(4)));
 * }</pre>
 */
public final class TraceFilter implements Predicate<TraceEvent> {
  /** Passes every event. */
  public static final TraceFilter ALL =
      new TraceFilter(
          ImmutableSet.copyOf(Layer.values()),
          ImmutableSet.copyOf(TraceEvent.Kind.values()),
          ImmutableList.of(),
          event -> true);

  /** Passes what an analyzer on each cable would show: dwords, and links that go up and down. */
  public static final TraceFilter WIRE =
      ALL.layers(Layer.PHY, Layer.LINK)
          .kinds(
              TraceEvent.Kind.TRANSMITTED,
              TraceEvent.Kind.RECEIVED,
              TraceEvent.Kind.LINK_UP,
              TraceEvent.Kind.LINK_DOWN);

  private record Place(String device, OptionalInt phy) {
    boolean holds(TraceEvent event) {
      return device.equals(event.device()) && (phy.isEmpty() || phy.equals(event.phy()));
    }

    @Override
    public String toString() {
      return phy.isPresent() ? device + " phy " + phy.getAsInt() : device;
    }
  }

  private final ImmutableSet<Layer> layers;
  private final ImmutableSet<TraceEvent.Kind> kinds;
  private final ImmutableList<Place> places;
  private final Predicate<TraceEvent> condition;

  private TraceFilter(
      Set<Layer> layers,
      Set<TraceEvent.Kind> kinds,
      ImmutableList<Place> places,
      Predicate<TraceEvent> condition) {
    this.layers = Sets.immutableEnumSet(layers);
    this.kinds = Sets.immutableEnumSet(kinds);
    this.places = places;
    this.condition = condition;
  }

  /** Only these layers. */
  public TraceFilter layers(Layer first, Layer... others) {
    return new TraceFilter(
        Sets.intersection(layers, EnumSet.of(first, others)), kinds, places, condition);
  }

  /** Only these kinds. */
  public TraceFilter kinds(TraceEvent.Kind first, TraceEvent.Kind... others) {
    return new TraceFilter(
        layers, Sets.intersection(kinds, EnumSet.of(first, others)), places, condition);
  }

  /** Only these devices, and any devices and phys that other calls of {@code at} name. */
  public TraceFilter at(Device first, Device... others) {
    return at(
        Lists.asList(first, others).stream()
            .map(each -> new Place(each.name(), OptionalInt.empty())));
  }

  /** Only these phys, and any devices and phys that other calls of {@code at} name. */
  public TraceFilter at(Phy first, Phy... others) {
    return at(
        Lists.asList(first, others).stream()
            .map(each -> new Place(each.device().name(), OptionalInt.of(each.identifier()))));
  }

  /** Only what begins at this simulated time or later. */
  public TraceFilter from(Duration time) {
    requireNonNull(time);
    return and(event -> event.time().compareTo(time) >= 0);
  }

  /** Only what begins before this simulated time. */
  public TraceFilter until(Duration time) {
    requireNonNull(time);
    return and(event -> event.time().compareTo(time) < 0);
  }

  /** Only what also meets a condition. */
  @Override
  public TraceFilter and(Predicate<? super TraceEvent> other) {
    return new TraceFilter(layers, kinds, places, condition.and(other));
  }

  @Override
  public boolean test(TraceEvent event) {
    return layers.contains(event.layer())
        && kinds.contains(event.kind())
        && (places.isEmpty() || places.stream().anyMatch(place -> place.holds(event)))
        && condition.test(event);
  }

  /** The kinds, layers and places. Times and conditions may narrow them further. */
  @Override
  public String toString() {
    return "filter within " + kinds + " of " + layers + (places.isEmpty() ? "" : " at " + places);
  }

  static TraceFilter of(Predicate<? super TraceEvent> condition) {
    return condition instanceof TraceFilter filter ? filter : ALL.and(condition);
  }

  Set<Layer> wantedLayers() {
    return layers;
  }

  Set<TraceEvent.Kind> wantedKinds() {
    return kinds;
  }

  private TraceFilter at(Stream<Place> more) {
    return new TraceFilter(
        layers, kinds, Stream.concat(places.stream(), more).collect(toImmutableList()), condition);
  }
}
