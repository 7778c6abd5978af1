package org.sassim.soak;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;

/** Runs the zone manager with random plans, and knows from those alone who may reach whom. */
final class Zoning {
  /** A manager's locks expire after 20 s. */
  private static final Duration LOCKS_EXPIRE = Duration.ofSeconds(21);

  /**
   * @param tenants what was cabled to each expander phy when the plan was made
   */
  private record Plan(
      Initiator manager,
      SetMultimap<Initiator, Device> allowed,
      Map<Phy, Connector> tenants,
      boolean saved) {}

  private final Rig rig;
  private final Traffic traffic;

  private boolean everZoned;
  private Optional<Plan> inForce = Optional.empty();

  /** Counts all that could keep a manager from seeing the whole domain. */
  private long upheavals;

  private int managersAtWork;

  Zoning(Rig rig, Traffic traffic) {
    this.rig = rig;
    this.traffic = traffic;
    rig.domain.watch(TraceFilter.ALL.kinds(TraceEvent.Kind.LINK_DOWN), this::linkWentDown);
  }

  /** If the domain is not calm, a success says nothing about the parts that were away. */
  Optional<Upset> rezone(boolean calm) {
    // Mostly the first host, so that it has its earlier runs to remember.
    int candidates = rig.dice.oneIn(2) ? 1 : rig.hosts.size();
    return rig.dice
        .pickAny(rig.poweredHosts().filter(this::isInEveryFabric).limit(candidates))
        .map(
            manager -> {
              Plan plan = randomPlan(manager);
              String what = describe(manager, plan);
              traffic.track(what, apply(manager, plan, calm));
              return Upset.momentary(what);
            });
  }

  /** Zones a whole domain at rest, which must work whatever state it is in. */
  void repair() {
    rig.domain.runFor(LOCKS_EXPIRE);
    rig.domain.settle();
    Initiator manager = rig.hosts.get(0);
    Plan plan = randomPlan(manager);
    rig.story.tell(describe(manager, plan));
    apply(manager, plan, true).await();
    inForce = Optional.of(plan);
    rig.domain.settle();
  }

  void noteUpheaval() {
    upheavals++;
    if (rig.expanders.stream().anyMatch(expander -> !expander.isPowered())) {
      inForce = inForce.filter(Plan::saved);
    }
  }

  /** Whether {@link #admits} can be asked. Disks may have changed places, but nothing else. */
  boolean isKnown() {
    return !everZoned
        || (inForce.isPresent()
            && rig.cabling.plugs().allMatch(plug -> isAsPlanned(plug, inForce.get().tenants)));
  }

  /** Whether a host may reach what is cabled to a phy of an expander. */
  boolean admits(Initiator host, Phy phy) {
    if (!everZoned || rig.cabling.older.contains(phy.device())) {
      return true;
    }
    Plan plan = inForce.orElseThrow();
    Device tenant = plan.tenants.get(phy).device();
    return (tenant instanceof Expander && !rig.cabling.older.contains(tenant))
        || plan.allowed.containsEntry(host, tenant);
  }

  private Pending<?> apply(Initiator manager, Plan plan, boolean calm) {
    boolean canSeeAll = calm && rig.isWhole() && managersAtWork == 0;
    long upheavalsBefore = ++upheavals;
    managersAtWork++;
    everZoned = true;
    inForce = Optional.empty();
    return manager
        .zone(
            zones -> {
              plan.allowed.forEach((host, other) -> zones.allow(host, other));
              if (plan.saved) {
                zones.save();
              }
            })
        .onSuccess(
            groups -> {
              managersAtWork--;
              rig.story.tell("  " + manager + " has zoned");
              // A link outlasts a cut wire by 1 ms, so a domain can look whole as it falls apart.
              boolean sawAll =
                  canSeeAll
                      && upheavals == upheavalsBefore
                      && groups.unreachedExpanders().isEmpty();
              inForce = Optional.of(plan).filter(unused -> sawAll);
            })
        .onFailure(
            failure -> {
              managersAtWork--;
              rig.story.tell("  " + failure.getMessage());
            });
  }

