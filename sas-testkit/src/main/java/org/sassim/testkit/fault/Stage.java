package org.sassim.testkit.fault;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Multimap;
import com.google.common.collect.MultimapBuilder;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.access.DomainAccess;
import org.sassim.testkit.support.Truth;

/** What the faults of one domain share, and what they leave for the explorer to know. */
public final class Stage {
  /** Traffic starts this long before a fault, so that the fault finds it under way. */
  public static final Duration HEAD_START = Duration.ofNanos(20_000);

  /**
   * A time at which traffic is most likely to show harm.
   *
   * @param time that of the fault, which tells it from others
   * @param plain whether the fault is of a link or of power, and waits for no scan or recovery
   */
  public record Occasion(String device, Duration time, boolean plain) {}

  /** Hears that a fault is about to strike, or has mended. */
  public interface Listener {
    default void isNear(Occasion fault) {}

    default void hasMended(Occasion fault) {}
  }

  /** A kind of fault that a scenario has added for one device. */
  public record OwnKind(String name, String device) {
    @Override
    public String toString() {
      return name + " (" + device + ")";
    }
  }

  public final Domain domain;
  private Listener listener = new Listener() {};
  private final Multimap<Effect, Object> strikes =
      MultimapBuilder.linkedHashKeys().arrayListValues().build();
  private final Map<OwnKind, Effect> ownKinds = new LinkedHashMap<>();
  private final Set<Device> guests = new LinkedHashSet<>();
  private final Map<Phy, Cable> setAside = new LinkedHashMap<>();
  private final Set<Phy> reserved = new LinkedHashSet<>();
  private final Set<Device> mayBeGivenUp = new LinkedHashSet<>();

  private Stage(Domain domain) {
    this.domain = domain;
  }

  public static Stage of(Domain domain) {
    return DomainAccess.get().attachment(domain, Stage.class, Stage::new);
  }

  public Listener listener() {
    return listener;
  }

  public void listen(Listener newListener) {
    listener = newListener;
  }

  public void define(OwnKind kind, Runnable begin, Runnable mend) {
    checkArgument(
        ownKinds.putIfAbsent(kind, Effect.of(requireNonNull(begin), requireNonNull(mend))) == null,
        "%s already has a fault named %s; pick another name",
        kind.device,
        kind.name);
  }

  public List<OwnKind> ownKinds() {
    return List.copyOf(ownKinds.keySet());
  }

  public void noteStrike(Object kind, Effect effect) {
    strikes.put(effect, kind);
  }

  /** The kinds of fault that have found something to harm. */
  public List<Object> struck() {
    return strikes.entries().stream()
        .filter(strike -> strike.getKey().hasStruck())
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Makes {@link #mayBeGivenUp} true from now on. */
  public void excuse(Device disk) {
    mayBeGivenUp.add(disk);
  }

  /**
   * Whether a sound driver may have taken the disk out of service, since no recovery that it could
   * try was sure to work.
   */
  public boolean mayBeGivenUp(Device disk) {
    return mayBeGivenUp.contains(disk);
  }

  /** The hosts and disks that faults have brought. */
  public Set<Device> guests() {
    return Collections.unmodifiableSet(guests);
  }

  /** The initiators that are no guests. */
  public List<Initiator> hosts() {
    return Truth.all(domain, Initiator.class).stream()
        .filter(host -> !guests.contains(host))
        .toList();
  }

  /** The last free phy, since a scenario that connects more takes the first. */
  public Optional<Phy> freePhy(Device device) {
    return Lists.reverse(device.phys()).stream()
        .filter(
            phy ->
                DomainAccess.get().isFree(phy)
                    && !reserved.contains(phy)
                    && !setAside.containsKey(phy))
        .findFirst();
  }

  /** The phy's own cable, also while a disk is out of its bay. */
  public Optional<Cable> cableOf(Phy phy) {
    return Optional.ofNullable(setAside.get(phy)).or(phy::cable);
  }

  public boolean isHost(String name) {
    return hosts().stream().anyMatch(host -> host.name().equals(name));
  }

  public Effect effectOf(OwnKind kind) {
    Effect effect = ownKinds.get(kind);
    checkArgument(
        effect != null,
        "%s has no fault named %s; add it by trial.addFault",
        kind.device,
        kind.name);
    return effect;
  }

  /** Adds a device under a name that no other has. */
  <D extends Device> D admit(String role, Function<String, D> add) {
    Set<String> taken = domain.devices().stream().map(Device::name).collect(toImmutableSet());
    String name = role;
    for (int number = 2; taken.contains(name); number++) {
      name = role + " " + number;
    }
    D guest = add.apply(name);
    guests.add(guest);
    return guest;
  }

  /** Keeps other faults off a phy, until the result is run. */
  Runnable reserve(Phy phy) {
    reserved.add(phy);
    return () -> reserved.remove(phy);
  }

  boolean isAway(Device disk) {
    return disk.phys().stream().anyMatch(setAside::containsKey);
  }

  /** Sets the disk's cables aside, until the result is run. */
  Runnable takeAway(Device disk) {
    Map<Phy, Cable> ends = new LinkedHashMap<>();
    for (Phy phy : disk.phys()) {
      phy.cable()
          .ifPresent(
              cable -> List.of(phy, phy.peer().orElseThrow()).forEach(end -> ends.put(end, cable)));
    }
    setAside.putAll(ends);
    List<Runnable> putBack =
        ends.values().stream().distinct().map(DomainAccess.get()::setAside).toList();
    return () -> {
      putBack.forEach(Runnable::run);
      setAside.keySet().removeAll(ends.keySet());
    };
  }
}