  private Plan randomPlan(Initiator manager) {
    Map<Phy, Connector> tenants = new LinkedHashMap<>();
    Set<Device> targets = new LinkedHashSet<>();
    for (Connector plug : rig.cabling.plugs().filter(this::isZonable).toList()) {
      for (Phy lane : plug.lanes()) {
        Phy bay = lane.peer().orElseThrow();
        if (rig.isUp(lane) || hasZonedBefore(manager, bay, plug)) {
          tenants.put(bay, plug);
          tenants.put(lane, plug);
        }
      }
      if (plug.device() instanceof Disk || rig.cabling.older.contains(plug.device())) {
        targets.add(plug.device());
      }
    }
    SetMultimap<Initiator, Device> allowed = LinkedHashMultimap.create();
    targets.removeIf(target -> !sharesFabric(manager, target));
    for (Initiator host : Iterables.filter(rig.hosts, each -> sharesFabric(manager, each))) {
      allowed.put(host, host);
      targets.stream()
          .filter(target -> hasNoPortOnOlderExpander(target) && !rig.dice.oneIn(3))
          .forEach(target -> allowed.put(host, target));
    }
    return new Plan(manager, allowed, tenants, !rig.dice.oneIn(4));
  }

  /**
   * DISCOVER does not tell whose a lane is that is down, so only its memory helps a manager. And a
   * lane that carries one direction can pass for a SATA disk in spin-up hold (6.8.3.9).
   */
  private boolean hasZonedBefore(Initiator manager, Phy bay, Connector plug) {
    return inForce
            .filter(plan -> plan.manager.equals(manager) && plug.equals(plan.tenants.get(bay)))
            .isPresent()
        && plug.lanes().stream().anyMatch(rig::isUp)
        && !rig.has(Shape.SLOW_SPIN_UP);
  }

  /** Naming such a disk would open the whole older expander, whose phys have no zone groups. */
  private boolean hasNoPortOnOlderExpander(Device target) {
    return rig.cabling.plugsOf(target).stream()
        .noneMatch(plug -> rig.cabling.older.contains(rig.cabling.socketOf(plug).device()));
  }

  /** A fabric can run out of sockets before every host has one, and a plan may name no stranger. */
  private boolean sharesFabric(Initiator manager, Device device) {
    return !Collections.disjoint(fabricsOf(manager), fabricsOf(device));
  }

  private List<Device> fabricsOf(Device device) {
    return Lists.transform(
        rig.cabling.plugsOf(device),
        plug -> rig.cabling.rootOf(rig.cabling.socketOf(plug).device()));
  }

  private boolean isZonable(Connector plug) {
    Device holder = rig.cabling.socketOf(plug).device();
    return holder instanceof Expander && !rig.cabling.older.contains(holder);
  }

  private boolean isAsPlanned(Connector plug, Map<Phy, Connector> tenants) {
    return !isZonable(plug)
        || plug.lanes().stream()
            .filter(lane -> rig.isUp(lane) || plug.device() instanceof SataDisk)
            .map(lane -> tenants.get(lane.peer().orElseThrow()))
            .allMatch(
                tenant ->
                    plug.equals(tenant)
                        || (tenant != null
                            && tenant.device() instanceof Disk
                            && plug.device() instanceof Disk));
  }

  private boolean isInEveryFabric(Initiator host) {
    return rig.cabling.plugsOf(host).size() == rig.cabling.plugsOf(rig.hosts.get(0)).size();
  }

  /**
   * Hosts reset links too, to recover a disk or to multiplex. Those of expanders the manager
   * resets.
   */
  private void linkWentDown(TraceEvent event) {
    if (!(rig.domain.device(event.device()) instanceof Expander)) {
      upheavals++;
    }
  }

  private static String describe(Initiator manager, Plan plan) {
    return manager + " zones " + plan.allowed + (plan.saved ? " and saves" : "");
  }
}
